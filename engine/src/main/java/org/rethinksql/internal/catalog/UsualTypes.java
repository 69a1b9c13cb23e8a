package org.rethinksql.internal.catalog;

import com.rethinkdb.gen.proto.TermType;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.config.Settings;
import org.rethinksql.internal.define.DefinitionTerms;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.schema.ColumnSchema;
import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.Mixed;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.wire.ReqlClient;

/**
 * Finds the type that a quoted literal takes when it is written to a field of an inferred table.
 *
 * <p>That must not depend on the sample, and reading the whole table for each statement would be too slow. So it is the
 * type in a fixed choice of documents, which are read each time.
 */
final class UsualTypes {
    private static final int DOCUMENTS = 50;

    /** A search that takes longer than this is not repeated until ten times as long has passed. */
    private static final long SLOW_NANOS = TimeUnit.MILLISECONDS.toNanos(250);

    private static final int COST_FACTOR = 10;

    private record Field(TableName table, String column) {}

    private record Found(SqlType type, long validUntil) {}

    private final Sampler sampler;
    private final Snapshots snapshots;
    private final long recentNanos;
    private final Map<Field, Found> recent = new HashMap<>();
    private final Map<Field, Found> slowSearches = new HashMap<>();

    UsualTypes(ReqlClient client, Snapshots snapshots, Settings settings) {
        this.recentNanos = settings.schemaCacheSeconds() == 0 ? 0 : Snapshots.LIFETIME.toNanos();
        this.sampler = new Sampler(client);
        this.snapshots = snapshots;
    }

    /** The one type of the field's values in the first and last documents by key, or else in the first that have one. */
    SqlType of(TableSchema table, ColumnSchema column) {
        TableName root = Sampler.rootOf(table);
        if (root.database().equals(DatabaseNames.SYSTEM)) {
            // System tables cannot be read in index order, and their fields have fixed types.
            return column.type();
        }
        String key = snapshots.stored(root).keyField();
        Term all = DefinitionTerms.table(root).call(TermType.ORDER_BY);
        Term ascending = all.with("index", key);
        Term descending = all.with("index", Reql.op(TermType.DESC, key));
        Term ends = ascending
                .call(TermType.LIMIT, DOCUMENTS)
                .call(TermType.UNION, descending.call(TermType.LIMIT, DOCUMENTS));
        SqlType type = typeIn(ends, table, column);
        return type != null ? type : search(ascending, table, column);
    }

    /** The same type, if it was found within the time for which names and indexes are cached. */
    SqlType recent(TableSchema table, ColumnSchema column) {
        Field field = new Field(table.name(), column.name());
        Found known = recent.get(field);
        if (known == null || known.validUntil() - System.nanoTime() < 0) {
            known = new Found(of(table, column), System.nanoTime() + recentNanos);
            recent.put(field, known);
        }
        return known.type();
    }

    /** Call this after a write. */
    void forgetRecent() {
        recent.clear();
    }

    private SqlType search(Term ascending, TableSchema table, ColumnSchema column) {
        Field field = new Field(table.name(), column.name());
        long start = System.nanoTime();
        slowSearches.values().removeIf(found -> found.validUntil() - start < 0);
        Found known = slowSearches.get(field);
        if (known != null) {
            return known.type();
        }
        Term hasValue = Reql.func(
                "document",
                document -> Sampler.anyRow(document, Sampler.arrays(table), row -> hasValue(row, column.path())));
        Term holding = ascending
                .call(TermType.HAS_FIELDS, Sampler.topField(table, column))
                .call(TermType.FILTER, hasValue)
                .call(TermType.LIMIT, DOCUMENTS);
        SqlType type = Objects.requireNonNullElse(typeIn(holding, table, column), SqlType.MIXED);
        long took = System.nanoTime() - start;
        if (took > SLOW_NANOS) {
            slowSearches.put(field, new Found(type, start + COST_FACTOR * took));
        }
        return type;
    }

    private static Term hasValue(Term value, List<String> path) {
        return path.isEmpty()
                ? value.ne(null)
                : value.let(
                        "object",
                        object -> Sampler.is(object, "OBJECT")
                                .call(
                                        TermType.AND,
                                        hasValue(
                                                object.field(path.get(0)).orElse(null), path.subList(1, path.size()))));
    }

    /** The type of the field's values in these documents: MIXED if they differ, and null if there are none. */
    private @Nullable SqlType typeIn(Term documents, TableSchema table, ColumnSchema column) {
        List<Map<String, @Nullable Object>> read = sampler.documents(
                        documents.call(TermType.PLUCK, Sampler.topField(table, column)))
                .toList();
        List<Object> values = Sampler.values(read, table, column).toList();
        if (!values.isEmpty() && values.stream().allMatch(List.class::isInstance)) {
            SqlType element = typeOf(values.stream().flatMap(UsualTypes::elements));
            Kind kind = element == null || element.kind() == Kind.MIXED ? Kind.VARCHAR : element.kind();
            return SqlType.arrayOf(kind == Kind.WHOLE ? SqlType.DECIMAL : SqlType.of(kind));
        }
        return typeOf(values.stream());
    }

    private static Stream<Object> elements(@Nullable Object value) {
        return value instanceof List<?> items ? items.stream().flatMap(UsualTypes::elements) : Stream.ofNullable(value);
    }

    private static @Nullable SqlType typeOf(Stream<Object> values) {
        List<Kind> kinds = values.map(Mixed::kindOf).distinct().toList();

        if (kinds.isEmpty()) {
            return null;
        }
        return kinds.size() == 1 ? SqlType.of(kinds.get(0)) : SqlType.MIXED;
    }
}
