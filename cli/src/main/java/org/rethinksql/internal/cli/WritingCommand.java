package org.rethinksql.internal.cli;

import java.util.Map;
import java.util.concurrent.Callable;
import org.rethinksql.internal.migration.copy.CopyOptions;
import org.rethinksql.internal.migration.message.Messages;
import org.rethinksql.internal.shell.Streams;
import picocli.CommandLine.Mixin;

/** The base of copy and sync: their options, and their message about rejected rows. */
abstract class WritingCommand implements Callable<Integer> {
    final Streams streams;

    @Mixin
    RunOptions run = new RunOptions();

    @Mixin
    MappingOptions mapping = new MappingOptions();

    @Mixin
    OutputOptions output = new OutputOptions();

    WritingCommand(Streams streams) {
        this.streams = streams;
    }

    static boolean rejectsNothing(long rejected, CopyOptions options, Progress progress, Map<String, Object> report) {
        if (rejected > 0) {
            progress.note(Messages.count(rejected, "row") + " did not reach the target. Each is in " + options.rejects()
                    + ", with the reason.");
            report.put("rejects", options.rejects().toString());
        }
        return rejected == 0;
    }
}
