package org.rethinksql.conformance.logic;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.rethinksql.conformance.Answer;
import org.rethinksql.conformance.Reports;
import org.rethinksql.conformance.TestDatabases;
import org.rethinksql.conformance.TestServer;
import org.rethinksql.internal.error.SqlState;

/** Our own cases, mangled at random, give a result or an error that we meant to raise. */
class MangledSqlTest {
    private static final Pattern TOKEN = Pattern.compile("'[^']*'|[\\w.]+|[^\\s\\w(),']+|\\S");
    private static final List<String> DEBRIS = List.of(
            "'",
            "\"",
            "`",
            "[",
            "]",
            "{",
            "}",
            "{fn",
            "{d",
            "/*",
            "--",
            ";",
            "?",
            "$$",
            "\\",
            "\0",
            "\uD800",
            "😀",
            "\n\n\n",
            "::",
            ".",
            "''",
            "NULL",
            "1e999",
            "99999999999999999999",
            "-1",
            "0",
            "*",
            "()",
            "DEFAULT");
    private static final Set<String> OUR_STATES = Stream.of(SqlState.values())
            .filter(state -> state != SqlState.SERVER_ERROR && !state.code().startsWith("08"))
            .map(SqlState::code)
            .collect(Collectors.toSet());

    @RegisterExtension
    static final TestDatabases DATABASES = OwnCases.databases();

    private final Random random = new Random(Long.getLong("mangled.seed", 1));

    @Test
    void givesAResultOrOurOwnError() throws SQLException, IOException {
        List<List<String>> originals = originals();
        List<String> faults = new ArrayList<>();
        int count = Integer.getInteger("mangled.statements", 3000);
        int answered = 0;
        try (Connection connection = DATABASES.on(TestServer.available().get(0)).connect("readOnly=true")) {
            for (int i = 0; i < count; i++) {
                String sql = mangle(pick(originals), originals);
                try (Statement statement = connection.createStatement()) {
                    if (statement.execute(sql)) {
                        Answer.of(statement.getResultSet());
                    }
                    answered++;
                } catch (SQLException e) {
                    if (!OUR_STATES.contains(e.getSQLState()) || hasBugAsCause(e)) {
                        faults.add(sql + "\n  " + e.getSQLState() + " " + e.getMessage());
                    }
                } catch (RuntimeException | StackOverflowError e) {
                    faults.add(sql + "\n  " + e + " "
                            + Stream.of(e.getStackTrace()).limit(2).toList());
                }
            }
        }
        faults.sort(Comparator.comparing(String::length));
        Path report = Files.write(
                Reports.file("mangled.txt"),
                faults.stream().map(MangledSqlTest::printable).toList());

        assertThat(faults.stream().limit(10)).as("the shortest in %s", report).isEmpty();
        assertThat(answered).as("statements that got past the parser").isGreaterThan(count / 50);
    }

    /** The tokens of each case, but for those that one slip would make endless. */
    private static List<List<String>> originals() throws IOException {
        return LogicScript.filesIn(OwnCases.FOLDER).stream()
                .flatMap(file -> OwnCases.records(file).stream())
                .map(LogicRecord::sql)
                .filter(sql -> !sql.contains("RECURSIVE") && !sql.contains("emp e12"))
                .map(sql -> TOKEN.matcher(sql).results().map(MatchResult::group).toList())
                .toList();
    }

    private String mangle(List<String> original, List<List<String>> others) {
        List<String> tokens = new ArrayList<>(original);
        for (int edits = 1 + random.nextInt(2); edits > 0 && !tokens.isEmpty(); edits--) {
            int at = random.nextInt(tokens.size());
            switch (random.nextInt(8)) {
                case 0 -> tokens.remove(at);
                case 1 -> tokens.add(at, pick(pick(others)));
                case 2 -> tokens.set(at, pick(pick(others)));
                case 3 -> tokens.set(at, pick(original));
                case 4 -> tokens.add(at, pick(DEBRIS));
                case 5 -> tokens.set(at, pick(DEBRIS));
                case 6 -> Collections.swap(tokens, at, random.nextInt(tokens.size()));
                default ->
                    tokens.subList(at, at + random.nextInt(tokens.size() - at + 1))
                            .clear();
            }
        }
        return String.join(" ", tokens);
    }

    private <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    private static boolean hasBugAsCause(Throwable error) {
        return Stream.iterate(error, Objects::nonNull, Throwable::getCause)
                .anyMatch(cause -> cause instanceof NullPointerException
                        || cause instanceof ClassCastException
                        || cause instanceof IndexOutOfBoundsException
                        || cause instanceof IllegalStateException);
    }

    /** A lone surrogate cannot be written as UTF-8. */
    private static String printable(String text) {
        return new String(text.getBytes(StandardCharsets.UTF_8), StandardCharsets.UTF_8);
    }
}
