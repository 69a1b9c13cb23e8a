package org.rethinksql.benchmarks;

import static com.rethinkdb.RethinkDB.r;

import java.sql.Connection;
import java.sql.DriverManager;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.rethinksql.benchmarks.Race.Time;
import org.rethinksql.conformance.Answer;
import org.rethinksql.conformance.PostgresDatabase;
import org.rethinksql.conformance.TestServer;
import org.rethinksql.conformance.tpch.Tpch;

/** Compares each TPC-H query with one bare scan of each table that it names. PostgreSQL checks the answers. */
final class TpchTimes {
    private TpchTimes() {}

    static void run(Race race, Databases databases, double scale, Predicate<String> wanted) throws Exception {
        String database = databases.loaded("tpch_" + String.valueOf(scale).replace('.', '_'), name -> {
            try (Connection loader = DriverManager.getConnection(TestServer.REAL.url(name, "durability=soft"))) {
                Tpch.load(loader, scale);
            }
        });
        try (Connection jdbc = DriverManager.getConnection(TestServer.REAL.url(database));
                BareSocket bare = new BareSocket(Address.direct());
                PostgresDatabase postgres = new PostgresDatabase()) {
            Tpch.load(postgres.connection(), scale);
            postgres.execute("CREATE INDEX ON lineitem (l_partkey)", "VACUUM ANALYZE");
            Markdown.table("TPC-H at scale " + scale, "Query", "Bare scans", "Ours", "Ours / scans", "Runs");
            for (int number = 1; number <= Tpch.QUERIES; number++) {
                if (wanted.test("Q" + number)) {
                    Race.Preparation scans = bare.reading(Tpch.tables(number).stream()
                            .map(table -> r.db(database).table(table))
                            .toList());
                    measure(race, number, jdbc, postgres, scans);
                }
            }
        }
    }

    private static void measure(
            Race race, int number, Connection jdbc, PostgresDatabase postgres, Race.Preparation scans)
            throws Exception {
        String sql = Tpch.query(number);
        Optional<String> difference = Answer.of(jdbc, sql).differenceFrom(Answer.of(postgres.connection(), sql), false);
        if (difference.isPresent()) {
            Markdown.row("Q" + number, "", "WRONG: " + difference.get().replace('|', ' '), "", 0);
            return;
        }
        List<Time> times = race.runUnchecked(scans, Race.timing(() -> Digest.of(jdbc, sql)));
        Time ours = times.get(1);
        Markdown.row("Q" + number, times.get(0), ours, ours.over(times.get(0)), ours.runs());
    }
}
