package org.rethinksql.internal.cli;

import java.io.BufferedWriter;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.logging.LogManager;
import org.rethinksql.internal.migration.message.UsageError;
import org.rethinksql.internal.shell.Streams;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ParameterException;

/** The entry point. Results go to standard output, and everything else to standard error. */
@Command(
        name = "rethinksql",
        description = "SQL over RethinkDB, and migration between RethinkDB and relational databases.",
        mixinStandardHelpOptions = true,
        scope = CommandLine.ScopeType.INHERIT,
        sortOptions = false,
        abbreviateSynopsis = true,
        usageHelpAutoWidth = true,
        versionProvider = Main.Version.class)
public final class Main {
    static final int DONE = 0;
    static final int FAILED = 1;
    static final int WRONG_USAGE = 2;

    private Main() {}

    public static void main(String[] args) {
        LogManager.getLogManager().reset();
        Writer out = new BufferedWriter(
                new OutputStreamWriter(new FileOutputStream(FileDescriptor.out), StandardCharsets.UTF_8));
        PrintWriter err = new PrintWriter(System.err, true, StandardCharsets.UTF_8);
        System.exit(run(new Streams(System.in, out, err, System.getenv(), true), args));
    }

    /** Runs one command and gives its exit status. */
    public static int run(Streams streams, String... args) {
        try {
            try {
                return execute(streams, args);
            } finally {
                streams.out().flush();
            }
        } catch (ParameterException e) {
            streams.tell("rethinksql: " + e.getMessage());
            CommandLine.UnmatchedArgumentException.printSuggestions(e, streams.err());
            streams.tell("Try '" + e.getCommandLine().getCommandSpec().qualifiedName() + " --help'.");
            return WRONG_USAGE;
        } catch (IOException | RuntimeException | OutOfMemoryError e) {
            Throwable cause = e instanceof CommandLine.ExecutionException && e.getCause() != null ? e.getCause() : e;
            return statusAfter(cause, streams);
        }
    }

    /** Reports a failure, and gives the exit status for it. */
    static int statusAfter(Throwable failure, Streams streams) {
        streams.report(failure);
        return failure instanceof UsageError ? WRONG_USAGE : FAILED;
    }

    private static int execute(Streams streams, String[] args) throws IOException {
        CommandLine line = commandLine(streams, args.length == 0 ? "" : args[0]);
        if (!"UTF-8".equals(System.getProperty("sun.jnu.encoding"))
                && String.join("", args).contains("\uFFFD")) {
            throw new ParameterException(line, "This locale cannot pass text beyond ASCII. Set LC_ALL=C.UTF-8");
        }
        CommandLine.ParseResult parsed = line.parseArgs(withConfig(args, line, streams));
        if (!parsed.hasSubcommand() && !parsed.isUsageHelpRequested() && !parsed.isVersionHelpRequested()) {
            line.usage(streams.err());
            return WRONG_USAGE;
        }
        return line.getExecutionStrategy().execute(parsed);
    }

    private static String[] withConfig(String[] args, CommandLine line, Streams streams) throws IOException {
        CommandLine command = args.length == 0 ? null : line.getSubcommands().get(args[0]);
        if (command == null || command.getCommandSpec().findOption("--config") == null) {
            return args;
        }
        command.setOverwrittenOptionsAllowed(true);
        Predicate<String> known = option -> commandLine(streams, "").getSubcommands().values().stream()
                .map(CommandLine::getCommandSpec)
                .anyMatch(other -> other.findOption("--config") != null && other.findOption(option) != null);
        return ConfigFile.expand(args, command.getCommandSpec(), known);
    }

    /** Sets up only the named command, because reading every command's annotations would slow the start. */
    static CommandLine commandLine(Streams streams, String named) {
        Map<String, Supplier<Object>> commands = new LinkedHashMap<>();
        commands.put("demo", () -> new DemoCommand(streams));
        commands.put("sql", () -> new SqlCommand(streams));
        commands.put("translate", () -> new TranslateCommand(streams));
        commands.put("serve", () -> new ServeCommand(streams));
        commands.put("plan", () -> new PlanCommand(streams));
        commands.put("copy", () -> new CopyCommand(streams));
        commands.put("verify", () -> new VerifyCommand(streams));
        commands.put("sync", () -> new SyncCommand(streams));
        commands.put("migrate", () -> new MigrateCommand(streams));
        commands.put("completion", () -> new CompletionCommand(streams));
        if (commands.containsKey(named)) {
            commands.keySet().retainAll(Set.of(named));
        }
        CommandLine line = new CommandLine(new Main());
        commands.forEach((name, command) -> line.addSubcommand(name, command.get()));
        return line.setOut(new PrintWriter(streams.out()))
                .setErr(streams.err())
                .setExpandAtFiles(false)
                .setCaseInsensitiveEnumValuesAllowed(true);
    }

    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            String version = Main.class.getPackage().getImplementationVersion();
            return new String[] {"rethinksql " + Objects.requireNonNullElse(version, "(not packaged)")};
        }
    }
}
