package org.rethinksql.conformance;

import com.rethinkdb.gen.proto.TermType;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Properties;
import java.util.UUID;
import java.util.stream.Stream;
import org.rethinksql.internal.config.Settings;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.plan.Pushdown;
import org.rethinksql.internal.wire.Connector;
import org.rethinksql.internal.wire.ReqlClient;

/** The kinds of server that the suites run on. */
public enum TestServer {
    EMBEDDED,
    /** The server that {@code RETHINKDB_URL} names, else one started from the PATH. */
    REAL;

    /** For {@code @MethodSource}: the servers that this run can use. */
    public static final String ALL = "org.rethinksql.conformance.TestServer#available";

    private static final String GIVEN_URL = System.getenv().getOrDefault("RETHINKDB_URL", "");
    private static URI address;
    private ReqlClient admin;

    /** The embedded server, and a real one if there is one. {@code -Dservers=real} or {@code embedded} picks one. */
    public static List<TestServer> available() {
        return chosen(System.getProperty("servers", ""), !GIVEN_URL.isEmpty() || RealServer.isInstalled());
    }

    /** Refuses a choice that it cannot meet, since a suite with no server would pass without checking anything. */
    static List<TestServer> chosen(String names, boolean hasReal) {
        if (names.isEmpty()) {
            return hasReal ? List.of(EMBEDDED, REAL) : List.of(EMBEDDED);
        }
        List<String> wanted = List.of(names.toUpperCase(Locale.ROOT).split(" *, *", -1));
        // LogicSuite runs on PostgreSQL by itself.
        if (!List.of("EMBEDDED", "REAL", "POSTGRES").containsAll(wanted)) {
            throw new IllegalStateException("-Dservers takes embedded, real or both, not " + names);
        }
        if (wanted.contains(REAL.name()) && !hasReal) {
            throw new IllegalStateException(
                    "-Dservers asks for a real server, but RETHINKDB_URL is not set and rethinkdb is not on the PATH");
        }
        return Stream.of(values())
                .filter(server -> wanted.contains(server.name()))
                .toList();
    }

    /** The mode that {@code -Dpushdown} names, for the suites that run under only one. */
    public static Pushdown pushdown() {
        return Pushdown.valueOf(System.getProperty("pushdown", "auto").toUpperCase(Locale.ROOT));
    }

    /** The real server's host, port and options, after starting it if need be. */
    public static synchronized URI realAddress() {
        if (address == null) {
            address = URI.create(
                    GIVEN_URL.isEmpty()
                            ? "rethinkdb://127.0.0.1:" + new RealServer().port()
                            : GIVEN_URL.replaceFirst("^jdbc:", ""));
        }
        return address;
    }

    /** A database name that no other run uses. */
    public static String uniqueName(String purpose) {
        return purpose + "_" + UUID.randomUUID().toString().substring(0, 8);
    }

    /** Runs ReQL outside any SQL session, and returns the whole result as a datum. */
    public synchronized Object run(Term query) {
        if (admin == null) {
            admin = Connector.connect(Settings.parse(url("test"), new Properties()));
            ServerReport.used(this == EMBEDDED ? "Ran on the embedded server" : "Ran on a real server: " + version());
            if (!available().contains(REAL)) {
                ServerReport.used("Did not run on a real server: see docs/testing.md");
            }
        }
        return admin.run(query);
    }

    /** What a real server calls itself. */
    public Object version() {
        Term status = Reql.table("rethinkdb", "server_status").call(TermType.NTH, 0);
        return run(status.field("process").field("version"));
    }

    /** The JDBC URL of a database on this server, with options written as {@code name=value}. */
    public String url(String database, String... options) {
        List<String> query = new ArrayList<>(List.of(options));
        String base;
        if (this == EMBEDDED) {
            base = "jdbc:rethinkdb:mem:conformance";
            query.add(0, "db=" + database);
        } else {
            base = "jdbc:rethinkdb://" + realAddress().getRawAuthority() + "/" + database;
            if (realAddress().getRawQuery() != null) {
                query.add(0, realAddress().getRawQuery());
            }
        }
        return query.isEmpty() ? base : base + "?" + String.join("&", query);
    }
}
