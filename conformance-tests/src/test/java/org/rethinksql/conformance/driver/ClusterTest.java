package org.rethinksql.conformance.driver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.rethinksql.conformance.driver.Cluster.DATABASE;

import com.rethinkdb.gen.proto.TermType;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.rethinksql.conformance.Sql;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.emit.Term;

/** Three real nodes with sharded, replicated tables. */
@Tag("long")
@Timeout(900)
class ClusterTest {
    private static final Term CATALOG = Reql.table(DATABASE, "_rethinksql");

    private Cluster cluster;

    @BeforeEach
    void start(@TempDir Path folder) throws Exception {
        cluster = new Cluster(folder);
    }

    @AfterEach
    void stop() {
        if (cluster != null) {
            cluster.close();
        }
    }

    @Test
    void sqlGoesOnAndLosesNoAcknowledgedWriteWhileEachNodeDiesInTurn() throws Exception {
        String url = cluster.url(0) + "?readMode=majority";
        try (Connection admin = DriverManager.getConnection(url)) {
            Load.createTables(admin);
        }
        cluster.replicate("events", "fixed");
        try (Load load = new Load(url, 8)) {
            load.awaitWrites(500);
            // Each node leads a shard of each table, and the connections begin on the first.
            for (Node node : cluster.nodes()) {
                node.kill();
                load.awaitWrites(500);
                node.start();
                load.awaitWrites(200);
                cluster.awaitReplicas();
            }
            load.stopAndVerify();
        }
    }

    @Test
    void theCatalogTableKeepsUpWithTheBestReplicatedTable() throws Exception {
        cluster.run(Reql.op(TermType.DB_CREATE, DATABASE));
        cluster.run(Reql.db(DATABASE).call(TermType.TABLE_CREATE, "documents").with("replicas", 2));
        execute("", "CREATE TABLE notes (id INT PRIMARY KEY)");
        assertThat(replicas(CATALOG)).hasSize(2).hasSameElementsAs(replicas(Reql.table(DATABASE, "documents")));

        cluster.replicate("documents");
        execute("", "INSERT INTO notes VALUES (1)");
        assertThat(replicas(CATALOG)).hasSize(3);

        execute("", "DROP TABLE documents");
        execute("", "INSERT INTO notes VALUES (2)");
        assertThat(replicas(CATALOG)).hasSize(3);
    }

    @Test
    void onlyAnAccountWithConfigPermissionAddsReplicas() throws Exception {
        execute("", "CREATE DATABASE " + DATABASE, "CREATE TABLE notes (id INT PRIMARY KEY)");
        cluster.replicate("notes");

        execute(account("writer", false), "INSERT INTO notes VALUES (1), (2)");
        assertThat(replicas(CATALOG)).hasSize(1);

        execute(account("keeper", true), "INSERT INTO notes VALUES (3)");
        assertThat(replicas(CATALOG)).hasSize(3);
        assertThat(cluster.run(Reql.table(DATABASE, "notes").call(TermType.COUNT)))
                .isEqualTo(3.0);
    }

    @Test
    void aMissingNodeDelaysTheNewReplicasButNotSql() throws Exception {
        execute("", "CREATE DATABASE " + DATABASE, "CREATE TABLE notes (id INT PRIMARY KEY)");
        cluster.replicate("notes");
        Node spare = cluster.nodes().get(replicas(CATALOG).contains("third") ? 1 : 2);
        spare.kill();
        Term states = Reql.table(DATABASE, "notes")
                .call(TermType.STATUS)
                .field("shards")
                .field("replicas");
        Waits.eventually(() -> cluster.run(states).toString().contains("disconnected"));
        cluster.run(Reql.db(DATABASE).call(TermType.WAIT).with("wait_for", "ready_for_writes"));
        execute("", "INSERT INTO notes VALUES (1), (2)");

        spare.start();
        cluster.awaitReplicas();
        execute("", "INSERT INTO notes VALUES (3)");
        assertThat(replicas(CATALOG)).hasSize(3);
    }

    /** Makes an account with grants on this database alone, and returns its options for a URL. */
    private String account(String name, boolean config) throws SQLException {
        cluster.run(Reql.table("rethinkdb", "users").call(TermType.INSERT, Map.of("id", name, "password", "secret")));
        cluster.run(
                Reql.db(DATABASE).call(TermType.GRANT, name, Map.of("read", true, "write", true, "config", config)));
        return "?user=" + name + "&password=secret";
    }

    private void execute(String options, String... statements) throws SQLException {
        try (Connection connection = DriverManager.getConnection(cluster.url(0) + options)) {
            Sql.execute(connection, statements);
        }
    }

    private List<String> replicas(Term table) throws SQLException {
        Term first = table.call(TermType.CONFIG).field("shards").call(TermType.NTH, 0);
        return ((List<?>) cluster.run(first.field("replicas")))
                .stream().map(String::valueOf).toList();
    }
}
