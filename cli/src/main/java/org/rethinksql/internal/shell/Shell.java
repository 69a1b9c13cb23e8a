package org.rethinksql.internal.shell;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Objects;
import java.util.Set;
import org.jline.reader.EOFError;
import org.jline.reader.EndOfFileException;
import org.jline.reader.LineReader;
import org.jline.reader.LineReaderBuilder;
import org.jline.reader.ParsedLine;
import org.jline.reader.UserInterruptException;
import org.jline.reader.impl.DefaultParser;
import org.jline.terminal.Terminal;
import org.jline.terminal.TerminalBuilder;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.migration.message.Failure;
import org.rethinksql.internal.migration.message.Messages;

/** The interactive prompt. */
public final class Shell {
    private static final Set<String> QUIT_WORDS = Set.of("exit", "quit", "exit;", "quit;");

    private final Connection connection;
    private final ScriptRunner runner;
    private final Streams streams;

    public Shell(Connection connection, ScriptRunner runner, Streams streams) {
        this.connection = connection;
        this.runner = runner;
        this.streams = streams;
    }

    public void run() throws IOException, SQLException {
        NameCompleter completer = new NameCompleter(connection);
        try (Terminal terminal = TerminalBuilder.builder().system(true).build()) {
            LineReader reader = LineReaderBuilder.builder()
                    .terminal(terminal)
                    .parser(new StatementParser())
                    .completer(completer)
                    .variable(LineReader.HISTORY_FILE, historyFile())
                    .variable(LineReader.SECONDARY_PROMPT_PATTERN, "%P > ")
                    .option(LineReader.Option.DISABLE_EVENT_EXPANSION, true)
                    .option(LineReader.Option.CASE_INSENSITIVE, true)
                    .build();
            terminal.handle(Terminal.Signal.INT, signal -> runner.cancel());
            runner.showTimes();
            streams.tell("End statements with a semicolon. \\? lists commands; \\q or Ctrl-D quits.");
            while (!runner.hasQuit()) {
                String input = read(reader);
                try {
                    runner.run(Script.of("", QUIT_WORDS.contains(input.strip()) ? "\\q" : input));
                } catch (Failure | SqlError | IOException e) {
                    streams.out().flush();
                    streams.tell("Error: " + Messages.of(e));
                }
                completer.forget();
            }
        }
    }

    private String read(LineReader reader) throws SQLException {
        String database = Objects.requireNonNullElse(
                connection.getSchema(), Objects.requireNonNullElse(connection.getCatalog(), "sql"));
        try {
            return reader.readLine(database.replace("%", "%%") + "> ");
        } catch (UserInterruptException e) {
            return "";
        } catch (EndOfFileException e) {
            return "\\q";
        }
    }

    private Path historyFile() {
        String named = streams.environment().get("RETHINKSQL_HISTORY");
        return named != null ? Path.of(named) : Path.of(System.getProperty("user.home"), ".rethinksql_history");
    }

    /** Finds the word to complete, and asks for another line until a statement has its semicolon. */
    private static final class StatementParser extends DefaultParser {
        StatementParser() {
            setEscapeChars(null);
            setQuoteChars(new char[0]);
        }

        @Override
        public ParsedLine parse(String line, int cursor, ParseContext context) {
            if (context == ParseContext.ACCEPT_LINE && !isComplete(line)) {
                throw new EOFError(-1, cursor, "The statement goes on");
            }
            return super.parse(line, cursor, context);
        }

        @Override
        public boolean isDelimiterChar(CharSequence buffer, int position) {
            char c = buffer.charAt(position);
            return Character.isWhitespace(c) || "(),.;=<>+*/".indexOf(c) >= 0;
        }

        private static boolean isComplete(String input) {
            try {
                return QUIT_WORDS.contains(input.strip())
                        || Script.of("", input).terminated();
            } catch (SqlError e) {
                return !e.reason().endsWith("never closed");
            }
        }
    }
}
