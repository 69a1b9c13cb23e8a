package org.rethinksql.internal.write;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.error.Violation;
import org.rethinksql.internal.schema.ColumnSchema;
import org.rethinksql.internal.schema.Constraint;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.schema.StoredSql;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.value.CastSettings;
import org.rethinksql.internal.value.Casts;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.Mixed;
import org.rethinksql.internal.value.MySqlType;
import org.rethinksql.internal.value.SqlMode;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.value.Storage;
import org.rethinksql.internal.value.TypedValue;

/**
 * Builds the documents that one statement writes to one table. It applies defaults, identities and casts, and checks
 * the single-row constraints: types, NOT NULL and CHECK.
 */
final class Documents {
    static final TypedValue NULL = new TypedValue(null, SqlType.UNKNOWN);

    private final TableSchema table;
    private final TableWriter.Expressions expressions;
    private final Sequences sequences;
    private final PrimaryKeys keys;
    private final Supplier<CastSettings> casts;

    /** Whether 0 asks an identity column for its next value, as in MySQL. */
    private final boolean numbersZero;

    private final List<ColumnSchema> computed;
    private final List<ColumnSchema> stamped;
    private final List<ColumnSchema> keyColumns;
    private final Map<StoredSql, Function<Map<String, @Nullable Object>, TypedValue>> compiled = new HashMap<>();
    private final Map<String, List<Long>> givenIdentities = new HashMap<>();

    Documents(
            TableSchema table,
            TableWriter.Expressions expressions,
            Sequences sequences,
            PrimaryKeys keys,
            Supplier<CastSettings> casts,
            boolean numbersZero) {
        this.numbersZero = numbersZero;
        this.keys = keys;
        this.computed =
                table.columns().stream().filter(ColumnSchema::isComputed).toList();
        this.stamped = Lists.filter(table.columns(), column -> column.onUpdate() != null);
        this.table = table;
        this.expressions = expressions;
        this.sequences = sequences;
        this.casts = casts;
        this.keyColumns = KeyColumns.primary(table).columns();
    }

    /** Builds new documents. Their identity values are drawn in blocks, to save round trips. */
    List<Map<String, @Nullable Object>> create(List<Map<ColumnSchema, TypedValue>> rows) {
        List<Map<String, @Nullable Object>> documents = new ArrayList<>(rows.size());
        for (Map<ColumnSchema, TypedValue> values : rows) {
            Map<String, @Nullable Object> document = new LinkedHashMap<>();
            assign(document, values);
            for (ColumnSchema column : values.keySet()) {
                if (numbersZero
                        && column.sequence() != null
                        && Double.valueOf(0).equals(Storage.read(document, column.path()))) {
                    set(document, column, null);
                }
                checkGiven(column, document);
            }
            if (table.isDeclared() && values.size() < table.columns().size()) {
                fillDefaults(document);
            }
            documents.add(document);
        }
        for (ColumnSchema column : table.columns()) {
            if (column.sequence() != null) {
                number(documents, column, column.sequence());
            }
        }
        for (Map<String, @Nullable Object> document : documents) {
            boolean generatesKey = !table.isDeclared() || keyColumns.isEmpty();
            if (generatesKey && document.get(table.keyField()) == null) {
                document.put(
                        table.keyField(),
                        table.isDeclared()
                                ? HiddenKeys.next()
                                : UUID.randomUUID().toString());
            }
            finish(document, table.columns());
        }
        return documents;
    }

    /** Returns an updated copy of a document. Fields that are not assigned stay as they are, undeclared ones too. */
    Map<String, @Nullable Object> update(Map<String, @Nullable Object> before, Map<ColumnSchema, TypedValue> values) {
        return update(before, values, stamped);
    }

    /** The same for the action of a foreign key, which as in MySQL sets no column with ON UPDATE. */
    Map<String, @Nullable Object> cascade(Map<String, @Nullable Object> before, Map<ColumnSchema, TypedValue> values) {
        return update(before, values, List.of());
    }

