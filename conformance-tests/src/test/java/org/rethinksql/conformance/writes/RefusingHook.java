package org.rethinksql.conformance.writes;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.rethinkdb.gen.proto.TermType;
import java.util.List;
import org.rethinksql.conformance.TestServer;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.emit.Term;

/** A write hook that refuses every write with the message "closed". */
final class RefusingHook {
    private RefusingHook() {}

    static void during(TestServer server, Term table, Runnable work) {
        assumeTrue(server == TestServer.REAL, "The embedded server has no write hooks");
        List<Term.Var> parameters = List.of(Reql.variable("context"), Reql.variable("old"), Reql.variable("row"));
        server.run(table.call(TermType.SET_WRITE_HOOK, new Term.Func(parameters, Reql.op(TermType.ERROR, "closed"))));
        try {
            work.run();
        } finally {
            server.run(table.call(TermType.SET_WRITE_HOOK, Reql.NULL));
        }
    }
}
