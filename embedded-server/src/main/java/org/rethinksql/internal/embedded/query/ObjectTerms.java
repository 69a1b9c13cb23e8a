package org.rethinksql.internal.embedded.query;

import com.rethinkdb.gen.proto.TermType;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.embedded.datum.DatumText;
import org.rethinksql.internal.embedded.datum.Datums;
import org.rethinksql.internal.embedded.datum.Obj;
import org.rethinksql.internal.embedded.datum.ReqlError;
import org.rethinksql.internal.embedded.datum.Special;
import org.rethinksql.internal.embedded.datum.Time;

/** Terms on objects. Most apply to each object of a sequence too. */
final class ObjectTerms {
    private ObjectTerms() {}

    static void define(Terms terms) {
        terms.add(TermType.GET_FIELD, 2, 2, call -> field(call.value(0), call.string(1), "get_field", call.context()));
        terms.add(TermType.BRACKET, 2, 2, ObjectTerms::bracket);
        terms.add(TermType.KEYS, 1, 1, call -> plain(call.datum(0), "keys").keys());
        terms.add(TermType.VALUES, 1, 1, call -> plain(call.datum(0), "values").values());
        terms.add(TermType.OBJECT, 0, Terms.MANY, ObjectTerms::object);
        terms.add(TermType.PLUCK, 1, Terms.MANY, call -> each(call, "pluck", new FieldPaths(call.datums(1))::pluck));
        terms.add(
                TermType.WITHOUT,
                1,
                Terms.MANY,
                call -> each(call, "without", new FieldPaths(call.datums(1))::without));
        terms.add(TermType.HAS_FIELDS, 1, Terms.MANY, ObjectTerms::hasFields);
        terms.add(TermType.WITH_FIELDS, 1, Terms.MANY, ObjectTerms::withFields);
        terms.add(TermType.MERGE, 1, Terms.MANY, call -> each(call, "merge", object -> mergeArguments(object, call)));
        terms.add(TermType.LITERAL, 0, 1, ObjectTerms::literal).notPerGroup();
    }

    private static Object bracket(Call call) {
        Object selector = call.datum(1);
        if (selector instanceof String name) {
            return field(call.value(0), name, "bracket", call.context());
        } else if (selector instanceof Double) {
            return SequenceTerms.nth(call.seq(0), Datums.integer(selector));
        }
        throw ReqlError.wrongType(
                selector,
                "Expected NUMBER or STRING as second argument to `bracket` but found " + Datums.typeName(selector)
                        + ".");
    }

    /** An object's field, or that field of each object in a sequence that has it. */
    static Object field(Object value, String name, String term, Context context) {
        if (!Values.isSequence(value)) {
            return receiver(value, term).get(name);
        }
        Seq seq = Values.seq(value, context);
        return seq.derive(seq.rows().flatMap(row -> {
            Object found = row == Special.NULL ? null : receiver(row, term).find(name);
            return Rows.of(found == null ? List.of() : List.of(found));
        }));
    }

    private static Object each(Call call, String term, Function<Obj, Object> operation) {
        UnaryOperator<Object> onObject = value -> operation.apply(receiver(value, term));
        return Values.isSequence(call.value(0)) ? call.seq(0).map(onObject) : onObject.apply(call.value(0));
    }

    private static Obj receiver(Object value, String term) {
        Object datum = Values.datum(value);
        if (datum instanceof Obj || datum instanceof Time) {
            return plain(datum, term);
        } else if (datum instanceof List) {
            throw ReqlError.logic("Cannot perform " + term + " on a sequence of sequences.");
        }
        throw ReqlError.wrongType(
                datum, "Cannot perform " + term + " on a non-object non-sequence `" + DatumText.pretty(datum) + "`.");
    }

    private static Obj plain(Object datum, String term) {
        if (datum instanceof Obj object && object.pseudoType() == null) {
            return object;
        }
        throw ReqlError.logic("Cannot call `" + term + "` on objects of type `" + Datums.typeName(datum) + "`.");
    }

    private static Object hasFields(Call call) {
        FieldPaths paths = new FieldPaths(call.datums(1));
        Predicate<Object> test = value -> paths.areIn(receiver(value, "has_fields"));
        return Values.isSequence(call.value(0)) ? call.seq(0).filter(test) : test.test(call.value(0));
    }

    private static Object withFields(Call call) {
        FieldPaths paths = new FieldPaths(call.datums(1));
        return Values.seq(hasFields(call), call.context()).map(row -> paths.pluck(Datums.object(row)));
    }

    private static Object object(Call call) {
        if (call.count() % 2 != 0) {
            throw ReqlError.logic("OBJECT expects an even number of arguments (but found " + call.count() + ").");
        }
        SortedMap<String, Object> fields = Obj.fields();
        for (int i = 0; i < call.count(); i += 2) {
            putOnce(fields, call.string(i), call.datum(i + 1));
        }
        return Datums.interpret(Obj.from(fields));
    }

    static void putOnce(Map<String, Object> fields, String key, Object value) {
        Object earlier = fields.put(key, value);
        if (earlier != null) {
            throw ReqlError.logic("Duplicate key " + DatumText.pretty(key) + " in object.  (got "
                    + DatumText.pretty(earlier) + " and " + DatumText.pretty(value) + " as values)");
        }
    }

    private static Object literal(Call call) {
        if (call.term().datum().equals(false)) {
            throw ReqlError.logic(Datums.STRAY_LITERAL);
        }
        Obj literal = Obj.of(Datums.TYPE_FIELD, "LITERAL");
        return call.count() == 0 ? literal : literal.with("value", call.datum(0));
    }

    static boolean isLiteral(Object datum) {
        return datum instanceof Obj object && "LITERAL".equals(object.pseudoType());
    }

    private static Object mergeArguments(Obj object, Call call) {
        Object merged = object;
        for (int i = 1; i < call.count(); i++) {
            merged = mergeWhole(merged, call.funcOrConstant(i).datum(merged));
        }
        return merged;
    }

    /** Merges what was given to {@code merge} or {@code update}. */
    static Object mergeWhole(Object base, Object changes) {
        if (changes instanceof Time || (changes instanceof Obj object && "GEOMETRY".equals(object.pseudoType()))) {
            throw ReqlError.logic("Cannot merge objects of type `" + Datums.typeName(changes) + "`.");
        }
        return Objects.requireNonNullElse(merge(base, changes), Obj.EMPTY);
    }

    /**
     * Merges objects and times field by field; any other value replaces the old one. Returns null if an empty
     * {@code r.literal()} removes the field.
     */
    private static @Nullable Object merge(Object base, Object changes) {
        if (base instanceof Time time && changes instanceof Obj) {
            return merge(time.toObject(), changes);
        } else if (changes instanceof Time time && base instanceof Obj) {
            return merge(base, time.toObject());
        }
        if (!(changes instanceof Obj object)) {
            return changes;
        } else if (isLiteral(object)) {
            return object.find("value");
        }
        SortedMap<String, Object> fields = base instanceof Obj existing ? existing.toFields() : Obj.fields();
        for (int i = 0; i < object.size(); i++) {
            Object change = object.value(i);
            fields.compute(object.key(i), (key, old) -> merge(old == null ? Special.NULL : old, change));
        }
        return Datums.interpret(Obj.from(fields));
    }
}
