package org.rethinksql.internal.migration.convert;

import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.migration.model.Column;
import org.rethinksql.internal.migration.model.Mapping;
import org.rethinksql.internal.value.Bytes;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.LongKeys;
import org.rethinksql.internal.value.Numbers;
import org.rethinksql.internal.value.Storage;
import org.rethinksql.internal.value.Values;

/**
 * Turns a document into the rows of its table and child tables. It rejects a document with a field that no column
 * holds.
 */
public final class Flattener {
    /** A declared JSON column wraps what RethinkDB cannot store, as text, in an object with only this key. */
    private static final String WRAPPED_JSON = "$rethinksql_json$";

    private final Mapping mapping;
    private final boolean declared;
    private final List<Shape> shapes = new ArrayList<>();

    /** A field, with the column that holds it, if any, and the fields inside it that have columns. */
    private static final class Field {
        private final Map<String, Field> inside = new HashMap<>();
        private int column = -1;
    }

    private record Shape(Field root, List<Column> sources, List<Column> targets, int otherFields) {}

    public Flattener(Mapping mapping) {
        this.mapping = mapping;
        declared = mapping.flow() == Mapping.Flow.FROM_DECLARED;
        for (Mapping.Pair pair : mapping.pairs()) {
            Field root = new Field();
            List<Column> columns = pair.source().columns();
            int otherFields = -1;
            for (int i = 0; i < columns.size(); i++) {
                if (columns.get(i).role() == Column.Role.FIELD) {
                    Field field = root;
                    for (String name : columns.get(i).path()) {
                        field = field.inside.computeIfAbsent(name, unused -> new Field());
                    }
                    field.column = i;
                } else if (columns.get(i).role() == Column.Role.OTHER_FIELDS) {
                    otherFields = i;
                }
            }
            shapes.add(new Shape(root, columns, pair.target().columns(), otherFields));
        }
    }

    /** The document's own row, then those of its arrays. */
    public List<Row> rows(Map<?, ?> stored) {
        Map<?, ?> document = whole(stored);
        List<Row> rows = new ArrayList<>(shapes.size());
        rows.add(row(0, document, List.of()));
        for (int pair = 1; pair < shapes.size(); pair++) {
            List<@Nullable Object> lead = new ArrayList<>();
            lead.add(document.get(mapping.keyField()));
            addElements(pair, document, lead, rows);
        }
        return rows;
    }

    /** The values of the target's primary key for a document's key. */
    public List<Object> targetKey(Object key) {
        List<String> names = mapping.source().primaryKey();
        List<?> parts = names.size() == 1 ? List.of(key) : (List<?>) key;
        List<Object> values = new ArrayList<>();
        for (int i = 0; i < names.size(); i++) {
            int column = mapping.source().columnNames().indexOf(names.get(i));
            values.add(Objects.requireNonNull(value(shapes.get(0), column, parts.get(i))));
        }
        return values;
    }

    /** The fields of a declared table's document that no column holds. */
    public Map<String, Object> otherFields(Map<?, ?> document) {
        Shape shape = shapes.get(0);
        return others(shape.root(), whole(document), true);
    }

    @SuppressWarnings("unchecked") // A document's fields have names.
    private Map<?, ?> whole(Map<?, ?> document) {
        return declared ? LongKeys.whole((Map<String, @Nullable Object>) document) : document;
    }

    /** Whether a stored key is the hash of a long one, which only its document has whole. */
    public boolean isHash(@Nullable Object key) {
        return declared && LongKeys.isHash(key, mapping.source().primaryKey().size());
    }

    /** A document's key, as {@link #targetKey} takes it. */
    public Object key(Map<?, ?> document) {
        Object stored = Objects.requireNonNull(document.get(mapping.keyField()));
        if (!isHash(stored)) {
            return stored;
        }
        List<Object> parts = mapping.source().primaryKey().stream()
                .map(name -> Objects.requireNonNull(
                        Storage.read(document, mapping.source().column(name).path())))
                .toList();
        return parts.size() == 1 ? parts.get(0) : parts;
    }

