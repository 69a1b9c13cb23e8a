package org.rethinksql.conformance.logic;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Types;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.rethinksql.conformance.Answer;
import org.rethinksql.conformance.logic.LogicRecord.Command;
import org.rethinksql.conformance.logic.LogicRecord.Query;

/** Writes PostgreSQL's column types, answers and update counts into a sqllogictest file. */
final class LogicCompleter {
    private LogicCompleter() {}

    static void complete(Path file, Connection postgres) throws IOException, SQLException {
        List<String> lines = Files.readAllLines(file);
        List<String> completed = new ArrayList<>();
        int copied = 0;
        for (LogicRecord record : LogicScript.parse(lines)) {
            if (record instanceof Command command && command.fails()) {
                continue;
            }
            completed.addAll(lines.subList(copied, record.line() - 1));
            copied = LogicScript.endOfRecord(lines, record.line());
            try (Statement statement = postgres.createStatement()) {
                completed.addAll(
                        record instanceof Query query ? answered(query, statement) : ran((Command) record, statement));
            } catch (SQLException e) {
                throw new SQLException(file + ":" + record.line() + ": " + e.getMessage(), e);
            }
        }
        completed.addAll(lines.subList(copied, lines.size()));
        Files.write(file, completed);
    }

    private static List<String> ran(Command command, Statement statement) throws SQLException {
        int count = statement.executeUpdate(command.sql());
        return List.of(command.detail().isEmpty() ? "statement ok" : "statement count " + count, command.sql());
    }

    private static List<String> answered(Query query, Statement statement) throws SQLException {
        ResultSet result = statement.executeQuery(query.sql());
        int width = result.getMetaData().getColumnCount();
        StringBuilder types = new StringBuilder();
        for (int column = 1; column <= width; column++) {
            // I would hide a wrong fraction, so exact numbers are compared as text.
            types.append(result.getMetaData().getColumnType(column) == Types.DOUBLE ? 'R' : 'T');
        }
        String header = String.join(" ", "query", types, query.sort().name().toLowerCase(Locale.ROOT), query.label());
        List<String> lines = new ArrayList<>(List.of(header.trim(), query.sql(), LogicScript.ANSWER_MARK));
        List<String> values = LogicValues.of(Answer.of(result), types.toString(), query.sort());
        for (int start = 0; start < values.size(); start += width) {
            lines.add(String.join("\t", values.subList(start, start + width)));
        }
        return lines;
    }
}
