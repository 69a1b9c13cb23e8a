package org.rethinksql.internal.embedded.query;

import com.rethinkdb.gen.proto.TermType;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.embedded.datum.DatumText;
import org.rethinksql.internal.embedded.datum.Datums;
import org.rethinksql.internal.embedded.datum.ReqlError;
import org.rethinksql.internal.embedded.store.Store;
import org.rethinksql.internal.embedded.store.Table;

/**
 * The arguments and options of a term during one evaluation. An argument is evaluated each time it is asked for, except
 * that the first may have been evaluated already.
 */
final class Call {
    private final Term term;
    private final List<Term> args;
    private final Scope scope;
    private final @Nullable Object first;

    Call(Term term, List<Term> args, Scope scope, @Nullable Object first) {
        this.term = term;
        this.args = args;
        this.scope = scope;
        this.first = first;
    }

    Term term() {
        return term;
    }

    Term term(int position) {
        return args.get(position);
    }

    Context context() {
        return scope.context();
    }

    Store store() {
        return context().store();
    }

    int count() {
        return args.size();
    }

    Object value(int position) {
        return position == 0 && first != null ? first : args.get(position).evaluate(scope);
    }

    Object datum(int position) {
        return Values.datum(value(position));
    }

    /** The arguments from this position on. */
    List<Object> datums(int from) {
        List<Object> datums = new ArrayList<>(count());
        for (int i = from; i < count(); i++) {
            datums.add(datum(i));
        }
        return datums;
    }

    double number(int position) {
        return Datums.number(datum(position));
    }

    long integer(int position) {
        return Datums.integer(datum(position));
    }

    String string(int position) {
        return Datums.string(datum(position));
    }

    List<Object> array(int position) {
        return Datums.array(datum(position));
    }

    Seq seq(int position) {
        return Values.seq(value(position), context());
    }

    Table table(int position) {
        return Values.table(value(position));
    }

    Func func(int position) {
        return Values.func(value(position));
    }

    /** The argument as a function. A datum becomes a function that returns it. */
    Func funcOrConstant(int position) {
        Object value = value(position);
        if (value instanceof Func func) {
            return func;
        }
        List<Term> body = List.of(Term.constant(Values.datum(value)));
        return new Func(new Term(TermType.FUNC, body, Map.of(), List.of(), Definition.Effect.NONE), scope);
    }

    /** The argument as a function of a row. A string becomes a function that reads that field. */
    UnaryOperator<Object> selector(int position) {
        Object value = value(position);
        if (value instanceof String field) {
            return row -> Values.datum(ObjectTerms.field(row, field, "get_field", context()));
        }
        Func func = Values.func(value);
        return func::datum;
    }

    @Nullable
    Object optionValue(String name) {
        Term option = term.options().get(name);
        return option == null ? null : option.evaluate(scope);
    }

    Object option(String name, Object fallback) {
        Object value = optionValue(name);
        return value == null ? fallback : Values.datum(value);
    }

    boolean has(String option) {
        return term.options().containsKey(option);
    }

    boolean flag(String name) {
        return Datums.isTruthy(option(name, false));
    }

    String text(String name, String fallback) {
        return Datums.string(option(name, fallback));
    }

    /** Whether {@code left_bound} or {@code right_bound} includes its end. */
    boolean isClosed(String bound) {
        String kind = text(bound, bound.equals("left_bound") ? "closed" : "open");
        if (!kind.equals("open") && !kind.equals("closed")) {
            throw ReqlError.logic(
                    "Expected `open` or `closed` for optarg `" + bound + "` (got `" + DatumText.pretty(kind) + "`).");
        }
        return kind.equals("closed");
    }
}
