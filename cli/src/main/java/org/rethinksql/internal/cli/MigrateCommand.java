package org.rethinksql.internal.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.flywaydb.core.api.output.MigrateResult;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.migration.message.Failure;
import org.rethinksql.internal.migration.message.Messages;
import org.rethinksql.internal.migration.schema.FlywaySetup;
import org.rethinksql.internal.shell.Streams;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Apply a folder of Flyway migrations to a database.")
final class MigrateCommand implements Callable<Integer> {
    private final Streams streams;

    @Parameters(index = "0", paramLabel = "URL", description = "A JDBC URL.")
    private String url = "";

    @Parameters(index = "1", paramLabel = "DIR", description = "The folder of V1__name.sql files.")
    private Path folder = Path.of("");

    @Option(
            names = "--baseline",
            paramLabel = "VERSION",
            description = "For a database that has tables but no history: the version that it is at.")
    private @Nullable String baseline;

    @Mixin
    private ConnectionOptions connectionOptions = new ConnectionOptions();

    MigrateCommand(Streams streams) {
        this.streams = streams;
    }

    @Override
    public Integer call() {
        if (!Files.isDirectory(folder)) {
            throw new Failure("There is no folder " + folder);
        }
        var flyway = FlywaySetup.of(connectionOptions.to(url, streams)::connect, folder);
        if (baseline != null) {
            flyway.baselineOnMigrate(true).baselineVersion(baseline);
        }
        MigrateResult result = flyway.load().migrate();
        result.warnings.forEach(warning -> streams.tell("Warning: " + warning));
        result.migrations.forEach(
                migration -> streams.print(("Applied " + migration.version).strip() + ": " + migration.description));
        streams.tell(Messages.count(result.migrationsExecuted, "migration") + " applied.");
        return Main.DONE;
    }
}
