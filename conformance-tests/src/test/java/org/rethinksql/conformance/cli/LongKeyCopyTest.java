package org.rethinksql.conformance.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.sql.SQLException;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rethinksql.conformance.TestDatabase;

/** Keys that are too long for RethinkDB go into it, from one of its databases to another, and out again. */
@Tag("long")
class LongKeyCopyTest {
    @TempDir
    Path folder;

    @Test
    void longKeysAreCopiedAndKeptInSync() throws SQLException {
        Cli cli = new Cli(folder);
        try (Store.Db original = Store.POSTGRES.create(folder);
                Store.Db back = Store.POSTGRES.create(folder);
                TestDatabase first = new TestDatabase(Store.bestServer(), "long_keys");
                TestDatabase second = new TestDatabase(Store.bestServer(), "long_keys")) {
            original.execute(
                    "CREATE TABLE page (url TEXT PRIMARY KEY, n INT)",
                    "CREATE TABLE pair (a INT, b TEXT, n INT, PRIMARY KEY (a, b))",
                    "INSERT INTO page SELECT repeat('k', n), n FROM generate_series(1, 400, 100) n",
                    "INSERT INTO pair SELECT 1, url, n FROM page");
            cli.copyAndVerify(original.url(), first.url());
            first.execute("CREATE TABLE member (mail CITEXT PRIMARY KEY)", "INSERT INTO member VALUES ('Ada')");
            cli.copyAndVerify(first.url(), second.url());
            second.query("SELECT n FROM pair WHERE a = 1 ORDER BY b").returns("1", "101", "201", "301");
            second.query("SELECT * FROM member WHERE mail = 'ADA'")
                    .sends("getAll")
                    .returns("Ada");
            cli.copyAndVerify(second.url(), back.url());
            assertThat(back.lines("SELECT * FROM page"))
                    .containsExactlyInAnyOrderElementsOf(original.lines("SELECT * FROM page"));

            second.execute(
                    "DELETE FROM page WHERE n = 201",
                    "UPDATE page SET n = 0 WHERE n = 301",
                    "UPDATE pair SET b = b || 'x' WHERE n = 201");
            cli.run(cli.writing("sync", second.url(), back.url(), "--until-idle", "0"))
                    .succeeds();
            assertThat(back.lines("SELECT length(url), n FROM page ORDER BY 1"))
                    .containsExactly("1|1", "101|101", "301|0");
            assertThat(back.lines("SELECT length(b) FROM pair ORDER BY 1")).containsExactly("1", "101", "202", "301");
        }
    }
}
