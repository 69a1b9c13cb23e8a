package org.rethinksql.internal.cli;

import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.rethinksql.internal.migration.input.Endpoint;
import org.rethinksql.internal.migration.message.Failure;
import org.rethinksql.internal.shell.Format;
import org.rethinksql.internal.shell.ResultPrinter;
import org.rethinksql.internal.shell.Script;
import org.rethinksql.internal.shell.Streams;
import picocli.CommandLine.Command;

@Command(description = "Query a small data set on the in-memory server, and copy it to H2.")
final class DemoCommand implements Callable<Integer> {
    private static final String JOIN = """
            SELECT r.id, s.name AS station, r.bike, r.minutes
            FROM rides r JOIN stations s ON s.id = r.station_id
            WHERE r.minutes > 30 ORDER BY r.id""";
    private static final String GROUP_BY = """
            SELECT bike, COUNT(*) AS rides, SUM(minutes) AS minutes
            FROM rides GROUP BY bike ORDER BY bike""";

    private final Streams streams;

    DemoCommand(Streams streams) {
        this.streams = streams;
    }

    @Override
    public Integer call() throws IOException, SQLException {
        String name = "demo-" + UUID.randomUUID();
        Endpoint rethinkDb = new Endpoint("jdbc:rethinkdb:mem:" + name, null, List.of());
        try (Connection connection = rethinkDb.connect();
                InputStream data = Objects.requireNonNull(DemoCommand.class.getResourceAsStream("demo.sql"))) {
            for (Script.Step step : Script.read(data, null).steps()) {
                try (Statement statement = connection.createStatement()) {
                    statement.execute(step.text());
                }
            }
            streams.print("Loaded bicycle stations and rides into the in-memory server.");
        }
        // With pushdown=require, one ReQL query does all the work, so the ReQL that is shown is complete.
        try (Connection connection = rethinkDb.connect(Map.of("pushdown", "require"))) {
            for (String query : List.of(JOIN, GROUP_BY)) {
                streams.print("\nSQL\n" + query.indent(4) + "ReQL\n"
                        + connection.nativeSQL(query).indent(4));
                show(connection, query);
            }
        }
        return copyToH2(rethinkDb, new Endpoint("jdbc:h2:mem:" + name + ";DATABASE_TO_LOWER=TRUE", null, List.of()));
    }

    private int copyToH2(Endpoint rethinkDb, Endpoint h2) throws IOException, SQLException {
        Path folder = Files.createTempDirectory("rethinksql-demo");
        // An in-memory H2 database lasts as long as a connection to it.
        try (Connection connection = h2.connect()) {
            run("copy", rethinkDb.secretUrl(), h2.secretUrl(), "--migrations", folder.toString());
            run("verify", rethinkDb.secretUrl(), h2.secretUrl());
            streams.print("\nThe same SQL, now on H2\n" + GROUP_BY.indent(4));
            show(connection, GROUP_BY);
            return Main.DONE;
        } finally {
            try (Stream<Path> files = Files.walk(folder)) {
                files.sorted(Comparator.reverseOrder())
                        .forEach(file -> file.toFile().delete());
            }
        }
    }

    /** Runs a command, and prints its output afterwards. A failure to print is then not reported as a failed copy. */
    private void run(String... command) {
        streams.print("\nrethinksql " + command[0] + " jdbc:rethinkdb:mem:demo jdbc:h2:mem:demo\n");
        StringWriter results = new StringWriter();
        StringWriter messages = new StringWriter();
        if (Main.run(new Streams(streams.in(), results, new PrintWriter(messages), Map.of(), false), command)
                != Main.DONE) {
            throw new Failure("The copy to H2 failed: " + messages + results);
        }
        streams.print(results.toString().stripTrailing());
    }

    private void show(Connection connection, String query) throws IOException, SQLException {
        try (Statement statement = connection.createStatement();
                ResultSet rows = statement.executeQuery(query)) {
            new ResultPrinter(streams.out(), Format.TABLE, false).print(rows, false);
        }
    }
}
