package org.rethinksql.conformance;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** A RethinkDB process on loopback, with its data in a temporary folder. */
public final class RealServer implements AutoCloseable {
    /** The system property that sets the cache of the servers started here, in megabytes. */
    public static final String CACHE_PROPERTY = "serverCache";

    private final Path folder;
    private final Process process;
    private final int port = freePort();

    /** Starts the {@code rethinkdb} on the PATH, with any further options, and waits until it is ready. */
    public RealServer(String... options) {
        try {
            folder = Files.createTempDirectory("rethinksql-server");
            List<String> command = new ArrayList<>(
                    List.of("rethinkdb", "--bind", "127.0.0.1", "--no-http-admin", "--no-update-check"));
            command.addAll(List.of(
                    "--directory",
                    folder.resolve("data").toString(),
                    "--cache-size",
                    System.getProperty(CACHE_PROPERTY, "1024")));
            command.addAll(List.of("--driver-port", String.valueOf(port), "--cluster-port", "0"));
            command.addAll(List.of(options));
            Path log = folder.resolve("output.log");
            process = new ProcessBuilder(command)
                    .redirectErrorStream(true)
                    .redirectOutput(log.toFile())
                    .start();
            Runtime.getRuntime().addShutdownHook(new Thread(this::close));
            awaitReady(log);
        } catch (IOException | InterruptedException e) {
            throw new IllegalStateException("Cannot start rethinkdb", e);
        }
    }

    public static boolean isInstalled() {
        return Stream.of(System.getenv("PATH").split(File.pathSeparator))
                .anyMatch(directory -> Files.isExecutable(Path.of(directory, "rethinkdb")));
    }

    public int port() {
        return port;
    }

    private void awaitReady(Path log) throws IOException, InterruptedException {
        for (int attempt = 0; !Files.readString(log).contains("Server ready"); attempt++) {
            if (process.waitFor(50, TimeUnit.MILLISECONDS) || attempt == 2400) {
                throw new IOException(Files.readString(log));
            }
        }
    }

    private static int freePort() {
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public synchronized void close() {
        process.destroyForcibly().onExit().join();
        if (Files.exists(folder)) {
            try (Stream<Path> files = Files.walk(folder)) {
                files.sorted(Comparator.reverseOrder())
                        .forEach(file -> file.toFile().delete());
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }
}
