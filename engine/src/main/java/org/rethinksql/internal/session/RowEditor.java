package org.rethinksql.internal.session;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.schema.ColumnSchema;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.schema.ResultColumn;
import org.rethinksql.internal.schema.StoredSql;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.syntax.Query;
import org.rethinksql.internal.syntax.Source;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.Mixed;
import org.rethinksql.internal.value.SqlMode;
import org.rethinksql.internal.value.TypedValue;

/** Changes and rereads single rows of a query's result, which it finds by their primary key. Columns count from 0. */
public final class RowEditor {
    private final Session session;
    private final TableSchema table;
    private final List<ResultColumn> columns;

    /** The result's columns that come from the table unchanged, and those of them that are its key. */
    private final List<Integer> stored;

    private final List<Integer> key;

    /** Throws with the reason if the query's rows are not those of one table, or do not have its key. */
    public RowEditor(Session session, PreparedCommand query, List<ResultColumn> columns) {
        this.session = session;
        this.columns = columns;
        this.stored = IntStream.range(0, columns.size())
                .filter(i -> columns.get(i).source() != null)
                .boxed()
                .toList();
        TableSchema source =
                stored.isEmpty() ? null : columns.get(stored.get(0)).table();
        if (source == null || !source.isStored() || !readsOneTable(query)) {
            throw refused(
                    "its rows are not those of one table. A join, a view, DISTINCT and GROUP BY do not give such rows");
        } else if (source.primaryKey().isEmpty()) {
            throw refused("table " + source.name() + " has no primary key");
        }
        this.table = source;
        this.key = source.primaryKey().stream()
                .map(name -> stored.stream()
                        .filter(i -> source(i).name().equals(name))
                        .findFirst()
                        .orElseThrow(() -> refused("it lacks the primary key's column " + Name.quote(name))))
                .toList();
    }

    private static SqlError refused(String reason) {
        return new SqlError(SqlState.UNSUPPORTED, reason);
    }

    private static boolean readsOneTable(PreparedCommand command) {
        return command.prepared().statement() instanceof Query query
                && query.with().definitions().isEmpty()
                && query.body() instanceof Query.Select select
                && select.from() instanceof Source.Table
                && select.distinctOn() == null
                && select.groupBy() == null;
    }

    private ColumnSchema source(int column) {
        ColumnSchema source = columns.get(column).source();
        if (source == null) {
            throw new SqlError(
                    SqlState.UNSUPPORTED,
                    "Column " + Name.quote(columns.get(column).label())
                            + " is computed by the query, and cannot be changed");
        }
        return source;
    }

    /** Returns the row as it is stored afterwards. */
    public @Nullable Object[] update(
            @Nullable Object[] row, Map<Integer, TypedValue> values, ExecutionOptions options) {
        String sql = "UPDATE " + tableName() + " SET " + names(values.keySet(), " = ?", ", ") + where() + returning();
        return run(sql, Lists.concat(List.copyOf(values.values()), keyOf(row)), row, options);
    }

    /** Returns the row as it is stored, with its defaults and generated values. */
    public @Nullable Object[] insert(Map<Integer, TypedValue> values, ExecutionOptions options) {
        String row = values.isEmpty()
                ? " DEFAULT VALUES"
                : " (" + names(values.keySet(), "", ", ") + ") VALUES ("
                        + String.join(", ", Collections.nCopies(values.size(), "?")) + ")";
        return run(
                "INSERT INTO " + tableName() + row + returning(),
                List.copyOf(values.values()),
                new Object[columns.size()],
                options);
    }

    public void delete(@Nullable Object[] row, ExecutionOptions options) {
        run("DELETE FROM " + tableName() + where() + returning(), keyOf(row), row, options);
    }

    /** Returns the row as it is stored now. Columns that the query computed keep their values. */
    public @Nullable Object[] reread(@Nullable Object[] row, ExecutionOptions options) {
        return run("SELECT " + names(stored, "", ", ") + " FROM " + tableName() + where(), keyOf(row), row, options);
    }

    private @Nullable Object[] run(
            String sql, List<TypedValue> parameters, @Nullable Object[] before, ExecutionOptions options) {
        try (Execution execution = session.newExecution(options)) {
            List<@Nullable Object[]> found =
                    execution.execute(session.prepare(sql), parameters).fetch(2);
            if (found.isEmpty()) {
                throw new SqlError(SqlState.INVALID_CURSOR_STATE, "The row is no longer in table " + table.name());
            }
            @Nullable Object[] after = before.clone();
            for (int i = 0; i < stored.size(); i++) {
                after[stored.get(i)] = found.get(0)[i];
            }
            return after;
        }
    }

    private List<TypedValue> keyOf(@Nullable Object[] row) {
        List<TypedValue> values = new ArrayList<>();
        for (int column : key) {
            Object value = Objects.requireNonNull(row[column]);
            values.add(new TypedValue(value, table.isDeclared() ? source(column).type() : Mixed.storedType(value)));
        }
        return comparesLoosely() ? Lists.concat(values, values) : values;
    }

    private String tableName() {
        return quote(table.name().database()) + "." + quote(table.name().name());
    }

    private String quote(String name) {
        return StoredSql.quoted(name, session.settings().mode());
    }

    private String where() {
        String equal = " WHERE " + names(key, " = ?", " AND ");
        return comparesLoosely() ? equal + " AND JSON_ARRAY(" + names(key, "", ", ") + ") = JSON_ARRAY(?)" : equal;
    }

    /** MySQL takes the keys 'a', 'A' and 0 of an inferred table for equal. As JSON, they differ. */
    private boolean comparesLoosely() {
        return !table.isDeclared() && session.settings().mode().has(SqlMode.Choice.MYSQL_EXPRESSIONS);
    }

    private String returning() {
        return " RETURNING " + names(stored, "", ", ");
    }

    private String names(Collection<Integer> wanted, String suffix, String separator) {
        return wanted.stream()
                .map(column -> quote(source(column).name()) + suffix)
                .collect(Collectors.joining(separator));
    }
}
