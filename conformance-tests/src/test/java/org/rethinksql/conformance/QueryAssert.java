package org.rethinksql.conformance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.BiConsumer;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.plan.Pushdown;

/**
 * Assertions about one query. Each holds on every database given and under {@code pushdown=auto}, {@code off} and,
 * unless it refuses the query, {@code require}. Rows are written as {@link Answer#lines} writes them.
 */
public final class QueryAssert {
    private final List<TestDatabase> databases;
    private final TestDatabases withPostgres;
    private final String sql;
    private final Object[] parameters;
    private List<Pushdown> modes = List.of(Pushdown.values());
    private boolean mayBeRefused = true;

    QueryAssert(List<TestDatabase> databases, TestDatabases withPostgres, String sql, Object[] parameters) {
        assertThat(databases).as("available servers").isNotEmpty();
        this.databases = databases;
        this.withPostgres = withPostgres;
        this.sql = sql;
        this.parameters = parameters;
    }

    /** Whether {@code pushdown=require} said that ReQL alone cannot do this. */
    public static boolean isRefusal(Pushdown mode, SQLException e) {
        return mode == Pushdown.REQUIRE
                && (SqlState.UNSUPPORTED.code().equals(e.getSQLState())
                        || SqlState.INEXACT_ON_SERVER.code().equals(e.getSQLState()));
    }

    /** From here on {@code pushdown=require} must accept the query. */
    public QueryAssert pushesDown() {
        mayBeRefused = false;
        return this;
    }

    /** From here on only these modes are tried, and each must accept the query. */
    public QueryAssert under(Pushdown... wanted) {
        modes = List.of(wanted);
        return pushesDown();
    }

    /** The ReQL of {@link Connection#nativeSQL}, under the first mode, holds each fragment. */
    public QueryAssert sends(String... fragments) {
        return each(
                modes.subList(0, 1),
                (connection, where) ->
                        assertThat(connection.nativeSQL(sql)).as(where).contains(fragments));
    }

    public QueryAssert doesNotSend(String... fragments) {
        return each(
                modes.subList(0, 1),
                (connection, where) ->
                        assertThat(connection.nativeSQL(sql)).as(where).doesNotContain(fragments));
    }

    public QueryAssert returns(String... rows) {
        return answers((answer, where) -> assertThat(answer.lines()).as(where).containsExactly(rows));
    }

    public QueryAssert returnsUnordered(String... rows) {
        return answers((answer, where) -> assertThat(answer.lines()).as(where).containsExactlyInAnyOrder(rows));
    }

    public QueryAssert hasColumns(String... labels) {
        return answers((answer, where) -> assertThat(answer.labels()).as(where).containsExactly(labels));
    }

    /** The rows are those of PostgreSQL for the same SQL, in any order. */
    public QueryAssert matchesPostgres() {
        return matches(sql, false);
    }

    /** The rows are those of PostgreSQL for its own spelling of the query, in any order. */
    public QueryAssert matchesPostgres(String postgresSql) {
        return matches(postgresSql, false);
    }

    public QueryAssert matchesPostgresInOrder() {
        return matches(sql, true);
    }

    public QueryAssert matchesPostgresInOrder(String postgresSql) {
        return matches(postgresSql, true);
    }

    /** The statement, which need not be a query, fails with this SQLState and a message that holds each text. */
    public QueryAssert fails(String state, String... texts) {
        for (TestDatabase database : databases) {
            for (Pushdown mode : modes) {
                SQLException error = catchThrowableOfType(SQLException.class, () -> run(database.connection(mode)));
                assertThat((Throwable) error)
                        .as("the error of %s", where(database, mode))
                        .isNotNull();
                if (!mayBeRefused || !isRefusal(mode, error)) {
                    String description = where(database, mode) + "\n" + error.getMessage();
                    assertThat(error.getSQLState()).as("%s", description).isEqualTo(state);
                    for (String text : texts) {
                        assertThat(error.getMessage()).as("%s", description).contains(text);
                    }
                }
            }
        }
        return this;
    }

    private void run(Connection connection) throws SQLException {
        if (parameters.length == 0) {
            try (Statement statement = connection.createStatement()) {
                if (statement.execute(sql)) {
                    Answer.of(statement.getResultSet());
                }
            }
            return;
        }
        try (PreparedStatement statement = connection.prepareStatement(sql)) {
            for (int i = 0; i < parameters.length; i++) {
                statement.setObject(i + 1, parameters[i]);
            }
            if (statement.execute()) {
                Answer.of(statement.getResultSet());
            }
        }
    }

    private QueryAssert matches(String postgresSql, boolean ordered) {
        Objects.requireNonNull(withPostgres, "Start from TestDatabases.query to compare with PostgreSQL");
        Answer expected;
        try {
            expected = Answer.of(withPostgres.postgres().connection(), postgresSql, parameters);
        } catch (SQLException e) {
            throw new AssertionError("PostgreSQL refused " + postgresSql + "\n" + e.getMessage(), e);
        }
        return answers(
                (answer, where) -> answer.differenceFrom(expected, ordered).ifPresent(difference -> {
                    throw new AssertionError(where + "\ndiffers from PostgreSQL: " + difference);
                }));
    }

    private QueryAssert answers(BiConsumer<Answer, String> check) {
        return each(modes, (connection, where) -> check.accept(Answer.of(connection, sql, parameters), where));
    }

    private QueryAssert each(List<Pushdown> tried, Check check) {
        for (TestDatabase database : databases) {
            for (Pushdown mode : tried) {
                try {
                    check.run(database.connection(mode), where(database, mode));
                } catch (SQLException e) {
                    if (!mayBeRefused || !isRefusal(mode, e)) {
                        throw new AssertionError(
                                where(database, mode) + "\nfailed with " + e.getSQLState() + ": " + e.getMessage(), e);
                    }
                }
            }
        }
        return this;
    }

    private String where(TestDatabase database, Pushdown mode) {
        String shown = sql.length() > 600 ? sql.substring(0, 600) + "..." : sql;
        return database + ", pushdown=" + mode.name().toLowerCase(Locale.ROOT) + ": " + shown;
    }

    private interface Check {
        void run(Connection connection, String where) throws SQLException;
    }
}
