package org.rethinksql.internal.cli;

import com.fasterxml.jackson.databind.json.JsonMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.migration.copy.Stores;
import org.rethinksql.internal.migration.input.Endpoint;
import org.rethinksql.internal.migration.message.Messages;
import org.rethinksql.internal.migration.message.UsageError;
import org.rethinksql.internal.migration.store.WorkerPool;
import org.rethinksql.internal.shell.Streams;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The options that plan, copy, verify and sync share: the source, the target and the report. */
final class RunOptions {
    private static final int REPORT_FORMAT = 1;
    private static final int MAX_WORKERS = 64;

    @Parameters(index = "0", arity = "0..1", paramLabel = "FROM", description = "The source's JDBC URL.")
    private @Nullable String from;

    @Parameters(index = "1", arity = "0..1", paramLabel = "TO", description = "The target's JDBC URL.")
    private @Nullable String to;

    @Option(names = "--from", hidden = true)
    private @Nullable String configuredFrom;

    @Option(names = "--to", hidden = true)
    private @Nullable String configuredTo;

    @SuppressWarnings("UnusedVariable") // ConfigFile reads it before the arguments are parsed.
    @Option(
            names = "--config",
            paramLabel = "FILE",
            description = "Read options, and from and to, as lines of name = value.")
    private @Nullable Path config;

    @Option(names = "--ask-from-password", description = "Prompt for it. RETHINKSQL_FROM_PASSWORD also sets it.")
    private boolean askFrom;

    @Option(names = "--ask-to-password", description = "Prompt for it. RETHINKSQL_TO_PASSWORD also sets it.")
    private boolean askTo;

    @Option(names = "--driver", paramLabel = "JAR", description = "A JDBC driver that is not bundled.")
    private List<Path> drivers = new ArrayList<>();

    @Option(names = "--workers", paramLabel = "N", description = "The tables to work on at once; 4 by default.")
    private int workers = 4;

    @Option(names = "--report", paramLabel = "FILE", description = "Write the outcome as JSON.")
    private @Nullable Path report;

    Stores stores(Streams streams) {
        String source = from != null ? from : configuredFrom;
        String target = to != null ? to : configuredTo;
        if (source == null || target == null || (from != null && to == null)) {
            throw new UsageError("Give FROM and TO, two JDBC URLs");
        } else if (workers < 1 || workers > MAX_WORKERS) {
            throw new UsageError("--workers must be from 1 to " + MAX_WORKERS);
        } else if (report != null && !Files.isDirectory(report.toAbsolutePath().resolveSibling("."))) {
            throw new UsageError("--report: there is no folder " + report.getParent());
        }
        return new Stores(
                new Endpoint(
                        source, streams.password(askFrom, "RETHINKSQL_FROM_PASSWORD", "Password for FROM"), drivers),
                new Endpoint(target, streams.password(askTo, "RETHINKSQL_TO_PASSWORD", "Password for TO"), drivers),
                new WorkerPool(workers));
    }

    /** The body of a command. It adds its findings to the report, and tells whether all is well. */
    @FunctionalInterface
    interface Body {
        boolean run(Stores stores, Progress progress, Map<String, Object> report) throws SQLException;
    }

    /** Runs a command and gives its exit status. The report is written even if it fails. */
    int run(String command, Streams streams, Body body) throws SQLException, IOException {
        Stores stores = stores(streams);
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("format", REPORT_FORMAT);
        fields.put("command", command);
        fields.put("from", stores.from().toString());
        fields.put("to", stores.to().toString());
        fields.put("ok", false);
        Progress progress = new Progress(streams);
        try (progress) {
            boolean ok = body.run(stores, progress, fields);
            fields.put("ok", ok);
            return ok ? Main.DONE : Main.FAILED;
        } catch (SQLException | RuntimeException e) {
            fields.put("error", Messages.withoutPasswords(Messages.of(e)));
            throw e;
        } finally {
            if (report != null) {
                fields.put("warnings", progress.warnings());
                Files.writeString(
                        report,
                        new JsonMapper().writerWithDefaultPrettyPrinter().writeValueAsString(fields) + "\n");
            }
        }
    }
}
