package org.rethinksql.internal.migration.relational;

import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.migration.convert.Row;
import org.rethinksql.internal.migration.dialect.Ddl;
import org.rethinksql.internal.migration.dialect.Dialect;
import org.rethinksql.internal.migration.message.Failure;
import org.rethinksql.internal.migration.model.Column;
import org.rethinksql.internal.migration.model.Mapping;
import org.rethinksql.internal.migration.model.Table;
import org.rethinksql.internal.migration.store.Database;
import org.rethinksql.internal.migration.store.Source;

/** A table's rows, each with the rows that are embedded in it. */
final class RowRecords implements Source.Records {
    private final Dialect dialect;
    private final Table table;
    private final RowStream stream;
    private final List<Embedded> embedded = new ArrayList<>();
    private final int[] key;
    /** A read resumes only after an integer key. A collation or a conversion could change the order of other keys. */
    private final boolean resumable;

    private @Nullable Object lastKey;

    RowRecords(Database database, Mapping mapping, @Nullable String position) throws SQLException {
        dialect = database.dialect();
        table = mapping.source();
        key = table.primaryKey().stream().mapToInt(table.columnNames()::indexOf).toArray();
        boolean embeds = mapping.pairs().size() > 1;
        resumable = !embeds
                && key.length == 1
                && table.columns().get(key[0]).kind().isInteger()
                && (!table.columns().get(key[0]).nullable()
                        || table.columns().get(key[0]).nextValue() != null);
        lastKey = position;
        List<String> conditions = new ArrayList<>();
        if (mapping.where() != null) {
            conditions.add("(" + mapping.where() + "\n)");
        }
        if (position != null) {
            conditions.add(dialect.quote(table.primaryKey()) + " > " + Long.parseLong(position));
        }
        stream = new RowStream(
                database.borrow(),
                "SELECT " + RowStream.selectList(dialect, "", table.columns()) + " FROM " + dialect.quote(table.name())
                        + (conditions.isEmpty() ? "" : " WHERE " + String.join(" AND ", conditions))
                        + (resumable || embeds ? " ORDER BY " + keyOf(table, dialect.quote(table.name()) + ".") : ""));
        for (int pair = 1; pair < mapping.pairs().size(); pair++) {
            embedded.add(new Embedded(database, mapping, pair));
        }
    }

    private String keyOf(Table of, String prefix) {
        return of.primaryKey().stream()
                .map(name -> prefix + dialect.quote(name))
                .collect(Collectors.joining(", "));
    }

    @Override
    public @Nullable Object next() throws SQLException {
        @Nullable Object[] values = stream.values(dialect, table.columns());
        if (values == null) {
            if (embedded.stream().anyMatch(rows -> rows.waiting != null)) {
                throw new Failure(table.name() + " changed while it was read, so its embedded rows no longer line up");
            }
            return null;
        }
        lastKey = resumable ? values[key[0]] : null;
        List<Row> rows = new ArrayList<>(1);
        rows.add(new Row(0, values));
        for (Embedded children : embedded) {
            children.addChildrenOf(values, rows);
        }
        return rows;
    }

    @Override
    public @Nullable String position() {
        return lastKey == null ? null : lastKey.toString();
    }

    @Override
    public void close() throws SQLException {
        try (stream) {
            for (Embedded children : embedded) {
                children.rows.close();
            }
        }
    }

    /** A child table's rows, each followed by its parent's key, in the order of the parents. */
    private final class Embedded {
        private final int pair;
        private final int width;
        private final List<Column> columns;
        private final RowStream rows;
        private @Nullable Object @Nullable [] waiting;

        Embedded(Database database, Mapping mapping, int pair) throws SQLException {
            this.pair = pair;
            Table child = mapping.pairs().get(pair).source();
            List<Column> parentKey =
                    table.primaryKey().stream().map(table::column).toList();
            width = child.columns().size();
            columns =
                    Stream.concat(child.columns().stream(), parentKey.stream()).toList();
            rows = new RowStream(
                    database.connect(),
                    "SELECT " + RowStream.selectList(dialect, "c.", child.columns()) + ", "
                            + RowStream.selectList(dialect, "p.", parentKey) + " FROM " + dialect.quote(child.name())
                            + " c JOIN " + dialect.quote(table.name()) + " p ON "
                            + new Ddl(dialect)
                                    .join(Objects.requireNonNull(
                                            mapping.pairs().get(pair).via()))
                            + " ORDER BY " + keyOf(table, "p.")
                            + (child.primaryKey().isEmpty() ? "" : ", " + keyOf(child, "c.")));
            waiting = rows.values(dialect, columns);
        }

        void addChildrenOf(@Nullable Object[] parent, List<Row> into) throws SQLException {
            for (; waiting != null && belongsTo(waiting, parent); waiting = rows.values(dialect, columns)) {
                into.add(new Row(pair, Arrays.copyOf(waiting, width)));
            }
        }

        private boolean belongsTo(@Nullable Object[] child, @Nullable Object[] parent) {
            return IntStream.range(0, key.length).allMatch(i -> Objects.equals(child[width + i], parent[key[i]]));
        }
    }
}
