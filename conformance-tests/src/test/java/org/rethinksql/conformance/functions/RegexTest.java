package org.rethinksql.conformance.functions;

import static org.assertj.core.api.Assertions.assertThat;
import static org.rethinksql.conformance.Sql.lines;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.rethinksql.conformance.TestDatabases;
import org.rethinksql.conformance.TestServer;

/** Random regular expressions find the same matches and groups as on PostgreSQL. */
class RegexTest {
    @RegisterExtension
    static final TestDatabases DB = new TestDatabases("regex");

    private static final String SQL = "SELECT regexp_replace(t, p, '<\\&|\\1|\\2|\\3>', f || 'g'), t ~ p,"
            + " substring(t FROM p) FROM (SELECT ?::text AS t, ?::text AS p, ?::text AS f) given";

    private final Random random = new Random(1);

    @Test
    void answersAsPostgresDoes() throws SQLException {
        Connection driver = DB.on(TestServer.available().get(0)).connection();
        List<String> differences = new ArrayList<>();
        for (int i = 0; i < Integer.getInteger("patterns", 1000); i++) {
            StringBuilder text = new StringBuilder();
            for (int length = random.nextInt(9); length > 0; length--) {
                text.append(pick("a", "a", "b", "b", "A", "c", " ", "\n", "😀"));
            }
            Object[] given = {text.toString(), pattern(2), pick("", "", "i", "n")};
            List<String> ours = lines(driver, SQL, given);
            List<String> theirs = lines(DB.postgres().connection(), SQL, given);
            if (!ours.equals(theirs)) {
                differences.add((List.of(given) + " gave " + ours + ", not " + theirs).replace("\n", "\\n"));
            }
        }
        assertThat(String.join("\n", differences)).isEmpty();
    }

    private String pattern(int depth) {
        StringBuilder pattern = new StringBuilder();
        for (int items = 1 + random.nextInt(3); items > 0; items--) {
            if (random.nextInt(8) == 0) {
                pattern.append(pick("^", "$", "\\y", "\\Y"));
            }
            boolean nests = depth > 0 && random.nextInt(3) == 0;
            pattern.append(
                    nests
                            ? pick("(", "(", "(?:") + pattern(depth - 1) + ")"
                            : pick("a", "b", ".", "[ab]", "[^a]", "\\w"));
            if (random.nextBoolean()) {
                pattern.append(pick("*", "+", "?", "{2}", "{1,2}", "{0,2}", "{2,}"))
                        .append(pick("", "", "?"));
            }
        }
        return random.nextInt(4) == 0 ? pattern + "|" + pattern(depth - 1) : pattern.toString();
    }

    private String pick(String... choices) {
        return choices[random.nextInt(choices.length)];
    }
}
