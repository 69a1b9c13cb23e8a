package org.rethinksql.benchmarks;

import static com.rethinkdb.RethinkDB.r;

import io.trino.tpch.TpchTable;
import java.sql.Connection;
import java.sql.DriverManager;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.rethinksql.benchmarks.Race.Time;
import org.rethinksql.conformance.Answer;
import org.rethinksql.conformance.PostgresDatabase;
import org.rethinksql.conformance.TestServer;
import org.rethinksql.conformance.tpch.Tpch;

/** Each TPC-H query against a bare scan of the tables that it names. PostgreSQL checks the answers. */
final class TpchTimes {
    private static final double TARGET = 3;

    private TpchTimes() {}

    static void run(Databases databases, double scale, Predicate<String> wanted) throws Exception {
        String database = databases.loaded("tpch_" + String.valueOf(scale).replace('.', '_'), name -> {
            try (Connection loader = DriverManager.getConnection(TestServer.REAL.url(name, "durability=soft"))) {
                Tpch.load(loader, scale);
            }
        });
        try (Connection jdbc = DriverManager.getConnection(TestServer.REAL.url(database));
                PostgresDatabase postgres = new PostgresDatabase()) {
            Tpch.load(postgres.connection(), scale);
            postgres.execute("CREATE INDEX ON lineitem (l_partkey)", "VACUUM ANALYZE");
            Map<String, Double> scans = scanSeconds(database);
            Markdown.table("TPC-H at scale " + scale, "Query", "Bare scans", "Ours", "Ours / scans", "Target");
            for (int number = 1; number <= Tpch.QUERIES; number++) {
                if (wanted.test("Q" + number)) {
                    measure(number, jdbc, postgres, scans);
                }
            }
        }
    }

    private static void measure(int number, Connection jdbc, PostgresDatabase postgres, Map<String, Double> scans)
            throws Exception {
        String sql = Tpch.query(number);
        Optional<String> difference = Answer.of(jdbc, sql).differenceFrom(Answer.of(postgres.connection(), sql), false);
        Time ours = difference.isPresent()
                ? new Time(Double.NaN, "WRONG: " + difference.get().replace('|', ' '))
                : Race.run(Race.timing(() -> Digest.of(jdbc, sql))).get(0);
        Time scan =
                new Time(Tpch.tables(number).stream().mapToDouble(scans::get).sum(), "");
        Markdown.row("Q" + number, scan, ours, ours.over(scan), Markdown.verdict(ours.over(scan), TARGET));
    }

    private static Map<String, Double> scanSeconds(String database) throws Exception {
        Map<String, Double> seconds = new HashMap<>();
        try (BareSocket bare = new BareSocket(Address.direct())) {
            for (TpchTable<?> table : TpchTable.getTables()) {
                List<byte[]> scan = List.of(BareSocket.encode(r.db(database).table(table.getTableName())));
                Time time = Race.run(Race.timing(() -> bare.send(scan, false))).get(0);
                seconds.put(table.getTableName(), time.seconds());
            }
        }
        return seconds;
    }
}
