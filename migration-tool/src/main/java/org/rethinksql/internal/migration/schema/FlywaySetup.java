package org.rethinksql.internal.migration.schema;

import java.nio.file.Path;
import org.flywaydb.core.Flyway;
import org.flywaydb.core.api.configuration.FluentConfiguration;
import org.rethinksql.internal.migration.input.ConnectionSource;

/** The Flyway settings that the migration and the migrate command share. */
public final class FlywaySetup {
    /** The usual name of Flyway's own table. */
    public static final String HISTORY = "flyway_schema_history";

    private FlywaySetup() {}

    /** A misnamed file is an error rather than skipped, and {@code ${...}} in a script stays text. */
    public static FluentConfiguration of(ConnectionSource database, Path folder) {
        return Flyway.configure(FlywaySetup.class.getClassLoader())
                .loggers("slf4j")
                .dataSource(database)
                .locations("filesystem:" + folder.toAbsolutePath())
                .validateMigrationNaming(true)
                .placeholderReplacement(false);
    }
}
