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
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.rethinksql.conformance.Answer;
import org.rethinksql.conformance.Mangler;
import org.rethinksql.conformance.Reports;
import org.rethinksql.conformance.TestDatabases;
import org.rethinksql.conformance.TestServer;

/** Our own cases, mangled at random, give a result or an error that we meant to raise. */
class MangledSqlTest {

    @RegisterExtension
    static final TestDatabases DATABASES = OwnCases.databases();

    @Test
    void givesAResultOrOurOwnError() throws SQLException, IOException {
        Mangler mangler = new Mangler(originals());
        List<String> faults = new ArrayList<>();
        int count = Integer.getInteger("mangled.statements", 3000);
        int answered = 0;
        try (Connection connection = DATABASES.on(TestServer.available().get(0)).connect("readOnly=true")) {
            for (int i = 0; i < count; i++) {
                String sql = mangler.next();
                try (Statement statement = connection.createStatement()) {
                    if (statement.execute(sql)) {
                        Answer.of(statement.getResultSet());
                    }
                    answered++;
                } catch (SQLException e) {
                    if (!Mangler.isMeant(e)) {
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

    /** Each case, but for those that one slip would make endless. */
    private static Stream<String> originals() throws IOException {
        return LogicScript.filesIn(OwnCases.FOLDER).stream()
                .flatMap(file -> OwnCases.records(file).stream())
                .map(LogicRecord::sql)
                .filter(sql -> !sql.contains("RECURSIVE") && !sql.contains("emp e12"));
    }

    /** A lone surrogate cannot be written as UTF-8. */
    private static String printable(String text) {
        return new String(text.getBytes(StandardCharsets.UTF_8), StandardCharsets.UTF_8);
    }
}