    private void addElements(int pair, @Nullable Object holder, List<@Nullable Object> lead, List<Row> rows) {
        List<List<String>> arrays = mapping.pairs().get(pair).source().arrays();
        int level = lead.size() - 1;
        if (level == arrays.size()) {
            rows.add(row(pair, holder, lead));
        } else if (Storage.read(holder, arrays.get(level)) instanceof List<?> elements) {
            for (int i = 0; i < elements.size(); i++) {
                lead.add((double) i);
                addElements(pair, elements.get(i), lead, rows);
                lead.remove(level + 1);
            }
        }
    }

    private Row row(int pair, @Nullable Object datum, List<@Nullable Object> lead) {
        Shape shape = shapes.get(pair);
        @Nullable Object[] values = new Object[shape.sources().size()];
        for (int i = 0; i < lead.size(); i++) {
            values[i] = value(shape, i, lead.get(i));
        }
        if (!fill(shape, shape.root(), datum, values)) {
            Map<String, Object> others = others(shape.root(), datum, pair == 0);
            if (shape.otherFields() >= 0) {
                values[shape.otherFields()] = others.isEmpty() ? null : value(shape, shape.otherFields(), others);
            } else if (!others.isEmpty() || !(datum instanceof Map)) {
                throw RejectedRow.unplanned(
                        "The document holds " + Values.excerpt(others.isEmpty() ? List.of(datum) : others));
            }
        }
        return new Row(pair, values);
    }

    /** Fills the columns at and below a field, and tells whether they hold all of it. */
    private boolean fill(Shape shape, Field field, @Nullable Object datum, @Nullable Object[] values) {
        if (datum == null) {
            return true;
        }
        boolean whole = datum instanceof Map;
        if (field.column >= 0) {
            values[field.column] = value(shape, field.column, datum);
        }
        if (datum instanceof Map<?, ?> object && (field.column < 0 || !field.inside.isEmpty())) {
            for (Map.Entry<?, ?> entry : object.entrySet()) {
                Field inner = field.inside.get(entry.getKey());
                whole &= inner == null ? entry.getValue() == null : fill(shape, inner, entry.getValue(), values);
            }
        }
        return whole || field.column >= 0;
    }

    private Map<String, Object> others(Field field, @Nullable Object datum, boolean top) {
        Map<String, Object> others = new LinkedHashMap<>();
        if (datum instanceof Map<?, ?> object) {
            object.forEach((name, value) -> {
                Field inner = field.inside.get(name);
                boolean hiddenKey = top && declared && name.equals(mapping.keyField());
                if (value != null && !hiddenKey && (inner == null || inner.column < 0)) {
                    Object rest = inner != null && value instanceof Map ? others(inner, value, false) : value;
                    if (inner == null || !rest.equals(Map.of())) {
                        others.put((String) name, rest);
                    }
                }
            });
        }
        return others;
    }

    private @Nullable Object value(Shape shape, int column, @Nullable Object datum) {
        if (datum == null) {
            return null;
        }
        Column source = shape.sources().get(column);
        if (!declared && !isOfKind(datum, source.kind())) {
            throw RejectedRow.unplanned(
                    "The " + source.type() + " column " + source.name() + " holds " + Values.excerpt(datum));
        }
        try {
            boolean encoded = declared
                    && (source.kind() != Kind.JSON
                            || (datum instanceof Map<?, ?> map && map.containsKey(WRAPPED_JSON)));
            Object value = encoded ? Objects.requireNonNull(Storage.decode(datum, source.type())) : datum;
            value = ExactCast.cast(
                    value, source.kind(), shape.targets().get(column).type());
            return mapping.escapeNul() ? NulEscape.escape(value) : value;
        } catch (SqlError | RejectedRow e) {
            throw RejectedRow.inColumn(source.name(), e);
        }
    }

    private static boolean isOfKind(Object datum, Kind kind) {
        return switch (kind) {
            case VARCHAR -> datum instanceof String;
            case WHOLE, INTEGER, BIGINT -> datum instanceof Double number && Numbers.isLong(number);
            case DOUBLE -> datum instanceof Double;
            case BOOLEAN -> datum instanceof Boolean;
            case TIMESTAMPTZ -> datum instanceof OffsetDateTime;
            case VARBINARY -> datum instanceof Bytes;
            case JSON, ARRAY, MIXED -> true;
            // Inference never gives these types.
            case UNKNOWN, SMALLINT, DECIMAL, UUID, DATE, TIME, TIMESTAMP, INTERVAL -> false;
        };
    }
}
