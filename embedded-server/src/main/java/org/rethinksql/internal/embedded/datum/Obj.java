package org.rethinksql.internal.embedded.datum;

import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** An immutable object with its keys in code point order. Two arrays take a third of a map's memory. */
public final class Obj {
    public static final Obj EMPTY = new Obj(new String[0], new Object[0]);

    private final String[] keys;
    private final Object[] values;

    private Obj(String[] keys, Object[] values) {
        this.keys = keys;
        this.values = values;
    }

    /** An empty map for {@link #from}. */
    public static SortedMap<String, Object> fields() {
        return new TreeMap<>(Datums::compareText);
    }

    public static Obj from(SortedMap<String, Object> fields) {
        return new Obj(fields.keySet().toArray(String[]::new), fields.values().toArray());
    }

    public static Obj of(Object... keysAndValues) {
        SortedMap<String, Object> fields = fields();
        for (int i = 0; i < keysAndValues.length; i += 2) {
            fields.put((String) keysAndValues[i], keysAndValues[i + 1]);
        }
        return from(fields);
    }

    public int size() {
        return keys.length;
    }

    public String key(int position) {
        return keys[position];
    }

    public Object value(int position) {
        return values[position];
    }

    public List<Object> keys() {
        return List.of((Object[]) keys);
    }

    public List<Object> values() {
        return List.of(values);
    }

    public @Nullable Object find(String key) {
        int position = Arrays.binarySearch(keys, key, Datums::compareText);
        return position < 0 ? null : values[position];
    }

    public Object get(String key) {
        Object value = find(key);
        if (value == null) {
            throw ReqlError.missingField(key, this);
        }
        return value;
    }

    public Obj with(String key, Object value) {
        SortedMap<String, Object> fields = toFields();
        fields.put(key, value);
        return from(fields);
    }

    public SortedMap<String, Object> toFields() {
        SortedMap<String, Object> fields = fields();
        for (int i = 0; i < keys.length; i++) {
            fields.put(keys[i], values[i]);
        }
        return fields;
    }

    /** The name of the pseudo-type that this object stands for, such as GEOMETRY. */
    public @Nullable String pseudoType() {
        return find(Datums.TYPE_FIELD) instanceof String name ? name : null;
    }
}
