package org.rethinksql.internal.cli;

import java.util.concurrent.Callable;
import org.rethinksql.internal.shell.Streams;
import picocli.AutoComplete;
import picocli.CommandLine.Command;

@Command(description = "Print a completion script for Bash or Zsh: source <(rethinksql completion)")
final class CompletionCommand implements Callable<Integer> {
    private final Streams streams;

    CompletionCommand(Streams streams) {
        this.streams = streams;
    }

    @Override
    public Integer call() {
        streams.print(AutoComplete.bash("rethinksql", Main.commandLine(streams, "")));
        return Main.DONE;
    }
}
