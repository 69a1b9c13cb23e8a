package org.rethinksql.internal.shell;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.Position;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.lex.Lexer;
import org.rethinksql.internal.lex.Token;
import org.rethinksql.internal.migration.input.TextFiles;

/**
 * SQL text, split into statements and backslash commands. All of it is split before any of it runs.
 *
 * @param name the file that it came from, or ""
 * @param terminated whether the last statement has its semicolon
 */
public record Script(String name, List<Step> steps, boolean terminated) {
    private static final String ENCODING_ADVICE = "Name its encoding, as in --encoding windows-1252";
    private static final Pattern REST_OF_LINE = Pattern.compile("[^\r\n]*");

    /**
     * A statement without its semicolon, or a backslash command.
     *
     * @param live whether it reads CHANGES(), and so never ends
     */
    public record Step(String text, Position position, boolean live) {
        public boolean isCommand() {
            return text.startsWith("\\");
        }
    }

    public static Script read(Path file, @Nullable Charset encoding) throws IOException {
        return of(file.toString(), TextFiles.read(file, encoding, ENCODING_ADVICE));
    }

    public static Script read(InputStream in, @Nullable Charset encoding) throws IOException {
        return of("", TextFiles.decode(in.readAllBytes(), "Standard input", encoding, ENCODING_ADVICE));
    }

    /**
     * Splits text.
     *
     * @throws SqlError if a string, name or comment is never closed
     */
    public static Script of(String name, String text) {
        List<Step> steps = new ArrayList<>();
        String rest = text;
        Position origin = new Position(1, 1);
        Lexer lexer = new Lexer(rest);
        try {
            for (Token first = lexer.next(); first.type() != Token.Type.END; first = lexer.next()) {
                Position position = shift(first.position(), origin);
                if (first.is("\\")) {
                    // A command ends with its line and need not be SQL, so the lexer starts again after it.
                    Matcher line = REST_OF_LINE.matcher(rest).region(first.start(), rest.length());
                    String command = line.lookingAt() ? line.group() : "";
                    steps.add(new Step(command.strip(), position, false));
                    origin = new Position(position.line(), position.column() + command.length());
                    rest = rest.substring(first.start() + command.length());
                    lexer = new Lexer(rest);
                } else if (!first.is(";")) {
                    Token last = first;
                    Token next = lexer.next();
                    boolean live = false;
                    for (; !next.is(";") && next.type() != Token.Type.END; next = lexer.next()) {
                        live |= last.is("CHANGES") && next.is("(");
                        last = next;
                    }
                    steps.add(new Step(rest.substring(first.start(), last.end()), position, live));
                    if (next.type() == Token.Type.END) {
                        return new Script(name, steps, false);
                    }
                }
            }
        } catch (SqlError e) {
            Position at = shift(Objects.requireNonNullElse(e.position(), new Position(1, 1)), origin);
            throw new SqlError(e.state(), (name.isEmpty() ? "" : name + ": ") + e.reason()).at(at);
        }
        return new Script(name, steps, true);
    }

    /** Converts a position in a part of a text, which starts at {@code origin}, to a position in the whole text. */
    public static Position shift(Position inPart, Position origin) {
        return new Position(
                origin.line() + inPart.line() - 1,
                inPart.line() == 1 ? origin.column() + inPart.column() - 1 : inPart.column());
    }
}
