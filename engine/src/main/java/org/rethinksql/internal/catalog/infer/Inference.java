package org.rethinksql.internal.catalog.infer;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.schema.TableSchema;

/**
 * Schema inference: derives a table's columns and child tables from its documents. Each document is merged into a tree
 * of {@link Shape}s, which holds the types seen at each path, and {@link Flattening} turns that into tables.
 *
 * <p>Memory is bounded by limits on depth and on the number of fields. An object with too many distinct keys is treated
 * as a map, and gets no nested columns. The result is independent of the documents' order only while the limits on
 * top-level fields and on all shapes are not reached. This class is not thread-safe.
 */
public final class Inference {
    /** The column of a child table that holds the element itself. */
    public static final String ELEMENT = "value";

    /** Fields and tables whose names start with this prefix belong to the driver, and are hidden. */
    public static final String RESERVED_PREFIX = "_rethinksql";

    /** The most fields in the path of one column. */
    public static final int MAX_PATH = 8;

    private static final int MAX_RECORD_KEYS = 100;
    private static final int MAX_TOP_LEVEL_FIELDS = 10_000;
    private static final int MAX_SHAPES = 50_000;

    private final TableName table;
    private final String keyField;
    private final Shape root = new Shape();
    private int shapes;
    private boolean changed;
    private boolean missesFields;

    public Inference(TableName table, String keyField) {
        this.table = table;
        this.keyField = keyField;
        root.fields.put(keyField, new Shape());
    }

    /** Adds one document, and returns whether the schema may have changed. */
    public boolean add(Map<?, ?> document) {
        changed = false;
        for (Map.Entry<?, ?> field : document.entrySet()) {
            String name = (String) field.getKey();
            Shape shape = root.fields.get(name);
            if (shape == null && !name.startsWith(RESERVED_PREFIX)) {
                if (root.fields.size() < MAX_TOP_LEVEL_FIELDS) {
                    shape = newShape();
                    root.fields.put(name, shape);
                } else {
                    missesFields = true;
                }
            }
            if (shape != null) {
                add(shape, field.getValue(), 1);
            }
        }
        return changed;
    }

    /** Whether the limit on top-level fields was passed, so that some fields have no column. */
    public boolean missesFields() {
        return missesFields;
    }

    /**
     * The table and then its child tables, without indexes or row counts.
     *
     * @param takenNames the names that a child table must not get
     */
    public List<TableSchema> tables(Collection<String> takenNames) {
        return new Flattening(table, keyField, takenNames).tables(root);
    }

    private void add(Shape shape, @Nullable Object datum, int pathLength) {
        if (datum == null) {
            return;
        }
        Shape.Seen type = Shape.Seen.of(datum);
        changed |= shape.seen.add(type);
        if (type == Shape.Seen.OBJECT && !shape.isMap && pathLength < MAX_PATH) {
            addFields(shape, (Map<?, ?>) datum, pathLength + 1);
        } else if (type == Shape.Seen.ARRAY) {
            if (shape.elements == null && shapes < MAX_SHAPES) {
                shape.elements = newShape();
            }
            Shape elements = shape.elements;
            if (elements != null) {
                for (Object element : (List<?>) datum) {
                    add(elements, element, 0);
                }
            }
        }
    }

    private void addFields(Shape parent, Map<?, ?> object, int pathLength) {
        for (Map.Entry<?, ?> field : object.entrySet()) {
            Shape shape = parent.fields.get(field.getKey());
            if (shape == null) {
                if (parent.fields.size() == MAX_RECORD_KEYS || shapes >= MAX_SHAPES) {
                    makeMap(parent);
                    return;
                }
                shape = newShape();
                parent.fields.put((String) field.getKey(), shape);
            }
            add(shape, field.getValue(), pathLength);
        }
    }

    private void makeMap(Shape shape) {
        shapes -= shape.descendants();
        shape.fields.clear();
        shapes += shape.descendants();
        shape.isMap = true;
        changed = true;
    }

    private Shape newShape() {
        shapes++;
        changed = true;
        return new Shape();
    }

    /** The stored form: a list of paths, each with the types seen there. A null in a path steps into an array. */
    public List<Object> toDatum() {
        List<Object> places = new ArrayList<>();
        list(root, List.of(), places);
        return places;
    }

    private static void list(Shape shape, List<@Nullable String> path, List<Object> places) {
        if (!path.isEmpty()) {
            List<String> types = shape.seen.stream().map(Shape.Seen::name).toList();
            places.add(Map.of("path", path, "types", types));
        }
        new TreeMap<>(shape.fields).forEach((name, field) -> list(field, append(path, name), places));
        if (shape.elements != null) {
            list(shape.elements, append(path, null), places);
        }
    }

    private static List<@Nullable String> append(List<@Nullable String> path, @Nullable String step) {
        List<@Nullable String> longer = new ArrayList<>(path);
        longer.add(step);
        return longer;
    }

    /** The reverse of {@link #toDatum}. */
    public static Inference of(TableName table, String keyField, List<?> places) {
        Inference inference = new Inference(table, keyField);
        for (Object datum : places) {
            Map<?, ?> place = (Map<?, ?>) datum;
            Shape shape = inference.root;
            for (Object step : (List<?>) Objects.requireNonNull(place.get("path"))) {
                if (step != null) {
                    shape = shape.fields.computeIfAbsent((String) step, name -> new Shape());
                } else {
                    Shape elements = shape.elements == null ? new Shape() : shape.elements;
                    shape.elements = elements;
                    shape = elements;
                }
            }
            for (Object type : (List<?>) Objects.requireNonNull(place.get("types"))) {
                shape.seen.add(Shape.Seen.valueOf((String) type));
            }
        }
        return inference;
    }
}
