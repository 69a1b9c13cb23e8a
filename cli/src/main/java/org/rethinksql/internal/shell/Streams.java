package org.rethinksql.internal.shell;

import java.io.Console;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.Map;
import java.util.Optional;
import org.jline.terminal.spi.SystemStream;
import org.jline.terminal.spi.TerminalProvider;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.migration.message.Failure;
import org.rethinksql.internal.migration.message.Messages;

/**
 * A command's standard streams and environment variables.
 *
 * @param out for results. Unlike a PrintWriter, it reports a full disk.
 * @param system whether these are the process's own streams, which may be a terminal
 */
public record Streams(InputStream in, Writer out, PrintWriter err, Map<String, String> environment, boolean system) {
    /** Writes a message, without any password that it quotes. */
    public void tell(String message) {
        err.println(Messages.withoutPasswords(message));
        err.flush();
    }

    public void report(Throwable failure) {
        String message = Messages.of(failure);
        if (!message.equals("Broken pipe")) {
            tell("rethinksql: " + message);
        }
        if (environment.containsKey("RETHINKSQL_DEBUG")) {
            StringWriter trace = new StringWriter();
            failure.printStackTrace(new PrintWriter(trace));
            tell(trace.toString());
        }
    }

    /** Writes a line of results. */
    public void print(String line) {
        try {
            out.write(line + "\n");
            out.flush();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public boolean inputIsTerminal() {
        return isTerminal(SystemStream.Input);
    }

    public boolean errorIsTerminal() {
        return isTerminal(SystemStream.Error);
    }

    private boolean isTerminal(SystemStream stream) {
        try {
            return system && TerminalProvider.load("jni").isSystemStream(stream);
        } catch (IOException | LinkageError e) {
            return false;
        }
    }

    /** A password from the terminal if asked for, else from an environment variable, else null. */
    public @Nullable String password(boolean ask, String variable, String prompt) {
        if (!ask) {
            return environment.get(variable);
        }
        Optional<Console> console = Optional.ofNullable(inputIsTerminal() ? System.console() : null);
        char[] typed =
                console.map(terminal -> terminal.readPassword("%s: ", prompt)).orElse(null);
        if (typed == null) {
            throw new Failure("There is no terminal to ask for a password on. Set " + variable + " instead");
        }
        return new String(typed);
    }
}
