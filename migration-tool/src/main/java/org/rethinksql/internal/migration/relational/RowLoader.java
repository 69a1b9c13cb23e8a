package org.rethinksql.internal.migration.relational;

import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Savepoint;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.migration.convert.Flattener;
import org.rethinksql.internal.migration.convert.RejectedRow;
import org.rethinksql.internal.migration.convert.Row;
import org.rethinksql.internal.migration.dialect.Dialect;
import org.rethinksql.internal.migration.dialect.Queries;
import org.rethinksql.internal.migration.message.Messages;
import org.rethinksql.internal.migration.model.Checkpoint;
import org.rethinksql.internal.migration.model.Column;
import org.rethinksql.internal.migration.model.Entry;
import org.rethinksql.internal.migration.model.Mapping;
import org.rethinksql.internal.migration.model.Table;
import org.rethinksql.internal.migration.store.Database;
import org.rethinksql.internal.migration.store.Target;

/** Writes documents as rows. All of a document's rows are written or none, and they commit with the checkpoint. */
public final class RowLoader implements Target.Loader<List<Row>> {
    private final Dialect dialect;
    private final Connection connection;
    private final Mapping mapping;
    private final List<Table> tables;
    private final Flattener flattener;
    private Checkpoint stored;

    RowLoader(Database database, Entry entry) throws SQLException {
        dialect = database.dialect();
        mapping = entry.mapping();
        tables = mapping.targetTables();
        flattener = new Flattener(mapping);
        stored = entry.checkpoint();
        connection = database.borrow();
        connection.setAutoCommit(false);
    }

    @Override
    public int batchSize() {
        return 10_000;
    }

    @Override
    public List<Row> convert(Object record, long number) {
        List<Row> rows = flattener.rows((Map<?, ?>) record);
        for (Row row : rows) {
            List<Column> columns = tables.get(row.pair()).columns();
            @Nullable Object[] values = row.values();
            for (int i = 0; i < values.length; i++) {
                Object value = values[i];
                try {
                    values[i] = value == null ? null : dialect.parameter(value, columns.get(i));
                } catch (RejectedRow e) {
                    throw RejectedRow.inColumn(columns.get(i).name(), e);
                }
            }
        }
        return rows;
    }

    @Override
    public Map<Integer, String> write(List<List<Row>> items) throws SQLException {
        Map<Integer, String> rejections = new HashMap<>();
        write(items, 0, items.size(), rejections);
        return rejections;
    }

    /** If the database rejects a batch, writes each half in turn, until the documents at fault are found. */
    private void write(List<List<Row>> items, int from, int to, Map<Integer, String> rejections) throws SQLException {
        Savepoint before = connection.setSavepoint();
        try {
            insert(items.subList(from, to));
        } catch (SQLException e) {
            if (!dialect.isRowError(e)) {
                throw e;
            }
            connection.rollback(before);
            if (to - from == 1) {
                rejections.put(from, Messages.of(e).lines().findFirst().orElse(""));
            } else {
                write(items, from, (from + to) / 2, rejections);
                write(items, (from + to) / 2, to, rejections);
            }
        }
    }

    private void insert(List<List<Row>> items) throws SQLException {
        List<List<@Nullable Object[]>> byTable = new ArrayList<>();
        tables.forEach(table -> byTable.add(new ArrayList<>()));
        items.forEach(rows -> rows.forEach(row -> byTable.get(row.pair()).add(row.values())));
        for (int pair = 0; pair < tables.size(); pair++) {
            if (!byTable.get(pair).isEmpty()) {
                dialect.insert(connection, tables.get(pair), byTable.get(pair));
            }
        }
    }

    /** Deletes the rows of the documents that have these keys in the source. */
    public void deleteDocuments(List<Object> keys) throws SQLException {
        List<Column> columns = documentKey(mapping, 0);
        delete(keys.stream().flatMap(key -> targetKey(key, columns)).toList());
    }

    /** The target's key for a document, or nothing if the target cannot hold that key and so has no such rows. */
    private Stream<List<Object>> targetKey(Object key, List<Column> columns) {
        try {
            List<Object> values = flattener.targetKey(key);
            IntStream.range(0, values.size()).forEach(i -> dialect.parameter(values.get(i), columns.get(i)));
            return Stream.of(values);
        } catch (RejectedRow e) {
            return Stream.empty();
        }
    }

    /** Deletes the rows of the documents that have these values in the target's primary key. */
    public void delete(List<List<Object>> keys) throws SQLException {
        for (int pair = tables.size() - 1; pair >= 0 && !keys.isEmpty(); pair--) {
            Table table = tables.get(pair);
            List<Column> columns = documentKey(mapping, pair);
            List<@Nullable Object[]> parameters = new ArrayList<>();
            for (List<Object> key : keys) {
                parameters.add(IntStream.range(0, key.size())
                        .mapToObj(i -> dialect.parameter(key.get(i), columns.get(i)))
                        .toArray());
            }
            String condition = columns.stream()
                    .map(column -> dialect.quote(column.name()) + " = " + dialect.marker(column))
                    .collect(Collectors.joining(" AND "));
            Queries.batch(connection, "DELETE FROM " + dialect.quote(table.name()) + " WHERE " + condition, parameters);
        }
    }

    /** The columns that tell which document a target row came from. */
    public static List<Column> documentKey(Mapping mapping, int pair) {
        Table table = mapping.pairs().get(pair).target();
        return pair == 0
                ? table.primaryKey().stream().map(table::column).toList()
                : List.of(table.columns().get(0));
    }

    @Override
    public void count(List<Row> item, long[] written) {
        for (Row row : item) {
            written[row.pair()]++;
        }
    }

    @Override
    public void checkpoint(Checkpoint checkpoint) throws SQLException {
        EntryTable.advance(connection, dialect, mapping.target().name(), stored, checkpoint);
        commit();
        stored = checkpoint;
    }

    public void commit() throws SQLException {
        connection.commit();
    }

    @Override
    public void close() throws SQLException {
        try (connection) {
            connection.rollback();
        }
    }
}
