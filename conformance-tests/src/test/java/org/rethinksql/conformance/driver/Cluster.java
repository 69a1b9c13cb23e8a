package org.rethinksql.conformance.driver;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.rethinkdb.gen.proto.TermType;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import org.rethinksql.conformance.RealServer;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.wire.ReqlClient;

/** Three RethinkDB processes on loopback. */
public final class Cluster implements AutoCloseable {
    public static final String DATABASE = "shop";

    private final List<Node> nodes = new ArrayList<>();

    public Cluster(Path folder) throws Exception {
        assumeTrue(RealServer.isInstalled(), "needs rethinkdb on the PATH");
        nodes.add(new Node(folder, "first"));
        for (String name : List.of("second", "third")) {
            nodes.add(new Node(folder, name, "--join", "127.0.0.1:" + nodes.get(0).clusterPort));
        }
        awaitServers();
    }

    public List<Node> nodes() {
        return nodes;
    }

    /** A URL that lists every node, starting with the one at this index, modulo 3. */
    public String url(int first) {
        List<Node> order = new ArrayList<>(nodes);
        Collections.rotate(order, -first);
        return order.stream().map(Node::address).collect(Collectors.joining(",", "jdbc:rethinkdb://", "/" + DATABASE));
    }

    public Object run(Term query) throws SQLException {
        try (Connection admin = DriverManager.getConnection(url(0))) {
            return admin.unwrap(ReqlClient.class).run(query);
        }
    }

    /** Gives each table three shards of three replicas. */
    public void replicate(String... tables) throws Exception {
        for (String table : tables) {
            run(Reql.table(DATABASE, table)
                    .call(TermType.RECONFIGURE)
                    .with("shards", 3)
                    .with("replicas", 3));
        }
        awaitReplicas();
    }

    /** Waits until all nodes are connected and all replicas are up to date. */
    public void awaitReplicas() throws Exception {
        awaitServers();
        run(Reql.db(DATABASE).call(TermType.WAIT).with("wait_for", "all_replicas_ready"));
    }

    private void awaitServers() throws Exception {
        Term count = Reql.table("rethinkdb", "server_status").call(TermType.COUNT);
        Waits.eventually(() -> run(count).equals(3.0));
    }

    @Override
    public void close() {
        nodes.forEach(Node::close);
    }
}
