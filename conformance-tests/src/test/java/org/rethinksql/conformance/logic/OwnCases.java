package org.rethinksql.conformance.logic;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.rethinksql.conformance.TestDatabases;

/** The project's own sqllogictest files. All start from the tables of {@code setup/tables.test} and leave them so. */
final class OwnCases {
    static final Path FOLDER = Path.of("src", "test", "sqllogictest");

    private OwnCases() {}

    static TestDatabases databases() {
        return new TestDatabases("cases")
                .with(records(FOLDER.resolve("setup").resolve("tables.test")).stream()
                        .map(LogicRecord::sql)
                        .toArray(String[]::new));
    }

    static List<LogicRecord> records(Path file) {
        try {
            return LogicScript.parse(Files.readAllLines(file));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
