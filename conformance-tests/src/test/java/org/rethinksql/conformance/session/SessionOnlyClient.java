package org.rethinksql.conformance.session;

import java.util.Arrays;
import java.util.List;
import java.util.Properties;
import org.rethinksql.internal.config.Settings;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.session.Completion;
import org.rethinksql.internal.session.ExecutionOptions;
import org.rethinksql.internal.session.Result;
import org.rethinksql.internal.session.Session;

/** A front end that has only the engine. It runs a transaction, a partial fetch and a cancel, and prints what it saw. */
final class SessionOnlyClient {
    private SessionOnlyClient() {}

    public static void main(String[] arguments) throws InterruptedException {
        System.out.println(
                "java.sql: " + ModuleLayer.boot().findModule("java.sql").isPresent());
        Settings settings = Settings.parse(arguments[0], new Properties());
        try (Session session = Session.open(settings);
                Session other = Session.open(settings)) {
            run(session, "CREATE DATABASE IF NOT EXISTS " + session.database());
            run(session, "CREATE TABLE t (id INT PRIMARY KEY)");
            run(session, "BEGIN");
            Completion inserted = run(session, "INSERT INTO t SELECT i FROM generate_series(1, 5) s (i)")
                    .completion();
            System.out.println(inserted.kind() + " " + inserted.count() + " " + session.transactionStatus());
            System.out.println(
                    "others see " + run(other, "SELECT count(*) FROM t").next()[0]);
            run(session, "COMMIT");
            System.out.println(
                    "others see " + run(other, "SELECT count(*) FROM t").next()[0]);

            Result rows = run(session, "SELECT id FROM t ORDER BY id");
            System.out.println(Arrays.deepToString(rows.fetch(2).toArray()) + " " + rows.completion());

            Result changes = run(session, "SELECT * FROM CHANGES(t)");
            Thread reader = new Thread(() -> {
                try {
                    changes.next();
                } catch (SqlError e) {
                    System.out.println(e.state());
                }
            });
            reader.start();
            while (reader.isAlive()) {
                session.cancel();
                reader.join(10);
            }
            System.out.println(Arrays.deepToString(rows.fetch(10).toArray()) + " "
                    + rows.completion().count());
        }
    }

    static Result run(Session session, String sql) {
        return session.newExecution(ExecutionOptions.DEFAULT).execute(session.prepare(sql), List.of());
    }
}
