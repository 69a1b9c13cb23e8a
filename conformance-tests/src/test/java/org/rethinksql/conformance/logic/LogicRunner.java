package org.rethinksql.conformance.logic;

import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.rethinksql.conformance.Answer;
import org.rethinksql.conformance.TestDatabase;
import org.rethinksql.conformance.logic.LogicRecord.Command;
import org.rethinksql.conformance.logic.LogicRecord.Query;
import org.rethinksql.internal.plan.Pushdown;

/** Runs sqllogictest records and judges their outcomes. */
final class LogicRunner {
    private static final int TIMEOUT_SECONDS = 120;

    private final Connection forCommands;
    private final Connection forQueries;
    private final Map<String, String> hashOfLabel = new HashMap<>();

    LogicRunner(Connection connection) {
        this(connection, connection);
    }

    private LogicRunner(Connection forCommands, Connection forQueries) {
        this.forCommands = forCommands;
        this.forQueries = forQueries;
    }

    /** Under {@code require} only queries run in that mode, since one refused write would spoil all that follows. */
    static LogicRunner on(TestDatabase database, Pushdown mode) throws SQLException {
        return new LogicRunner(
                database.connection(mode == Pushdown.REQUIRE ? Pushdown.AUTO : mode), database.connection(mode));
    }

    Tally run(String file, List<LogicRecord> records) {
        List<Tally.Failure> failures = new ArrayList<>();
        for (LogicRecord record : records) {
            try {
                Optional<String> fault = record instanceof Query query ? check(query) : check((Command) record);
                fault.ifPresent(what -> failures.add(new Tally.Failure(false, file, record, what)));
            } catch (SQLException e) {
                failures.add(new Tally.Failure(true, file, record, e.getSQLState() + " " + e.getMessage()));
            } catch (RuntimeException | StackOverflowError e) {
                String where = e.getStackTrace().length == 0 ? "" : " at " + e.getStackTrace()[0];
                failures.add(new Tally.Failure(false, file, record, "crashed with " + e + where));
            }
        }
        return new Tally(records.size() - failures.size(), failures);
    }

    private Optional<String> check(Command command) throws SQLException {
        int count;
        try (Statement statement = forCommands.createStatement()) {
            statement.setQueryTimeout(TIMEOUT_SECONDS);
            if (statement.execute(command.sql())) {
                Answer.of(statement.getResultSet());
            }
            count = statement.getUpdateCount();
        } catch (SQLException e) {
            if (command.fails() && String.valueOf(e.getSQLState()).startsWith(command.detail())) {
                return Optional.empty();
            }
            throw e;
        }
        if (command.fails()) {
            return Optional.of("expected error " + command.detail() + " but there was none");
        }
        return command.detail().isEmpty() || command.detail().equals(String.valueOf(count))
                ? Optional.empty()
                : Optional.of("expected a count of " + command.detail() + " but got " + count);
    }

    private Optional<String> check(Query query) throws SQLException {
        Answer answer;
        try (Statement statement = forQueries.createStatement()) {
            statement.setQueryTimeout(TIMEOUT_SECONDS);
            answer = Answer.of(statement.executeQuery(query.sql()));
        }
        if (answer.labels().size() != query.types().length()) {
            return Optional.of("expected " + query.types().length() + " columns but got " + answer.labels());
        }
        List<String> values = LogicValues.of(answer, query.types(), query.sort());
        String hash = LogicValues.hashLine(values);
        if (!query.expected().equals(values) && !query.expected().equals(List.of(hash))) {
            return Optional.of("expected " + start(query.expected()) + " but got " + start(values));
        }
        if (!query.label().isEmpty() && !hash.equals(hashOfLabel.computeIfAbsent(query.label(), label -> hash))) {
            return Optional.of("differs from the first answer labelled " + query.label());
        }
        return Optional.empty();
    }

    private static String start(List<String> values) {
        return values.size() <= 60 ? values.toString() : values.subList(0, 60) + " of " + values.size();
    }
}
