package org.rethinksql.conformance;

import com.rethinkdb.gen.proto.TermType;
import java.util.List;
import java.util.Map;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.emit.Term;

/** Ends leases by hand, so that a test need not wait for a dead client's locks to lapse. */
public final class Leases {
    private Leases() {}

    public static Term lockTable(TestDatabase database) {
        return database.table("_rethinksql").call(TermType.GET, List.of("commit", "locks"));
    }

    /** Ends every lease in a database. */
    public static void end(TestDatabase database) {
        Term lapsed = Reql.func("entry", entry -> entry.call(TermType.MERGE, Map.of("expires", 0)));
        Term change = Reql.func(
                "locks",
                locks -> Reql.object(Map.of("entries", locks.field("entries").call(TermType.MAP, lapsed))));
        database.server().run(lockTable(database).call(TermType.UPDATE, change).with("durability", "soft"));
    }
}