    private Map<String, @Nullable Object> update(
            Map<String, @Nullable Object> before, Map<ColumnSchema, TypedValue> values, List<ColumnSchema> onUpdate) {
        Map<String, @Nullable Object> document = new LinkedHashMap<>(before);
        assign(document, values);
        for (ColumnSchema column : onUpdate) {
            if (values.keySet().stream().noneMatch(set -> set.name().equals(column.name()))
                    && values.keySet().stream().anyMatch(set -> differs(set, before, document))) {
                set(
                        document,
                        column,
                        encode(column, valueOf(column, Objects.requireNonNull(column.onUpdate()), document)));
            }
        }
        finish(document, values.keySet());
        for (ColumnSchema column : values.keySet()) {
            Object datum = Storage.read(document, column.path());
            boolean changed = !Objects.equals(datum, Storage.read(before, column.path()));
            if (column.generatedAlways() && (changed || column.isComputed() || followsPostgresql())) {
                throw generated(column);
            } else if (column.sequence() != null && changed) {
                noteGiven(column, datum);
            }
        }
        return document;
    }

    private static boolean differs(
            ColumnSchema column, Map<String, @Nullable Object> before, Map<String, @Nullable Object> after) {
        Object old = Storage.read(before, column.path());
        Object now = Storage.read(after, column.path());
        return (old == null || now == null)
                ? (old == null) != (now == null)
                : !Datums.canonical(old).equals(Datums.canonical(now));
    }

    TypedValue defaultOf(ColumnSchema column) {
        StoredSql sql = column.defaultValue();
        return sql == null || column.isComputed() ? NULL : valueOf(column, sql, Map.of());
    }

    /** The value of a column's own expression. A literal is read in the mode in which it was written. */
    private TypedValue valueOf(ColumnSchema column, StoredSql sql, Map<String, @Nullable Object> document) {
        TypedValue typed = evaluate(sql, document);
        CastSettings session = casts.get();
        Object value = typed.value();
        if (value == null
                || (sql.mode() == session.mode()
                        && session.dateOrder() == sql.mode().dateOrder())) {
            return typed;
        }
        CastSettings written =
                new CastSettings(session.zone(), sql.mode(), sql.mode().dateOrder(), session.now());
        return new TypedValue(
                Casts.cast(value, typed.type(), column.type(), Casts.Mode.ASSIGNMENT, written), column.type());
    }

    boolean followsPostgresql() {
        return casts.get().mode().has(SqlMode.Choice.POSTGRESQL_TABLES);
    }

    /** Checks a value that an INSERT gives. In the native mode, NULL asks an identity column for its next value. */
    private void checkGiven(ColumnSchema column, Map<String, @Nullable Object> document) {
        if (column.sequence() == null && !column.generatedAlways()) {
            return;
        }
        boolean given = column.isComputed() || Storage.read(document, column.path()) != null || followsPostgresql();
        if (given && column.generatedAlways()) {
            throw generated(column);
        } else if (given) {
            requireValue(document, column);
        }
    }

    private SqlError generated(ColumnSchema column) {
        return new SqlError(
                SqlState.GENERATED_ALWAYS,
                "Cannot store a value in " + describe(column) + ", which is GENERATED ALWAYS"
                        + (column.isComputed() ? "" : ". INSERT can say OVERRIDING SYSTEM VALUE"));
    }

    /**
     * Moves each sequence past the identity values that the statement gave explicitly, so that it never repeats them.
     */
    void reserveGivenIdentities() {
        givenIdentities.forEach(
                (sequence, values) -> sequences.skip(table.name().database(), sequence, values));
        givenIdentities.clear();
    }

