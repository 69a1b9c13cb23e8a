package org.rethinksql.internal.cli;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.migration.copy.CopyOptions;
import org.rethinksql.internal.migration.copy.Stores;
import picocli.CommandLine.Option;

/** The options of commands that write to a target. */
final class OutputOptions {
    @Option(names = "--replace", description = "Drop the target's tables of the same names, and make them anew.")
    private boolean replace;

    @Option(
            names = "--migrations",
            paramLabel = "DIR",
            description = "Where to write the Flyway migrations; by default under rethinksql-out.")
    private @Nullable Path migrations;

    @Option(
            names = "--rejects",
            paramLabel = "FILE",
            description = "Where to write refused rows; by default under rethinksql-out.")
    private @Nullable Path rejects;

    boolean replaces() {
        return replace;
    }

    /** By default each target has its own folder, so that its migrations are never applied to another database. */
    CopyOptions options(Stores stores, boolean append, CopyOptions.Parts parts, boolean resume) {
        String target = stores.to().toString().replaceFirst("^jdbc:", "").replaceAll("[^\\p{L}\\d_]+", "-");
        Path folder = Path.of("rethinksql-out", target.substring(Math.max(0, target.length() - 100)));
        return new CopyOptions(
                replace
                        ? CopyOptions.Existing.REPLACE
                        : append ? CopyOptions.Existing.APPEND : CopyOptions.Existing.REFUSE,
                parts,
                resume,
                migrations != null ? migrations : folder.resolve("migrations"),
                rejects != null ? rejects : folder.resolve("rejects.jsonl"));
    }
}
