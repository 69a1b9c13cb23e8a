package org.rethinksql.internal.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.Suggestions;
import org.rethinksql.internal.migration.input.TextFiles;
import org.rethinksql.internal.migration.message.UsageError;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;

/** Reads {@code --config FILE}: a long option on each line, as {@code name = value}. */
final class ConfigFile {
    private static final String OPTION = "--config";
    private static final Pattern SETTING =
            Pattern.compile("(?:--)?([A-Za-z][\\w-]*)\\h*(?:[=:]\\h*(.*))?", Pattern.DOTALL);
    private static final Pattern QUOTED = Pattern.compile("\"([^\"]*)\"|'([^']*)'");
    private static final Map<String, Boolean> BOOLEANS =
            Map.of("true", true, "yes", true, "on", true, "false", false, "no", false, "off", false);

    private ConfigFile() {}

    /**
     * The arguments, with the file's settings before those of the command line, which therefore win.
     *
     * @param known whether another command has this option. It is then skipped, so that one file serves all commands.
     */
    static String[] expand(String[] args, CommandSpec command, Predicate<String> known) throws IOException {
        List<String> expanded = new ArrayList<>(List.of(args[0]));
        for (int i = 1; i < args.length; i++) {
            if (args[i].startsWith(OPTION + "=")) {
                expanded.addAll(read(Path.of(args[i].substring(OPTION.length() + 1)), command, known));
            } else if (args[i].equals(OPTION) && i + 1 < args.length) {
                expanded.addAll(read(Path.of(args[i + 1]), command, known));
            }
        }
        expanded.addAll(Arrays.asList(args).subList(1, args.length));
        return expanded.toArray(String[]::new);
    }

    private static List<String> read(Path file, CommandSpec command, Predicate<String> known) throws IOException {
        List<String> lines =
                TextFiles.read(file, null, "Save it as UTF-8").lines().toList();
        List<String> args = new ArrayList<>();
        for (int i = 0; i < lines.size(); i++) {
            String line = lines.get(i).replaceAll("^[\\h\\s]+|[\\h\\s]+$", "");
            if (line.isEmpty() || line.startsWith("#") || line.startsWith(";")) {
                continue;
            }
            // The line itself is never shown, since it may hold a password.
            String place = file + ", line " + (i + 1) + ": ";
            Matcher setting = SETTING.matcher(line);
            if (!setting.matches()) {
                throw new UsageError(place + "expected name = value");
            }
            String name = "--" + setting.group(1).toLowerCase(Locale.ROOT).replace('_', '-');
            CommandLine.Model.OptionSpec option = name.equals(OPTION) ? null : command.findOption(name);
            if (option != null) {
                args.addAll(argument(option, setting.group(2), place));
            } else if (name.equals(OPTION) || !known.test(name)) {
                List<String> names = command.options().stream()
                        .map(each -> each.longestName().substring(2))
                        .toList();
                throw new UsageError(place + "there is no setting " + setting.group(1)
                        + Suggestions.nearest(setting.group(1), names));
            }
        }
        return args;
    }

    private static List<String> argument(CommandLine.Model.OptionSpec option, @Nullable String written, String place) {
        String name = option.longestName();
        String value = written == null
                ? ""
                : QUOTED.matcher(written).matches() ? written.substring(1, written.length() - 1) : written;
        if (option.arity().max() > 0) {
            if (value.isEmpty()) {
                throw new UsageError(place + name.substring(2) + " needs a value");
            }
            return List.of(name + "=" + value);
        }
        Boolean truth = written == null ? Boolean.TRUE : BOOLEANS.get(value.toLowerCase(Locale.ROOT));
        if (truth == null) {
            throw new UsageError(place + name.substring(2) + " must be true or false");
        }
        return truth ? List.of(name) : List.of();
    }
}
