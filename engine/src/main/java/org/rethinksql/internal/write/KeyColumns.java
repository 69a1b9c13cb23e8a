package org.rethinksql.internal.write;

import com.rethinkdb.gen.proto.TermType;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.error.Violation;
import org.rethinksql.internal.schema.CollatedIndex;
import org.rethinksql.internal.schema.ColumnSchema;
import org.rethinksql.internal.schema.IndexSchema;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.value.CollatedText;
import org.rethinksql.internal.value.Collation;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.LongKeys;
import org.rethinksql.internal.value.Storage;

/** The columns of a primary, unique or foreign key. A <em>value</em> is the list of their canonical datums, in which text that has a collation is a {@link CollatedText}. */
sealed class KeyColumns permits ExpressionKey {
    /** Beyond this many values, a filter without an index costs more than sending every row. */
    private static final int MOST_FILTER_VALUES = 50;

    private final TableSchema table;
    private final List<String> names;
    private final List<ColumnSchema> columns;

    private final List<@Nullable Collation> collations = new ArrayList<>();

    KeyColumns(TableSchema table, List<String> names) {
        this(table, names, Lists.map(names, table::column));
    }

    /** Columns that are compared as those of another key are. */
    private KeyColumns(TableSchema table, List<String> names, List<ColumnSchema> like) {
        this.table = table;
        this.names = names;
        this.columns = names.stream().map(table::column).toList();
        like.forEach(column -> collations.add(column.type().collation()));
    }

    /** The columns of a foreign key to this one. They are compared under this key's collations. */
    KeyColumns referredBy(TableSchema child, List<String> childColumns) {
        return new KeyColumns(child, childColumns, columns);
    }

    /** Whether rows with different datums can have the same value. */
    boolean isCollated() {
        return collations.stream().anyMatch(Objects::nonNull);
    }

    /** Whether a change alters the datums, if only in a way that the collation ignores. */
    boolean isRewrittenBy(Change change) {
        return columns.stream()
                .anyMatch(column -> !Datums.same(
                        Storage.read(change.before(), column.path()), Storage.read(change.after(), column.path())));
    }

    static KeyColumns primary(TableSchema table) {
        return new KeyColumns(table, table.primaryKey());
    }

    TableSchema table() {
        return table;
    }

    List<String> names() {
        return names;
    }

    List<ColumnSchema> columns() {
        return columns;
    }

    /** Null if there is no row or any column is NULL, since such a value equals no other. */
    @Nullable
    List<Object> valueIn(@Nullable Map<String, @Nullable Object> document) {
        List<Object> value = new ArrayList<>(columns.size());
        for (ColumnSchema column : columns) {
            Object datum = Storage.read(document, column.path());
            if (datum == null) {
                return null;
            }
            value.add(CollatedText.of(Datums.canonical(datum), collations.get(value.size())));
        }
        return value;
    }

    /** The values that rows have after these changes and did not have before. */
    Set<List<Object>> addedValues(Collection<Change> changes) {
        return difference(changes, Change::after, Change::before);
    }

    Set<List<Object>> removedValues(Collection<Change> changes) {
        return difference(changes, Change::before, Change::after);
    }

    private Set<List<Object>> difference(
            Collection<Change> changes,
            Function<Change, @Nullable Map<String, @Nullable Object>> present,
            Function<Change, @Nullable Map<String, @Nullable Object>> absent) {
        Set<List<Object>> values = new LinkedHashSet<>();
        for (Change change : changes) {
            List<Object> value = valueIn(present.apply(change));
            if (value != null && !value.equals(valueIn(absent.apply(change)))) {
                values.add(value);
            }
        }
        return values;
    }

    /** An index lookup of the documents with any of these values, or null if no index covers the columns. */
    @Nullable
    Term select(List<List<Object>> values) {
        if (isCollated()) {
            return selectCollated(values);
        } else if (hasExactly(table.primaryKey())) {
            List<Object> keys = inOrderOf(table.primaryKey(), values, true);
            keys.replaceAll(key -> table.isDeclared() ? LongKeys.stored(key) : key);
            keys.removeIf(key -> !LongKeys.isShort(key));
            return WriteQueries.getAll(table.name(), Reql.expr(keys));
        }
        List<List<String>> paths = columns.stream().map(ColumnSchema::path).toList();
        for (IndexSchema index : table.indexes()) {
            if (index.usable() && !index.multi() && Set.copyOf(index.paths()).equals(Set.copyOf(paths))) {
                List<String> order = index.paths().stream()
                        .map(path -> names.get(paths.indexOf(path)))
                        .toList();
                return WriteQueries.getAll(
                                table.name(),
                                Reql.expr(inOrderOf(order, Lists.map(values, this::asStored), !index.compound())))
                        .with("index", index.name());
            }
        }
        return null;
    }

