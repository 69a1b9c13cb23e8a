package org.rethinksql.internal.shell;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLWarning;
import java.sql.Statement;
import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.Position;
import org.rethinksql.internal.migration.message.Failure;
import org.rethinksql.internal.migration.message.Messages;

/** Runs statements and backslash commands on one connection, stopping at the first that fails. */
public final class ScriptRunner {
    private static final String HELP = """
            \\c DATABASE   use another database
            \\l            list databases
            \\d [TABLE]    list tables, or a table's columns
            \\i FILE       run a script
            \\format NAME  print as table, csv, json or jsonl
            \\timing       turn timing on or off
            \\q            quit""";
    private static final int MAX_INCLUDE_DEPTH = 20;
    private static final Pattern COMMAND =
            Pattern.compile("\\\\([^\\s;]*)\\s*(.*?)[\\s;]*(?:\\s--.*)?", Pattern.DOTALL);
    private static final Pattern PLACE = Pattern.compile(" \\(line (\\d+), column (\\d+)\\)$");
    private static final Pattern WRITE = Pattern.compile("(?i)(INSERT|UPDATE|DELETE|MERGE)\\b");
    private static final Pattern BEGIN = Pattern.compile("(?i)(BEGIN|START\\s+TRANSACTION)\\b");
    private static final Pattern END = Pattern.compile("(?i)(COMMIT|END|ROLLBACK)(\\s+(WORK|TRANSACTION))?");

    private final Connection connection;
    private final Streams streams;
    private final boolean raw;
    private final @Nullable Charset encoding;
    private Format format;
    private boolean timing;
    private boolean inTransaction;
    private boolean quit;
    private int includeDepth;
    private volatile @Nullable Statement running;

    public ScriptRunner(
            Connection connection, Streams streams, Format format, boolean raw, @Nullable Charset encoding) {
        this.connection = connection;
        this.streams = streams;
        this.format = format;
        this.raw = raw;
        this.encoding = encoding;
    }

    public void run(Script script) throws IOException {
        for (Script.Step step : script.steps()) {
            if (quit) {
                return;
            }
            try {
                if (step.isCommand()) {
                    command(step.text());
                } else {
                    execute(step.text(), step.live());
                }
            } catch (SQLException | Failure e) {
                throw new Failure(placed(Messages.of(e), script, step));
            }
        }
    }

    /** Fails if a transaction is open, because closing the connection would silently discard its writes. */
    public void requireNoOpenTransaction() {
        if (inTransaction) {
            throw new Failure("The input ended inside a transaction. What it had not committed is discarded");
        }
    }

    boolean hasQuit() {
        return quit;
    }

    void showTimes() {
        timing = true;
    }

    /** From any thread: stops the statement under way. */
    void cancel() {
        Statement statement = running;
        try {
            if (statement != null) {
                statement.cancel();
            }
        } catch (SQLException e) {
            streams.report(e);
        }
    }

    private void execute(String sql, boolean live) throws SQLException, IOException {
        long start = System.nanoTime();
        inTransaction &= !END.matcher(sql).matches();
        try (Statement statement = connection.createStatement()) {
            running = statement;
            String outcome = "";
            if (statement.execute(sql)) {
                try (ResultSet rows = statement.getResultSet()) {
                    long count = new ResultPrinter(streams.out(), format, raw).print(rows, live);
                    outcome = timing ? Messages.count(count, "row") : "";
                }
            } else if (WRITE.matcher(sql).lookingAt()) {
                outcome = Messages.count(statement.getUpdateCount(), "row") + " written";
            }
            // Some databases let a URL or SET turn auto-commit off, and then a write begins a transaction.
            inTransaction |=
                    BEGIN.matcher(sql).lookingAt() || (WRITE.matcher(sql).lookingAt() && !connection.getAutoCommit());
            for (SQLWarning warning = statement.getWarnings(); warning != null; warning = warning.getNextWarning()) {
                streams.tell("Warning: " + warning.getMessage());
            }
            if (timing) {
                long millis = TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - start);
                streams.tell((outcome.isEmpty() ? "Done" : outcome) + " in " + Messages.number(millis) + " ms");
            } else if (!outcome.isEmpty()) {
                streams.tell(outcome);
            }
        } finally {
            running = null;
        }
    }

    private void command(String line) throws SQLException, IOException {
        Matcher parts = COMMAND.matcher(line);
        String name = parts.matches() ? parts.group(1) : "";
        String argument = parts.group(2);
        switch (name) {
            case "c", "connect" -> execute("USE " + required(name, argument), false);
            case "l", "list" -> execute("SHOW DATABASES", false);
            case "d", "dt" -> execute(argument.isEmpty() ? "SHOW TABLES" : "DESCRIBE " + argument, false);
            case "i", "include" -> include(Path.of(required(name, argument).replaceAll("^(['\"])(.*)\\1$", "$2")));
            case "format" ->
                format = Arrays.stream(Format.values())
                        .filter(candidate -> candidate.name().equalsIgnoreCase(argument))
                        .findAny()
                        .orElseThrow(() -> new Failure("\\format takes table, csv, json or jsonl"));
            case "timing" -> timing = argument.isEmpty() ? !timing : argument.equalsIgnoreCase("on");
            case "q", "quit" -> quit = true;
            case "?", "h", "help" -> streams.print(HELP);
            default -> throw new Failure("There is no command \\" + name + ". \\? lists them");
        }
    }

    private void include(Path file) throws IOException {
        if (includeDepth == MAX_INCLUDE_DEPTH) {
            throw new Failure("Scripts include each other more than " + MAX_INCLUDE_DEPTH + " deep");
        }
        includeDepth++;
        try {
            run(Script.read(file, encoding));
        } finally {
            includeDepth--;
        }
    }

    private static String required(String command, String argument) {
        if (argument.isEmpty()) {
            throw new Failure("\\" + command + " needs an argument. \\? lists the commands");
        }
        return argument;
    }

    /** Adds an error's position in the script. The driver's own position counts from the start of the statement. */
    private static String placed(String message, Script script, Script.Step step) {
        Matcher place = PLACE.matcher(message);
        Position position = step.position();
        if (place.find()) {
            if (!step.isCommand()) {
                position = Script.shift(
                        new Position(Integer.parseInt(place.group(1)), Integer.parseInt(place.group(2))), position);
            }
        } else if (script.name().isEmpty() && script.steps().size() == 1) {
            return message;
        }
        String reason = place.replaceFirst("");
        return script.name().isEmpty()
                ? reason + " (" + position + ")"
                : script.name() + ", " + position + ": " + reason;
    }
}
