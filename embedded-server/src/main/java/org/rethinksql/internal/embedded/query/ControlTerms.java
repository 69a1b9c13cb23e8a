package org.rethinksql.internal.embedded.query;

import com.rethinkdb.gen.proto.ErrorType;
import com.rethinkdb.gen.proto.TermType;
import java.util.List;
import java.util.SortedMap;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.rethinksql.internal.embedded.datum.Datums;
import org.rethinksql.internal.embedded.datum.Obj;
import org.rethinksql.internal.embedded.datum.ReqlError;
import org.rethinksql.internal.embedded.datum.Special;

/** Constructors, conditions and errors. */
final class ControlTerms {
    private ControlTerms() {}

    static void define(Terms terms) {
        terms.add(TermType.MAKE_ARRAY, 0, Terms.MANY, call -> call.context().limited(call.datums(0)));
        terms.add(TermType.MAKE_OBJ, 0, 0, ControlTerms::makeObject);
        terms.add(TermType.ARGS, 1, 1, call -> call.array(0));
        terms.add(TermType.MINVAL, 0, 0, call -> Special.MINVAL);
        terms.add(TermType.MAXVAL, 0, 0, call -> Special.MAXVAL);
        terms.add(TermType.FUNCALL, 1, Terms.MANY, ControlTerms::callFunction);
        terms.add(TermType.BRANCH, 3, Terms.MANY, ControlTerms::branch);
        terms.add(TermType.AND, 0, Terms.MANY, call -> firstThatIs(false, call));
        terms.add(TermType.OR, 0, Terms.MANY, call -> firstThatIs(true, call));
        terms.add(TermType.NOT, 1, 1, call -> !Datums.isTruthy(call.datum(0)));
        terms.add(TermType.DEFAULT, 2, 2, ControlTerms::orDefault).notPerGroup();
        terms.add(TermType.ERROR, 0, 1, call -> {
            throw call.count() == 0 ? ReqlError.empty() : ReqlError.of(ErrorType.USER, call.string(0));
        });
    }

    private static Object makeObject(Call call) {
        SortedMap<String, Object> fields = Obj.fields();
        for (String name : call.term().options().keySet()) {
            fields.put(name, call.option(name, Special.NULL));
        }
        Obj object = Obj.from(fields);
        return ObjectTerms.isLiteral(object) && call.term().datum().equals(true) ? object : Datums.interpret(object);
    }

    private static Object callFunction(Call call) {
        Func function = call.funcOrConstant(0);
        if (call.count() == 1) {
            return function.call();
        }
        Object first = call.value(1);
        List<Object> others = call.datums(2);
        UnaryOperator<Object> apply = value -> function.call(
                Stream.concat(Stream.of(Values.datum(value)), others.stream()).toArray());
        return first instanceof Grouped groups ? groups.map(apply) : apply.apply(first);
    }

    private static Object branch(Call call) {
        if (call.count() % 2 == 0) {
            throw ReqlError.logic("Cannot call `branch` term with an even number of arguments.");
        }
        for (int i = 0; i + 1 < call.count(); i += 2) {
            if (Datums.isTruthy(call.datum(i))) {
                return call.value(i + 1);
            }
        }
        return call.value(call.count() - 1);
    }

    /** The first argument that has this truth value, else the last. */
    private static Object firstThatIs(boolean truth, Call call) {
        Object value = !truth;
        for (int i = 0; i < call.count() && Datums.isTruthy(value) != truth; i++) {
            value = call.datum(i);
        }
        return value;
    }

    private static Object orDefault(Call call) {
        ReqlError caught = null;
        try {
            Object value = call.value(0);
            if ((value instanceof Row row ? row.document() : value) != Special.NULL) {
                return value;
            }
        } catch (ReqlError e) {
            if (!e.isMissing()) {
                throw e;
            }
            caught = e;
        }
        try {
            Object fallback = call.value(1);
            return fallback instanceof Func handler
                    ? handler.call(caught == null ? Special.NULL : caught.getMessage())
                    : fallback;
        } catch (ReqlError e) {
            if (e.isEmpty() && caught == null) {
                return Special.NULL;
            }
            throw e.isEmpty() && caught != null ? caught : e;
        }
    }
}
