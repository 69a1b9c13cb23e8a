package org.rethinksql.conformance.logic;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.rethinksql.conformance.SharedFolder;
import org.rethinksql.conformance.TestServer;
import org.rethinksql.conformance.logic.LogicSuite.Sample;
import org.rethinksql.internal.plan.Pushdown;

/** SQLite's sqllogictest corpus: no wrong answer, and at most one refusal in a thousand. */
class CorpusTest {
    private static final Sample SPREAD = new Sample(Integer.MAX_VALUE, 37);
    /** For files that are mostly statements, which cannot be skipped. */
    private static final Sample OPENING = new Sample(300, 1);

    private static final Set<String> MOSTLY_STATEMENTS = Set.of("index-delete.test", "index-view.test");
    /** Making tables and indexes is slow on a real server, so its sample has fewer files. */
    private static final Set<String> ON_A_REAL_SERVER =
            Set.of("select2.test", "index-orderby.test", "random-aggregates.test");

    @ParameterizedTest
    @MethodSource(TestServer.ALL)
    void fixedSample(TestServer server) throws Exception {
        Map<Path, Sample> files = new LinkedHashMap<>();
        for (Path file : LogicScript.filesIn(SharedFolder.resolve("sqllogictest"))) {
            String name = file.getFileName().toString();
            if (server == TestServer.EMBEDDED || ON_A_REAL_SERVER.contains(name)) {
                files.put(file, MOSTLY_STATEMENTS.contains(name) ? OPENING : SPREAD);
            }
        }
        judge(LogicSuite.run(server, files));
    }

    @Tag("long")
    @ParameterizedTest
    @MethodSource(TestServer.ALL)
    void wholeFolder(TestServer server) throws Exception {
        String folder = System.getProperty("sqllogictest.folder");
        judge(LogicSuite.run(
                server, LogicSuite.chosenIn(folder == null ? SharedFolder.resolve("sqllogictest") : Path.of(folder))));
    }

    private static void judge(Tally tally) {
        assertThat(tally.passed()).isPositive();
        assertThat(tally.wrong().stream().limit(20)).isEmpty();
        if (TestServer.pushdown() != Pushdown.REQUIRE) {
            assertThat(tally.failures().size())
                    .as(
                            "refusals, such as %s",
                            tally.failures().stream().limit(20).toList())
                    .isLessThanOrEqualTo(tally.total() / 1000);
        }
    }
}
