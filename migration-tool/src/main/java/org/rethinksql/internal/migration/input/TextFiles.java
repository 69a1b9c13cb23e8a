package org.rethinksql.internal.migration.input;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.migration.message.Failure;

/** Decodes text files as editors save them, and never guesses a code page. */
public final class TextFiles {
    /** UTF-32LE comes first because its byte-order mark begins with that of UTF-16LE. */
    private static final List<String> MARKED = List.of("UTF-32LE", "UTF-32BE", "UTF-8", "UTF-16LE", "UTF-16BE");

    private static final char DOS_END_OF_FILE = 0x1a;

    private TextFiles() {}

    /** As {@link #decode}, from a file. */
    public static String read(Path file, @Nullable Charset stated, String advice) throws IOException {
        if (Files.isDirectory(file)) {
            throw new Failure(file + " is a folder, not a file");
        }
        return decode(Files.readAllBytes(file), file.toString(), stated, advice);
    }

    /**
     * Decodes by the byte-order mark if there is one, else as stated, else as UTF-16 or UTF-8.
     *
     * @param advice what the user can do if the text is in some other encoding
     */
    public static String decode(byte[] bytes, String name, @Nullable Charset stated, String advice) {
        Charset charset = charsetOf(bytes, stated);
        CharBuffer chars = CharBuffer.allocate(bytes.length * 2);
        boolean failed =
                charset.newDecoder().decode(ByteBuffer.wrap(bytes), chars, true).isError();
        String text = chars.flip().toString();
        if (failed) {
            long line = (text + ".").lines().count();
            throw new Failure(name + ", line " + line + ": this is not " + charset + " text. " + advice);
        }
        int start = 0;
        int end = text.length();
        while (start < end && text.charAt(start) == '\uFEFF') {
            start++;
        }
        while (end > start && (text.charAt(end - 1) == DOS_END_OF_FILE || text.charAt(end - 1) == 0)) {
            end--;
        }
        return text.substring(start, end);
    }

    private static Charset charsetOf(byte[] bytes, @Nullable Charset stated) {
        for (String name : MARKED) {
            byte[] mark = "\uFEFF".getBytes(Charset.forName(name));
            if (Arrays.equals(bytes, 0, Math.min(bytes.length, mark.length), mark, 0, mark.length)) {
                return Charset.forName(name);
            }
        }
        if (stated != null) {
            return stated;
        }
        // Scripts and settings begin with ASCII, which UTF-16 pairs with a zero byte.
        if (bytes.length >= 2 && (bytes[0] == 0) != (bytes[1] == 0)) {
            return bytes[0] == 0 ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE;
        }
        return StandardCharsets.UTF_8;
    }
}
