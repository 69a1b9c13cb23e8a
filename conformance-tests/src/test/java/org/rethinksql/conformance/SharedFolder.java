package org.rethinksql.conformance;

import static org.junit.jupiter.api.Assumptions.assumeFalse;

import java.nio.file.Files;
import java.nio.file.Path;

/** The folder of sample data that {@code -Dshared} names. */
public final class SharedFolder {
    private SharedFolder() {}

    /** A file or folder inside it. Without the property the calling test is skipped. */
    public static Path resolve(String relative) {
        String folder = System.getProperty("shared", "");
        assumeFalse(folder.isEmpty(), "Needs -Dshared=FOLDER");
        // Maven runs tests in their module's folder, but the user typed the path at the project's root.
        Path root = Path.of(System.getProperty("basedir") == null ? "" : "..").toAbsolutePath();
        Path path = root.resolve(folder).resolve(relative).normalize();
        if (!Files.exists(path)) {
            throw new IllegalStateException("-Dshared is set, but there is no " + path);
        }
        return path;
    }
}