    /** An index on the primary key's one column has a long key as its hash. */
    private List<Object> asStored(List<Object> value) {
        return IntStream.range(0, value.size())
                .mapToObj(i -> table.isDeclared() && columns.get(i).name().equals(table.keyField())
                        ? LongKeys.stored(value.get(i))
                        : value.get(i))
                .toList();
    }

    /** It may find other documents too. */
    private @Nullable Term selectCollated(List<List<Object>> values) {
        for (CollatedIndex index : CollatedIndex.readyIn(table)) {
            List<Integer> order = Lists.map(index.columns(), column -> names.indexOf(column.name()));
            if (order.size() == names.size() && order.stream().allMatch(i -> i >= 0 && isServedByIndex(i))) {
                Set<Object> keys = new LinkedHashSet<>();
                values.forEach(value -> keys.add(IntStream.range(0, order.size())
                        .mapToObj(i -> index.part(i, value.get(order.get(i))))
                        .toList()));
                keys.add(CollatedIndex.UNFOLDED);
                return WriteQueries.getAll(table.name(), Reql.expr(List.copyOf(keys)))
                        .with("index", index.name());
            }
        }
        return null;
    }

    private boolean isServedByIndex(int position) {
        return CollatedIndex.serves(columns.get(position), collations.get(position));
    }

    private List<Object> inOrderOf(List<String> order, List<List<Object>> values, boolean bareIfSingle) {
        List<Object> keys = new ArrayList<>(values.size());
        for (List<Object> value : values) {
            keys.add(
                    bareIfSingle && order.size() == 1
                            ? value.get(0)
                            : order.stream().map(names::indexOf).map(value::get).toList());
        }
        return keys;
    }

    /** The documents that may have one of these values, where no index covers the columns. */
    Term scan(Set<List<Object>> values) {
        if (isCollated() || table.hasLongKeys()) {
            return WriteQueries.table(table.name());
        }
        Term wanted = Reql.func("row", row -> Reql.expr(List.copyOf(values)).call(TermType.CONTAINS, valueOf(row)));
        Term rows = WriteQueries.table(table.name());
        return values.size() > MOST_FILTER_VALUES ? rows : rows.call(TermType.FILTER, wanted);
    }

    /** A row's value, computed on the server. */
    private Term valueOf(Term row) {
        List<Term> parts = new ArrayList<>();
        for (ColumnSchema column : columns) {
            Term part = row;
            for (String field : column.path()) {
                part = part.field(field);
            }
            parts.add(part);
        }
        return Reql.array(parts);
    }

    boolean hasExactly(List<String> columnNames) {
        return columnNames.size() == names.size() && columnNames.containsAll(names);
    }

    /** As PostgreSQL shows a key: {@code (a, b)=(1, x)}. */
    String show(List<?> value) {
        return "(" + String.join(", ", names) + ")=(" + String.join(", ", shown(value)) + ")";
    }

    List<String> shown(List<?> value) {
        List<String> shown = new ArrayList<>();
        for (int i = 0; i < columns.size(); i++) {
            Object datum = value.get(i) instanceof CollatedText collated ? collated.text() : value.get(i);
            shown.add(Datums.show(
                    table.isDeclared() ? Storage.decode(datum, columns.get(i).type()) : datum));
        }
        return shown;
    }

    /** A null {@code constraint} means the primary key. */
    SqlError duplicateIn(@Nullable String constraint, List<Object> value) {
        String what = constraint == null ? "the primary key" : "unique constraint " + Name.quote(constraint);
        return new SqlError(
                        SqlState.UNIQUE_VIOLATION,
                        "Duplicate key " + show(value) + " violates " + what + " of table " + table.name())
                .about(Violation.ofKey(table.name().database(), table.name().name(), constraint, names, shown(value)));
    }

    static SqlError duplicatePrimary(TableSchema table, Map<String, @Nullable Object> document) {
        KeyColumns key = primary(table);
        return key.duplicateIn(null, Objects.requireNonNull(key.valueIn(document)));
    }

    @Override
    public final boolean equals(@Nullable Object other) {
        return other instanceof KeyColumns key
                && table.name().equals(key.table.name())
                && names().equals(key.names())
                && collations.equals(key.collations);
    }

    @Override
    public final int hashCode() {
        return 31 * table.name().hashCode() + names().hashCode();
    }
}
