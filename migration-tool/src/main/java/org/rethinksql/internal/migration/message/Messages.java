package org.rethinksql.internal.migration.message;

import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;
import java.sql.BatchUpdateException;
import java.util.HexFormat;
import java.util.Locale;
import java.util.regex.Pattern;

/** Formats the messages that users read. */
public final class Messages {
    private static final Pattern PASSWORD_OPTION =
            Pattern.compile("(?i)((?:password\\d?|passwd|pwd)=)(?:\\{[^}]*}|(?:[^&;\\n]|[&;](?![\\w.]+=))*)");
    private static final Pattern PASSWORD_BEFORE_HOST = Pattern.compile("(//[^/:@\\s]*:|:thin:[^/@\\s]*/)[^?\\s]*@");

    private Messages() {}

    /** Hides passwords in URLs. A password may hold any character, so all up to the next option or line is hidden. */
    public static String withoutPasswords(String text) {
        return PASSWORD_BEFORE_HOST
                .matcher(PASSWORD_OPTION.matcher(text).replaceAll("$1***"))
                .replaceAll("$1***@");
    }

    /** The message for a failure. It names the exception's class only if the failure is a bug. */
    public static String of(Throwable failure) {
        Throwable cause = failure.getCause();
        if (failure instanceof UncheckedIOException && cause != null) {
            return of(cause);
        } else if (failure instanceof BatchUpdateException batch && batch.getNextException() != null) {
            return of(batch.getNextException());
        } else if (failure instanceof NoSuchFileException) {
            return "There is no file or folder " + failure.getMessage();
        } else if (failure instanceof AccessDeniedException) {
            return "No permission to use " + failure.getMessage();
        } else if (failure instanceof FileAlreadyExistsException) {
            return "A file is in the way: " + failure.getMessage();
        } else if (failure instanceof OutOfMemoryError) {
            return "Out of memory. Allow more, as in JAVA_OPTS=-Xmx4g";
        }
        boolean bug = failure instanceof RuntimeException
                && failure.getClass().getName().startsWith("java.");
        return bug || failure.getMessage() == null
                ? "Unexpected " + failure + ". Set RETHINKSQL_DEBUG=1 for details"
                : failure.getMessage().strip();
    }

    /** "1 row", "1,500 rows". */
    public static String count(long count, String noun) {
        return number(count) + " " + noun + (count == 1 ? "" : "s");
    }

    public static String number(long number) {
        return String.format(Locale.ROOT, "%,d", number);
    }

    /** Text on one line, with no character that a terminal would act on. */
    public static String printable(String text) {
        StringBuilder shown = new StringBuilder(text.length());
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            int named = "\n\r\t".indexOf(c);
            if (named >= 0) {
                shown.append('\\').append("nrt".charAt(named));
            } else if (Character.isISOControl(c)) {
                shown.append("\\u").append(HexFormat.of().toHexDigits(c));
            } else {
                shown.append(c);
            }
        }
        return shown.toString();
    }
}
