package org.rethinksql.internal.cli;

import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import org.rethinksql.internal.console.Streams;
import picocli.AutoComplete;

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
