package org.rethinksql.conformance;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Keeps the list of the servers that a run used, in a file that the build prints last. */
final class ServerReport {
    private static final Path FILE = Path.of("target", "servers-used.txt");
    private static final Set<String> LINES = new HashSet<>();

    private ServerReport() {}

    static synchronized void used(String line) {
        if (LINES.add(line) && Files.isDirectory(FILE.getParent())) {
            try {
                // Other JVMs of the run write here too.
                if (!Files.exists(FILE) || !Files.readAllLines(FILE).contains(line)) {
                    Files.write(FILE, List.of(line), StandardOpenOption.CREATE, StandardOpenOption.APPEND);
                }
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }
}
