package org.rethinksql.internal.embedded.query;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.SortedMap;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.embedded.datum.DatumText;
import org.rethinksql.internal.embedded.datum.Obj;
import org.rethinksql.internal.embedded.datum.ReqlError;
import org.rethinksql.internal.embedded.datum.Special;

/** The fields that {@code pluck}, {@code without} and {@code hasFields} name: strings, arrays and nested objects. */
final class FieldPaths {
    /** A field, and the fields inside it; null for the whole of it. */
    private record Step(String field, @Nullable FieldPaths inner) {}

    private final List<Step> steps = new ArrayList<>();

    FieldPaths(Object selector) {
        add(selector);
    }

    private void add(Object selector) {
        if (selector instanceof String field) {
            steps.add(new Step(field, null));
        } else if (selector instanceof List<?> selectors) {
            selectors.forEach(this::add);
        } else if (selector instanceof Obj object) {
            for (int i = 0; i < object.size(); i++) {
                steps.add(
                        new Step(object.key(i), object.value(i).equals(true) ? null : new FieldPaths(object.value(i))));
            }
        } else {
            throw ReqlError.logic("Invalid path argument `" + DatumText.pretty(selector) + "`.");
        }
    }

    Obj pluck(Obj object) {
        SortedMap<String, Object> fields = Obj.fields();
        for (Step step : steps) {
            Object value = object.find(step.field);
            Object kept = value == null || step.inner == null ? value : inside(value, step.inner::pluck);
            if (kept != null) {
                fields.put(step.field, kept);
            }
        }
        return Obj.from(fields);
    }

    Obj without(Obj object) {
        SortedMap<String, Object> fields = object.toFields();
        for (Step step : steps) {
            FieldPaths inner = step.inner;
            fields.computeIfPresent(
                    step.field,
                    (key, value) ->
                            inner == null ? null : Objects.requireNonNullElse(inside(value, inner::without), value));
        }
        return Obj.from(fields);
    }

    /** Applies an operation to an object or to an array of objects. Null for anything else. */
    private static @Nullable Object inside(Object value, UnaryOperator<Obj> operation) {
        if (value instanceof List<?> items && items.stream().allMatch(Obj.class::isInstance)) {
            return items.stream().map(item -> operation.apply((Obj) item)).toList();
        }
        return value instanceof Obj object ? operation.apply(object) : null;
    }

    boolean areIn(Obj object) {
        for (Step step : steps) {
            Object value = object.find(step.field);
            boolean present = step.inner == null
                    ? value != null && value != Special.NULL
                    : value instanceof Obj nested && step.inner.areIn(nested);
            if (!present) {
                return false;
            }
        }
        return true;
    }
}
