package org.rethinksql.conformance;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;

/** Where suites leave their lists of failures: {@code target}, or the folder that {@code -Dreports} names. */
public final class Reports {
    private Reports() {}

    public static Path file(String name) throws IOException {
        return Files.createDirectories(Path.of(System.getProperty("reports", "target")))
                .resolve(name.toLowerCase(Locale.ROOT));
    }
}
