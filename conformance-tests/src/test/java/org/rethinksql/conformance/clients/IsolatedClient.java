package org.rethinksql.conformance.clients;

import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.rethinksql.conformance.TestDatabase;
import org.rethinksql.conformance.TestServer;
import org.rethinksql.internal.embedded.EmbeddedServer;
import org.rethinksql.internal.embedded.Listener;

/** A class loader as a BI tool makes one: the JDK, the tool, and the all-in-one jar with none of its dependencies. */
class IsolatedClient extends URLClassLoader {
    private static Listener embedded;

    private final ClassLoader previous = Thread.currentThread().getContextClassLoader();

    /** Becomes the thread's context class loader until it is closed. */
    IsolatedClient(List<Path> tool) throws IOException {
        super(new URL[] {driverJar().toUri().toURL()}, ClassLoader.getPlatformClassLoader());
        for (Path entry : tool) {
            addURL(entry.toUri().toURL());
        }
        Thread.currentThread().setContextClassLoader(this);
    }

    static Path driverJar() {
        return Path.of(System.getProperty("driverJar"));
    }

    /** The entries of the test class path whose location matches. */
    static List<Path> onClassPath(String regex) {
        return Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
                .filter(entry ->
                        Pattern.compile(regex).matcher(entry.replace('\\', '/')).find())
                .map(Path::of)
                .toList();
    }

    /** A URL that works from any class loader. The jar has its own embedded servers, so ours is reached over TCP. */
    static synchronized String url(TestDatabase database) throws IOException {
        if (database.server() == TestServer.REAL) {
            return database.url();
        }
        if (embedded == null) {
            embedded = EmbeddedServer.named("conformance").listen(0);
        }
        return "jdbc:rethinkdb://127.0.0.1:" + embedded.port() + "/" + database.name();
    }

    @Override
    public void close() throws IOException {
        Thread.currentThread().setContextClassLoader(previous);
        super.close();
    }
}
