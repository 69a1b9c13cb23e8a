package org.rethinksql.conformance.docs;

import static org.assertj.core.api.Assertions.assertThat;

import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.rethinksql.conformance.Answer;
import org.rethinksql.conformance.TestDatabase;

/** Runs SQL. Each statement must give the rows, or the {@code error} and SQLState, in the {@code -->} lines after it. */
final class SqlExamples {
    private static final Pattern STATEMENT = Pattern.compile("\\G(.*?);[^\\n]*\\n((?:-->[^\\n]*\\n)*)", Pattern.DOTALL);

    private SqlExamples() {}

    static void run(Block block, Sandbox sandbox) {
        TestDatabase database = sandbox.test();
        int end = 0;
        for (Matcher each = STATEMENT.matcher(block.text()); each.find(); end = each.end()) {
            List<String> shown = each.group(2)
                    .lines()
                    .map(line -> line.replaceFirst("--> ", ""))
                    .toList();
            try (Statement statement = database.connection().createStatement()) {
                List<String> rows = statement.execute(each.group(1))
                        ? Answer.of(statement.getResultSet()).lines()
                        : List.of();
                assertThat(rows.stream().map(row -> row.replace(database.name(), sandbox.testName())))
                        .as("%s: %s", block, each.group(1))
                        .containsExactlyElementsOf(shown);
            } catch (SQLException e) {
                assertThat(shown).as("%s: %s: %s", block, each.group(1), e).containsExactly("error " + e.getSQLState());
            }
        }
        assertThat(block.text().substring(end))
                .as("%s: a statement with no semicolon", block)
                .isBlank();
        assertThat(block.output()).as("%s: rows belong after -->", block).isEmpty();
    }
}