    private void fillDefaults(Map<String, @Nullable Object> document) {
        for (ColumnSchema column : table.columns()) {
            // A stored null is much quicker for the server to filter on than a missing field.
            if (!document.containsKey(column.path().get(0))) {
                set(
                        document,
                        column,
                        column.sequence() != null || column.isComputed() ? null : encode(column, omitted(column)));
            }
        }
    }

    /** The value of a column that an INSERT leaves out. A NOT NULL ENUM has its first label as its default. */
    private TypedValue omitted(ColumnSchema column) {
        if (column.nullable() || column.defaultValue() != null) {
            return defaultOf(column);
        } else if (column.type().declared() instanceof MySqlType type && type.base() == MySqlType.Base.ENUM) {
            return new TypedValue(type.labels().get(0), column.type());
        } else if (casts.get().mode().has(SqlMode.Choice.MYSQL_TABLES)) {
            throw new SqlError(
                            SqlState.NO_DEFAULT,
                            "No value is given for " + describe(column) + ", which is NOT NULL and has no default")
                    .about(Violation.ofNull(
                            table.name().database(), table.name().name(), column.name()));
        }
        return NULL;
    }

    /** Draws identity values for the rows that lack one, in row order, skipping explicit values in earlier rows. */
    private void number(List<Map<String, @Nullable Object>> documents, ColumnSchema column, String sequence) {
        int next = 0;
        while (next < documents.size()) {
            Object given = Storage.read(documents.get(next), column.path());
            if (given != null) {
                noteGiven(column, given);
                next++;
                continue;
            }
            int end = next;
            while (end < documents.size() && Storage.read(documents.get(end), column.path()) == null) {
                end++;
            }
            reserveGivenIdentities();
            for (long value : sequences.draw(table.name().database(), sequence, end - next)) {
                set(documents.get(next++), column, encode(column, new TypedValue(value, SqlType.BIGINT)));
            }
        }
        reserveGivenIdentities();
    }

    private void noteGiven(ColumnSchema column, @Nullable Object datum) {
        // A value stored as text is over 2^53, which no sequence reaches.
        if (datum instanceof Double number && !followsPostgresql()) {
            givenIdentities
                    .computeIfAbsent(Objects.requireNonNull(column.sequence()), name -> new ArrayList<>())
                    .add(number.longValue());
        }
    }

    private void assign(Map<String, @Nullable Object> document, Map<ColumnSchema, TypedValue> values) {
        if (table.isDeclared()) {
            values.forEach((column, value) -> set(document, column, encode(column, value)));
            return;
        }
        // Assign shorter paths first, so that assigning an object does not overwrite a field assigned inside it.
        values.entrySet().stream()
                .sorted(Comparator.comparingInt(entry -> entry.getKey().path().size()))
                .forEachOrdered(entry -> set(document, entry.getKey(), encode(entry.getKey(), entry.getValue())));
    }

    private void set(Map<String, @Nullable Object> document, ColumnSchema column, @Nullable Object datum) {
        List<String> path = column.path();
        if (path.get(0).equals(Storage.MARK_FIELD)) {
            throw new SqlError(
                    SqlState.INVALID_NAME, "The field " + Storage.MARK_FIELD + " is reserved for the driver");
        }
        if (datum == null && path.size() > 1 && Storage.read(document, path) == null) {
            return;
        }
        Map<String, @Nullable Object> object = document;
        for (String field : path.subList(0, path.size() - 1)) {
            Object inner = object.get(field);
            if (inner != null && !(inner instanceof Map<?, ?>)) {
                throw new SqlError(
                        SqlState.STORED_TYPE_MISMATCH,
                        "Cannot set " + describe(column) + ": the field " + Name.quote(field) + " holds "
                                + Datums.show(inner) + ", not an object");
            }
            Map<String, @Nullable Object> copy =
                    inner == null ? new LinkedHashMap<>() : new LinkedHashMap<>(Datums.object(inner));
            object.put(field, copy);
            object = copy;
        }
        object.put(path.get(path.size() - 1), datum);
    }

