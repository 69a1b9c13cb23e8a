package org.rethinksql.conformance.planner;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.Locale;
import java.util.stream.Stream;
import org.rethinksql.conformance.TestDatabase;
import org.rethinksql.internal.plan.PlanStatistics;
import org.rethinksql.internal.plan.Pushdown;
import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.session.Session;

/** Statistics that make a few rows plan like a large table, whatever the real speed of the link. */
public enum GivenStatistics implements PlanStatistics {
    /** The client does most of the work, and scans are split and shared. */
    FAST_LINK(1_000_000, 0.5, false),
    /** The server filters, except that the client compares two fields. Filters test whether a field is present. */
    MEDIUM_LINK(5000, 6, true),
    /** The server also groups, projects, joins and sorts. */
    SLOW_LINK(1_000_000, 100, false);

    private final long rows;
    private final double microsToSend;
    private final boolean sparse;

    GivenStatistics(long rows, double microsToSend, boolean sparse) {
        this.rows = rows;
        this.microsToSend = microsToSend;
        this.sparse = sparse;
    }

    /** A new connection in UTC that plans with these statistics. The caller closes it. */
    public Connection connect(TestDatabase database, Pushdown mode, String... options) throws SQLException {
        Connection connection = database.connect(Stream.concat(
                        Stream.of("timeZone=UTC", "pushdown=" + mode.name().toLowerCase(Locale.ROOT)),
                        Stream.of(options))
                .toArray(String[]::new));
        connection.unwrap(Session.class).setStatistics(this);
        return connection;
    }

    @Override
    public long rows(TableSchema table) {
        return rows;
    }

    @Override
    public double microsToSend(TableName table) {
        return microsToSend;
    }

    @Override
    public boolean isSparse(TableName table, String field) {
        return sparse;
    }
}
