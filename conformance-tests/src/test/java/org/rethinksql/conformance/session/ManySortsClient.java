package org.rethinksql.conformance.session;

import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import org.rethinksql.internal.config.Settings;
import org.rethinksql.internal.memory.MemoryBudget;
import org.rethinksql.internal.session.Result;
import org.rethinksql.internal.session.Session;

/** Holds many sorts open at once. Each is within its own limit, but together they are larger than the heap. */
final class ManySortsClient {
    static final int SESSIONS = 24;
    static final int ROWS = 3000;

    private ManySortsClient() {}

    public static void main(String[] arguments) {
        List<Result> results = new ArrayList<>();
        for (int i = 0; i < SESSIONS; i++) {
            results.add(SessionOnlyClient.run(
                    Session.open(Settings.parse("jdbc:rethinkdb:mem:sorts", new Properties())),
                    "SELECT i, pad FROM (SELECT i, repeat('x', 1000) || i AS pad FROM generate_series(1, " + ROWS
                            + ") s (i)) t ORDER BY i DESC, pad"));
        }
        long inOrder = 0;
        for (Result result : results) {
            long expected = ROWS;
            for (Object[] row = result.next(); row != null; row = result.next()) {
                inOrder += row[0].equals(expected--) ? 1 : 0;
            }
        }
        System.out.println(inOrder + " in order, " + MemoryBudget.PROCESS.reserved() + " reserved");
    }
}
