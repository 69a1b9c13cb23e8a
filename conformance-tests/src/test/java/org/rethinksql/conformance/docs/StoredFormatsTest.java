package org.rethinksql.conformance.docs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.rethinkdb.gen.proto.TermType;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Map;
import org.flywaydb.core.Flyway;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;
import org.rethinksql.conformance.Answer;
import org.rethinksql.conformance.Sql;
import org.rethinksql.conformance.TestDatabase;
import org.rethinksql.conformance.TestDatabases;
import org.rethinksql.conformance.TestServer;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.emit.Term;

/** Stores the manual's sample documents of each stored format, and checks that the driver acts on them as described. */
@ParameterizedClass
@MethodSource(TestServer.ALL)
class StoredFormatsTest {
    private static final Block DECLARATIONS = sample("tables.md", 0);
    private static final Block LOCK_TABLE = sample("commit-protocol.md", 0);
    private static final Block REDO = sample("commit-protocol.md", 1);
    private static final Block INTENT = sample("commit-protocol.md", 2);
    private static final Block MARKED_ROW = sample("commit-protocol.md", 3);
    private static final Block SEQUENCE = sample("transactions.md", 0);
    private static final Block LOCK = sample("flyway.md", 0);

    /** As after a restore from a dump, no id in the declarations is that of a table. */
    @RegisterExtension
    static final TestDatabases DATABASES = new TestDatabases("formats").withRethink(database -> {
        database.createDocuments("orders", "[]");
        database.createDocuments("_rethinksql", "[%s, %s]".formatted(DECLARATIONS.text(), SEQUENCE.text()));
    });

    private final TestDatabase database;

    StoredFormatsTest(TestServer server) {
        database = DATABASES.on(server);
    }

    static List<Block> samples() {
        return List.of(DECLARATIONS, LOCK_TABLE, REDO, INTENT, MARKED_ROW, SEQUENCE, LOCK);
    }

    private static Block sample(String page, int index) {
        return Page.named(page).blocksTagged("stored").get(index);
    }

    private String inThisDatabase(Block sample) {
        return sample.text().replace("\"shop\"", "\"" + database.name() + "\"");
    }

    @Test
    void theDeclaredTableDrawsItsKeyFromTheSequence() throws SQLException {
        assertThat(Answer.of(database.connection(), "INSERT INTO orders (total) VALUES (1.239) RETURNING id, total")
                        .lines())
                .containsExactly("42|1.24");
    }

    @Test
    void theNextWriterCompletesTheCommitOfARedoRecord() throws SQLException {
        database.replaceDocuments("orders", Reql.expr(Map.of("id", 1, "total", 10)));
        database.insertDocuments("_rethinksql", inThisDatabase(REDO));
        Term locks = Reql.op(TermType.JSON, inThisDatabase(LOCK_TABLE));
        database.server()
                .run(database.table("_rethinksql").call(TermType.INSERT, locks).with("conflict", "replace"));
        try (Connection writer = database.connect()) {
            Sql.execute(writer, "DELETE FROM orders WHERE id = 0");
            assertThat(Sql.lines(writer, "SELECT id, total FROM orders ORDER BY id"))
                    .containsExactly("1|5", "3|7");
        }
    }

    @Test
    void theNextWriterCompletesTheCommit() throws SQLException {
        database.replaceDocuments("orders", Reql.op(TermType.JSON, inThisDatabase(MARKED_ROW)));
        database.insertDocuments("_rethinksql", inThisDatabase(INTENT));
        try (Connection writer = database.connect();
                Statement statement = writer.createStatement()) {
            String total = "SELECT total FROM orders WHERE id = 1";
            assertThat(Answer.of(writer, total).lines()).containsExactly("10");
            statement.execute("DELETE FROM orders WHERE id = 0");
            assertThat(Answer.of(writer, total).lines()).containsExactly("5");
        }
    }

    @Test
    void aLockThatHasNotExpiredKeepsFlywayOut(@TempDir Path migrations) throws Exception {
        Files.writeString(migrations.resolve("V1__nothing.sql"), "SELECT 1;");
        Flyway flyway = Flyway.configure()
                .dataSource(database.url(), "", "")
                .locations("filesystem:" + migrations)
                .baselineVersion("0")
                .lockRetryCount(0)
                .load();
        flyway.baseline();
        database.insertDocuments("_rethinksql", LOCK.text().replace("1700000000", "99999999999"));
        assertThatThrownBy(flyway::migrate).hasMessageContaining("Another application");
    }
}
