package org.rethinksql.internal.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.embedded.EmbeddedServer;
import org.rethinksql.internal.migration.message.UsageError;
import org.rethinksql.internal.shell.Streams;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(description = "Run the in-memory server on loopback, until it is interrupted. Nothing is saved.")
final class ServeCommand implements Callable<Integer> {
    private final Streams streams;

    @Option(names = "--port", paramLabel = "N", description = "28015 by default; 0 picks a free port.")
    private int port = 28015;

    @Option(names = "--load", paramLabel = "DUMP", description = "Start with the data of a rethinkdb dump.")
    private @Nullable Path dump;

    ServeCommand(Streams streams) {
        this.streams = streams;
    }

    @Override
    public Integer call() throws IOException {
        if (port < 0 || port > 65535) {
            throw new UsageError("--port must be from 0 to 65535");
        }
        EmbeddedServer server = EmbeddedServer.create();
        if (dump != null) {
            server.load(dump);
        }
        try (var listener = server.listen(port)) {
            for (String database : server.databases()) {
                streams.print("jdbc:rethinkdb://127.0.0.1:" + listener.port() + "/" + database);
            }
            streams.tell("Serving from memory. Ctrl-C stops the server and discards its data.");
            new CountDownLatch(1).await();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        return Main.DONE;
    }
}
