package org.rethinksql.internal.value;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A value of {@link Kind#ARRAY}. Each item is NULL, a value of the element type, or an inner array.
 *
 * <p>As in PostgreSQL, a value may have more or fewer dimensions than its type declares. In native mode, inner arrays may
 * differ in length.
 */
public record SqlArray(List<? extends @Nullable Object> items) {
    public static final SqlArray EMPTY = new SqlArray(List.of());

    /** The elements of all dimensions, in order. */
    public List<? extends @Nullable Object> elements() {
        for (Object item : items) {
            if (item instanceof SqlArray) {
                return flattened();
            }
        }
        return items;
    }

    private List<@Nullable Object> flattened() {
        List<@Nullable Object> elements = new ArrayList<>(items.size());
        for (Object item : items) {
            if (item instanceof SqlArray inner) {
                elements.addAll(inner.elements());
            } else {
                elements.add(item);
            }
        }
        return elements;
    }

    /** The number of dimensions. An empty array has none. */
    public int dimensions() {
        for (Object item : items) {
            if (item != null) {
                return item instanceof SqlArray inner ? 1 + Math.max(1, inner.dimensions()) : 1;
            }
        }
        return items.isEmpty() ? 0 : 1;
    }

    /** Whether two items are both elements, or are both rectangular arrays of one shape. */
    public static boolean haveSameShape(@Nullable Object a, @Nullable Object b) {
        if (a instanceof SqlArray first && b instanceof SqlArray second) {
            return first.items.size() == second.items.size()
                    && (first.items.isEmpty() || haveSameShape(first.items.get(0), second.items.get(0)));
        }
        return !(a instanceof SqlArray) && !(b instanceof SqlArray);
    }

    boolean isRectangular() {
        return items.stream()
                .allMatch(item -> haveSameShape(items.get(0), item)
                        && (!(item instanceof SqlArray inner) || inner.isRectangular()));
    }

    /** An array of the same shape, with each element that is not NULL changed. */
    public SqlArray map(Function<Object, @Nullable Object> change) {
        return new SqlArray(toList(change, SqlArray::new));
    }

    /** Nested lists of the same shape, with each element that is not NULL changed. */
    public List<@Nullable Object> toList(Function<Object, @Nullable Object> change) {
        return toList(change, inner -> inner);
    }

    private List<@Nullable Object> toList(
            Function<Object, @Nullable Object> change, Function<List<@Nullable Object>, Object> wrap) {
        List<@Nullable Object> changed = new ArrayList<>(items.size());
        for (Object item : items) {
            if (item instanceof SqlArray inner) {
                changed.add(wrap.apply(inner.toList(change, wrap)));
            } else {
                changed.add(item == null ? null : change.apply(item));
            }
        }
        return changed;
    }

    /**
     * The reverse of {@link #toList}. In an array of JSON, an inner list is an element and not a dimension.
     */
    public static SqlArray of(List<?> list, SqlType elementType, Function<Object, @Nullable Object> change) {
        List<@Nullable Object> items = new ArrayList<>(list.size());
        for (Object item : list) {
            if (item instanceof List<?> inner && elementType.kind() != Kind.JSON) {
                items.add(of(inner, elementType, change));
            } else {
                items.add(item == null ? null : change.apply(item));
            }
        }
        return new SqlArray(items);
    }

    /** PostgreSQL's order: by element with NULL last, then by the number of elements, then by shape. */
    static int compare(SqlArray a, SqlArray b) {
        List<?> left = a.elements();
        List<?> right = b.elements();
        for (int i = 0; i < left.size() && i < right.size(); i++) {
            Object x = left.get(i);
            Object y = right.get(i);
            int order = x == null || y == null ? Boolean.compare(x == null, y == null) : Values.compare(x, y);
            if (order != 0) {
                return order;
            }
        }
        int order = Integer.compare(left.size(), right.size());
        order = order != 0 ? order : Integer.compare(a.dimensions(), b.dimensions());
        return order != 0 ? order : compareShapes(a, b);
    }

    private static int compareShapes(SqlArray a, SqlArray b) {
        int order = Integer.compare(a.items.size(), b.items.size());
        for (int i = 0; order == 0 && i < a.items.size(); i++) {
            Object x = a.items.get(i);
            Object y = b.items.get(i);
            order = x instanceof SqlArray first && y instanceof SqlArray second
                    ? compareShapes(first, second)
                    : Boolean.compare(x instanceof SqlArray, y instanceof SqlArray);
        }
        return order;
    }
}
