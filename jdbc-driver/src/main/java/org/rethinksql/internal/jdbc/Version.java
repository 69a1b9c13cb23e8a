package org.rethinksql.internal.jdbc;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The version of the driver or of a server. */
public record Version(String text, int major, int minor) {
    private static final Pattern NUMBER = Pattern.compile("(\\d{1,4})\\.(\\d{1,4})\\S*");

    public static final Version DRIVER = ofDriver();

    /** The first version number in a text. Without one, the oldest server that our login works with. */
    static Version in(String text) {
        Matcher number = NUMBER.matcher(text);
        return number.find()
                ? new Version(number.group(), Integer.parseInt(number.group(1)), Integer.parseInt(number.group(2)))
                : new Version("2.3 or later", 2, 3);
    }

    private static Version ofDriver() {
        try (InputStream resource = Objects.requireNonNull(Version.class.getResourceAsStream("version.txt"))) {
            return in(new String(resource.readAllBytes(), StandardCharsets.UTF_8));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