    private @Nullable Object encode(ColumnSchema column, TypedValue typed) {
        Object value = typed.value();
        if (value == null) {
            return null;
        }
        try {
            if (table.isDeclared()) {
                return Storage.encode(
                        Casts.cast(value, typed.type(), column.type(), Casts.Mode.ASSIGNMENT, casts.get()),
                        column.type());
            }
            SqlType type = inferredType(value, typed.type());
            return Storage.encodeInferred(
                    type.equals(typed.type())
                            ? value
                            : Casts.cast(value, typed.type(), type, Casts.Mode.ASSIGNMENT, casts.get()),
                    type);
        } catch (SqlError e) {
            throw new SqlError(
                    e.state() == SqlState.NUMERIC_OUT_OF_RANGE ? SqlState.COLUMN_OUT_OF_RANGE : e.state(),
                    "Cannot store '" + Datums.show(value) + "' in " + describe(column) + ": " + e.reason(),
                    e);
        }
    }

    /** The type in which to store a value in an inferred table. It is the value's own, but a local time gets a zone. */
    private static SqlType inferredType(Object value, SqlType type) {
        SqlType own = type.kind() == Kind.MIXED ? Mixed.storedType(value) : type;
        return own.kind() == Kind.TIMESTAMP ? SqlType.TIMESTAMPTZ : own;
    }

    private void finish(Map<String, @Nullable Object> document, Collection<ColumnSchema> written) {
        for (ColumnSchema column : computed) {
            set(
                    document,
                    column,
                    encode(column, valueOf(column, Objects.requireNonNull(column.defaultValue()), document)));
            if (!column.nullable()) {
                requireValue(document, column);
            }
        }
        if (table.isDeclared()) {
            for (ColumnSchema column : written) {
                if (!column.nullable()) {
                    requireValue(document, column);
                }
            }
        }
        keyColumns.forEach(column -> requireValue(document, column));
        if (keyColumns.size() > 1) {
            document.put(
                    table.keyField(),
                    keyColumns.stream()
                            .map(column -> Storage.read(document, column.path()))
                            .toList());
        }
        keys.store(table, document);
        for (Constraint constraint : table.constraints()) {
            if (constraint instanceof Constraint.Check check
                    && Boolean.FALSE.equals(
                            evaluate(check.condition(), document).value())) {
                throw violation(check, document);
            }
        }
    }

    private void requireValue(Map<String, @Nullable Object> document, ColumnSchema column) {
        if (Storage.read(document, column.path()) == null) {
            throw new SqlError(
                            SqlState.NOT_NULL_VIOLATION,
                            "Cannot store NULL in " + describe(column) + ", which is NOT NULL")
                    .about(Violation.ofNull(
                            table.name().database(), table.name().name(), column.name()));
        }
    }

    private SqlError violation(Constraint.Check check, Map<String, @Nullable Object> document) {
        KeyColumns mentioned = new KeyColumns(
                table,
                table.columns().stream()
                        .map(ColumnSchema::name)
                        .filter(name -> RelatedConstraints.mentions(check, name))
                        .toList());
        List<@Nullable Object> datums = new ArrayList<>();
        mentioned.columns().forEach(column -> datums.add(Storage.read(document, column.path())));
        return new SqlError(
                        SqlState.CHECK_VIOLATION,
                        "The row with " + mentioned.show(datums) + " violates check constraint "
                                + Name.quote(check.name()) + " of table " + table.name() + ": " + check.sql())
                .about(Violation.ofCheck(table.name().database(), table.name().name(), check.name()));
    }

    private TypedValue evaluate(StoredSql sql, Map<String, @Nullable Object> document) {
        return compiled.computeIfAbsent(sql, unused -> expressions.compile(table, sql))
                .apply(document);
    }

    private String describe(ColumnSchema column) {
        return "column " + Name.quote(column.name()) + " of table " + table.name();
    }
}
