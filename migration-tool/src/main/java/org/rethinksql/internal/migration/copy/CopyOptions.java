package org.rethinksql.internal.migration.copy;

import java.nio.file.Path;

/**
 * How a copy treats its target.
 *
 * @param migrations the folder for Flyway's files
 * @param rejects the file for rows that the target refuses
 */
public record CopyOptions(Existing existing, Parts parts, boolean resume, Path migrations, Path rejects) {
    /** What to do about a table that the target has already. */
    public enum Existing {
        REFUSE,
        REPLACE,
        APPEND
    }

    public enum Parts {
        ALL,
        SCHEMA,
        DATA
    }
}
