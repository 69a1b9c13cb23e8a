package org.rethinksql.conformance;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.Set;
import java.util.TreeSet;

/** Keeps the list of the servers that a run used, in a file that the build prints last. */
final class ServerReport {
    private static final Path FILE = Path.of("target", "servers-used.txt");
    private static final Set<String> LINES = new TreeSet<>(Comparator.reverseOrder());

    private ServerReport() {}

    static synchronized void used(String line) {
        if (LINES.add(line) && Files.isDirectory(FILE.getParent())) {
            try {
                Files.write(FILE, LINES);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }
}
