package org.rethinksql.conformance.driver;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.rethinkdb.gen.proto.TermType;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.rethinksql.conformance.RealServer;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.wire.ReqlClient;

/** Three real nodes with sharded, replicated tables, one of which dies under load. */
@Tag("long")
@Timeout(900)
class ClusterTest {
    @Test
    void noAcknowledgedWriteIsLostWithANode(@TempDir Path folder) throws Exception {
        assumeTrue(RealServer.isInstalled(), "needs rethinkdb on the PATH");
        try (Node first = new Node(folder, "first");
                Node second = new Node(folder, "second", "--join", "127.0.0.1:" + first.clusterPort);
                Node third = new Node(folder, "third", "--join", "127.0.0.1:" + first.clusterPort)) {
            String url = "jdbc:rethinkdb://%s,%s,%s/shop?readMode=majority"
                    .formatted(second.address(), third.address(), first.address());
            try (Connection admin = DriverManager.getConnection(url)) {
                ReqlClient server = admin.unwrap(ReqlClient.class);
                Waits.eventually(() -> server.run(
                                Reql.table("rethinkdb", "server_status").call(TermType.COUNT))
                        .equals(3.0));
                Load.createTables(admin);
                server.run(Reql.db("shop")
                        .call(TermType.RECONFIGURE)
                        .with("shards", 3)
                        .with("replicas", 3));
                server.run(Reql.db("shop").call(TermType.WAIT).with("wait_for", "all_replicas_ready"));
            }
            try (Load load = new Load(url, 8)) {
                load.awaitWrites(500);
                // Every connection goes to this node, and it leads a shard of each table.
                second.kill();
                load.awaitWrites(1500);
                second.start();
                load.awaitWrites(500);
                try (Connection admin = DriverManager.getConnection(url)) {
                    admin.unwrap(ReqlClient.class)
                            .run(Reql.db("shop").call(TermType.WAIT).with("wait_for", "all_replicas_ready"));
                }
                load.stopAndVerify();
            }
        }
    }
}
