package org.rethinksql.conformance.docs;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.rethinksql.internal.cli.Main;
import org.rethinksql.internal.shell.Streams;

/**
 * Runs a page's {@code rethinksql} command lines in this JVM. Of the shell's syntax it knows quotes, comments, continued
 * lines, {@code NAME=value} and {@code "$NAME"}. A command must succeed unless its comment says that it exits with 1.
 */
final class ShellExamples {
    private static final Pattern WORD = Pattern.compile("#.*|(?:'[^']*'|\"[^\"]*\"|[^\\s'\"])++");
    private static final Pattern QUOTED = Pattern.compile("'([^']*)'|\"([^\"]*)\"");
    private static final Pattern ASSIGNMENT = Pattern.compile("([A-Z_]+)=(.*)");

    private final Sandbox sandbox;
    private final Set<String> programsNotRun;
    private final Map<String, String> variables = new HashMap<>();

    ShellExamples(Sandbox sandbox, Set<String> programsNotRun) {
        this.sandbox = sandbox;
        this.programsNotRun = programsNotRun;
    }

    /** Where the page shows output, it must be that of the block's last command. */
    void run(Block block) throws IOException, SQLException {
        String printed = "";
        for (String line : block.text().replace("\\\n", " ").lines().toList()) {
            List<String> command = command(line);
            if (!command.isEmpty() && !programsNotRun.contains(command.get(0))) {
                assertThat(command.get(0))
                        .as("%s: nothing runs %s", block, line)
                        .isIn("rethinksql", "bin/rethinksql");
                int status = line.matches(".*# .*exits with 1.*") ? 1 : 0;
                List<String> words = command.subList(1, command.size());
                if (words.size() == 3 && words.subList(0, 2).equals(List.of("serve", "--load"))) {
                    sandbox.serve(Page.ROOT.resolve(words.get(2)));
                } else {
                    printed = rethinksql(arguments(words), status, block + ": " + line);
                }
            }
        }
        if (!block.output().isEmpty()) {
            assertThat(printed.stripTrailing().lines().map(String::stripTrailing))
                    .as("%s prints", block)
                    .containsExactlyElementsOf(block.output());
        }
    }

    /** Runs the command line with nothing on standard input, and gives its standard output. */
    static String rethinksql(List<String> arguments, int expectedStatus, String place) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        Streams streams = new Streams(InputStream.nullInputStream(), out, new PrintWriter(err), Map.of(), false);
        int status = Main.run(streams, arguments.toArray(String[]::new));
        assertThat(status).as("%s%n%s%s", place, out, err).isEqualTo(expectedStatus);
        return out.toString();
    }

    /** The words of a line, after the assignments that start it. */
    private List<String> command(String line) {
        List<String> words = new ArrayList<>();
        for (String written :
                WORD.matcher(line).results().map(MatchResult::group).toList()) {
            String word = QUOTED.matcher(written)
                    .replaceAll(quoted -> Matcher.quoteReplacement(quoted.group(quoted.group(1) == null ? 2 : 1)));
            Matcher assignment = ASSIGNMENT.matcher(word);
            if (words.isEmpty() && assignment.matches()) {
                variables.put("\"$" + assignment.group(1) + "\"", assignment.group(2));
            } else if (!written.startsWith("#")) {
                words.add(variables.getOrDefault(written, word));
            }
        }
        return words;
    }

    /** Keeps a command to the sandbox's databases and folder, and stands in for the Ctrl-C that ends a sync. */
    private List<String> arguments(List<String> words) throws IOException, SQLException {
        List<String> arguments = new ArrayList<>();
        for (String word : words) {
            boolean isFile = word.matches("[\\w.]+") && Files.exists(sandbox.file(word));
            arguments.add(isFile ? sandbox.file(word).toString() : sandbox.withOwnUrls(word));
        }
        if (Set.of("copy", "sync").contains(words.get(0))) {
            arguments.add("--migrations=" + sandbox.file("rethinksql-out/migrations"));
            arguments.add("--rejects=" + sandbox.file("rethinksql-out/rejects.jsonl"));
        }
        if (words.get(0).equals("sync")) {
            arguments.add("--until-idle=0");
        }
        return arguments;
    }
}
