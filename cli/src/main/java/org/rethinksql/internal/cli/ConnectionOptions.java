package org.rethinksql.internal.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.rethinksql.internal.migration.input.Endpoint;
import org.rethinksql.internal.shell.Streams;
import picocli.CommandLine.Option;

/** The options of commands that open one database. */
final class ConnectionOptions {
    @Option(names = "--ask-password", description = "Prompt for the password. RETHINKSQL_PASSWORD also sets it.")
    private boolean ask;

    @Option(names = "--driver", paramLabel = "JAR", description = "A JDBC driver that is not bundled.")
    private List<Path> drivers = new ArrayList<>();

    Endpoint to(String url, Streams streams) {
        return new Endpoint(url, streams.password(ask, "RETHINKSQL_PASSWORD", "Password"), drivers);
    }
}
