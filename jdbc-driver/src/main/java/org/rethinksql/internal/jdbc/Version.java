package org.rethinksql.internal.jdbc;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The version of the driver or of a server. */
public record Version(String text, int major, int minor) {
    private static final Pattern NUMBER = Pattern.compile("(\\d{1,4})\\.(\\d{1,4})\\S*");

    /** A constant, since some tools' class loaders find no resources. A test keeps it equal to the build's. */
    public static final Version DRIVER = in("0.1.0-SNAPSHOT");

    /** The first version number in a text. If there is none, returns the oldest version that our login works with. */
    static Version in(String text) {
        Matcher number = NUMBER.matcher(text);
        return number.find()
                ? new Version(number.group(), Integer.parseInt(number.group(1)), Integer.parseInt(number.group(2)))
                : new Version("2.3 or later", 2, 3);
    }
}
