package org.rethinksql.internal.catalog.ddl;

import com.rethinkdb.gen.proto.TermType;
import java.nio.charset.StandardCharsets;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.catalog.IndexKeys;
import org.rethinksql.internal.catalog.Sampler;
import org.rethinksql.internal.catalog.ShortPrefixes;
import org.rethinksql.internal.define.DefinitionTerms;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.schema.ColumnSchema;
import org.rethinksql.internal.schema.Constraint;
import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.schema.UniqueRemainder;
import org.rethinksql.internal.value.Casts;
import org.rethinksql.internal.value.CollatedText;
import org.rethinksql.internal.value.JsonText;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.LongKeys;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.value.Storage;
import org.rethinksql.internal.value.Values;

/** Checks that a table's rows, as ALTER TABLE would leave them, satisfy the new types and constraints. */
final class RowChecker {
    private final DdlContext context;
    private final TableSchema table;
    private final List<ColumnSchema> columns;
    private final List<Consumer<Map<String, @Nullable Object>>> rules = new ArrayList<>();
    private final List<Runnable> atEnd = new ArrayList<>();

    RowChecker(DdlContext context, TableDefinitionBuilder builder, boolean newKey) {
        this.context = context;
        this.table = builder.schema();
        this.columns = builder.columns.stream()
                .filter(column -> column.unchecked)
                .map(TableDefinitionBuilder.Column::schema)
                .toList();
        if ((newKey || changesCollation(table.primaryKey())) && builder.keyName != null) {
            unique(builder.keyName, table.primaryKey());
        }
        for (Constraint constraint : builder.constraints) {
            if (!builder.needsCheck(constraint) && !changesCollation(builder.columnsOf(constraint))) {
                continue;
            }
            if (constraint instanceof Constraint.Unique unique) {
                unique(unique.name(), unique.columns());
                Constraint.ExpressionIndex remainder = UniqueRemainder.of(table, unique);
                if (remainder != null) {
                    unique(unique, remainder, unique.columns());
                }
            } else if (constraint instanceof Constraint.ExpressionIndex index && index.unique()) {
                unique(index, index, builder.columnsOf(index));
            } else if (constraint instanceof Constraint.Check check) {
                condition(check, builder.columnsOf(check));
            } else if (constraint instanceof Constraint.ForeignKey key && context.checksForeignKeys()) {
                reference(key);
            }
        }
    }

    /** Whether values that were distinct may now be equal, or the reverse. */
    private boolean changesCollation(List<String> names) {
        return columns.stream().anyMatch(column -> column.type().collation() != null && names.contains(column.name()));
    }

    /** Checks the stored rows as they are. */
    void checkTable() {
        if (columns.isEmpty() && rules.isEmpty()) {
            return;
        }
        Term rows = DefinitionTerms.table(table.name());
        if (rules.isEmpty() && columns.size() == 1 && columns.get(0).nullable()) {
            rows = rows.call(TermType.HAS_FIELDS, columns.get(0).name());
        }

        new Sampler(context.client()).documents(rows).drain(this::check);
        finish();
    }

    void check(Map<String, @Nullable Object> stored) {
        Map<String, @Nullable Object> document = LongKeys.whole(stored);
        for (ColumnSchema column : columns) {
            Object datum = document.get(column.name());
            if (datum == null && !column.nullable()) {
                throw new SqlError(
                        SqlState.NOT_NULL_VIOLATION,
                        "Column \"" + column.name() + "\" of " + table.name()
                                + " cannot be NOT NULL: it is NULL in a row");
            }
            try {
                Object value = Storage.decode(datum, column.type());
                if (value != null) {
                    SqlType loose = column.type().unconstrained();
                    Casts.cast(value, loose, column.type(), Casts.Mode.ASSIGNMENT, ZoneOffset.UTC);
                }
            } catch (SqlError e) {
                throw inColumn(table.name(), column.name(), e);
            }
        }
        rules.forEach(rule -> rule.accept(document));
    }

    static SqlError inColumn(TableName table, String column, SqlError e) {
        return new SqlError(e.state(), e.reason() + ", in column \"" + column + "\" of " + table, e).at(e.position());
    }

    /** Makes the checks that need every row. */
    void finish() {
        atEnd.forEach(Runnable::run);
    }

