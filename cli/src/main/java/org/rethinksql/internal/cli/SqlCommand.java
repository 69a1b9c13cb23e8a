package org.rethinksql.internal.cli;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.migration.message.UsageError;
import org.rethinksql.internal.shell.Format;
import org.rethinksql.internal.shell.Script;
import org.rethinksql.internal.shell.ScriptRunner;
import org.rethinksql.internal.shell.Shell;
import org.rethinksql.internal.shell.Streams;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Run SQL from an argument, a file or standard input, or open a shell.")
final class SqlCommand implements Callable<Integer> {
    private final Streams streams;

    @Parameters(paramLabel = "URL", description = "A JDBC URL, such as jdbc:rethinkdb://localhost/test.")
    private String url = "";

    @Option(
            names = {"-e", "--execute"},
            paramLabel = "SQL",
            description = "The statements to run.")
    private @Nullable String sql;

    @Option(
            names = {"-f", "--file"},
            paramLabel = "FILE",
            description = "A script to run; - is standard input.")
    private @Nullable Path file;

    @Option(names = "--format", paramLabel = "FORMAT", description = "table (default), csv, json or jsonl.")
    private Format format = Format.TABLE;

    @Option(
            names = "--raw",
            description = "In CSV, do not put ' before text that a spreadsheet would run as a formula.")
    private boolean raw;

    @Option(names = "--encoding", paramLabel = "NAME", description = "The script's encoding, unless UTF-8 or UTF-16.")
    private @Nullable Charset encoding;

    @Mixin
    private ConnectionOptions connectionOptions = new ConnectionOptions();

    SqlCommand(Streams streams) {
        this.streams = streams;
    }

    @Override
    public Integer call() throws IOException, SQLException {
        if (sql != null && file != null) {
            throw new UsageError("Give either -e or -f, not both");
        }
        Script script = script();
        try (Connection connection = connectionOptions.to(url, streams).connect()) {
            ScriptRunner runner = new ScriptRunner(connection, streams, format, raw, encoding);
            if (script == null) {
                new Shell(connection, runner, streams).run();
            } else {
                runner.run(script);
            }
            runner.requireNoOpenTransaction();
        }
        return Main.DONE;
    }

    private @Nullable Script script() throws IOException {
        if (sql != null) {
            return Script.of("", sql);
        } else if (file != null && !file.toString().equals("-")) {
            return Script.read(file, encoding);
        }
        return file == null && streams.inputIsTerminal() ? null : Script.read(streams.in(), encoding);
    }
}