    private void unique(Constraint declaration, Constraint.ExpressionIndex index, List<String> read) {
        ShortPrefixes shortPrefixes = new ShortPrefixes(table, declaration);
        rules.add(document -> shortPrefixes.check(null, document));
        var key = IndexKeys.of(index, shortPrefixes, sql -> context.sql().expression(table, sql));
        unique(index.name(), document -> digest(key.apply(document)), read);
    }

    private void unique(String name, List<String> keyColumns) {
        List<ColumnSchema> like = Lists.map(keyColumns, table::column);
        unique(name, document -> digest(document, keyColumns, like), keyColumns);
    }

    private void unique(
            String name, Function<Map<String, @Nullable Object>, @Nullable UUID> digest, List<String> keyColumns) {
        Set<UUID> seen = new HashSet<>();
        rules.add(document -> {
            UUID key = digest.apply(document);
            if (key != null && !seen.add(key)) {
                throw violation(SqlState.UNIQUE_VIOLATION, name, "several rows have " + show(document, keyColumns));
            }
        });
    }

    private void condition(Constraint.Check check, List<String> read) {
        var condition = context.sql().expression(table, check.condition());
        rules.add(document -> {
            if (Boolean.FALSE.equals(condition.apply(document).value())) {
                throw violation(SqlState.CHECK_VIOLATION, check.name(), "a row has " + show(document, read));
            }
        });
    }

    private void reference(Constraint.ForeignKey key) {
        Map<UUID, String> wanted = new LinkedHashMap<>();
        Set<UUID> ownKeys = new HashSet<>();
        boolean toItself = key.parent().equals(table.name());
        List<ColumnSchema> like =
                Lists.map(key.parentColumns(), (toItself ? table : context.schema(key.parent()))::column);
        rules.add(document -> {
            UUID reference = digest(document, key.columns(), like);
            if (reference != null) {
                wanted.computeIfAbsent(reference, any -> show(document, key.columns()));
            }
            if (toItself) {
                ownKeys.add(digest(document, key.parentColumns(), like));
            }
        });
        atEnd.add(() -> {
            wanted.keySet().removeAll(ownKeys);
            if (!toItself && !wanted.isEmpty()) {
                Term parents = DefinitionTerms.table(key.parent())
                        .call(
                                TermType.PLUCK,
                                Lists.concat(key.parentColumns(), List.of(LongKeys.FIELD))
                                        .toArray());
                new Sampler(context.client())
                        .documents(parents)
                        .drain(parent -> wanted.remove(digest(LongKeys.whole(parent), key.parentColumns(), like)));
            }
            if (!wanted.isEmpty()) {
                String orphan = wanted.values().iterator().next();
                throw violation(
                        SqlState.FOREIGN_KEY_VIOLATION,
                        key.name(),
                        "a row has " + orphan + ", which is not in " + key.parent());
            }
        });
    }

    /** A 16-byte hash of a key's values, which saves memory. Null if one of the values is NULL. They compare as the columns {@code like} do. */
    private static @Nullable UUID digest(
            Map<String, @Nullable Object> document, List<String> keyColumns, List<ColumnSchema> like) {
        List<Object> values = new ArrayList<>();
        for (String column : keyColumns) {
            Object datum = document.get(column);
            if (datum == null) {
                return null;
            }
            values.add(CollatedText.of(datum, like.get(values.size()).type().collation()));
        }
        return digest(values);
    }

    private static @Nullable UUID digest(@Nullable List<Object> datums) {
        if (datums == null) {
            return null;
        }
        List<Object> values = Lists.map(
                datums,
                datum -> datum instanceof OffsetDateTime time
                        ? time.withOffsetSameInstant(ZoneOffset.UTC)
                        : (datum instanceof CollatedText ? datum.toString() : datum));
        return UUID.nameUUIDFromBytes(JsonText.write(values).getBytes(StandardCharsets.UTF_8));
    }

    private static String show(Map<String, @Nullable Object> document, List<String> shown) {
        String values = shown.stream()
                .map(document::get)
                .map(datum -> datum == null ? "NULL" : Values.excerpt(datum))
                .collect(Collectors.joining(", "));
        return "(" + String.join(", ", shown) + ") = (" + values + ")";
    }

    private SqlError violation(SqlState state, String constraint, String finding) {
        return new SqlError(state, "The rows of " + table.name() + " break \"" + constraint + "\": " + finding);
    }
}
