package org.rethinksql.internal.emit;

import com.rethinkdb.gen.proto.TermType;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BinaryOperator;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;

/** The starting points of a term: what other drivers call {@code r}. */
public final class Reql {
    public static final Term NULL = new Term.Datum(null);
    public static final Term TRUE = new Term.Datum(true);
    public static final Term FALSE = new Term.Datum(false);

    private static final Pattern RAISED = Pattern.compile("rethinksql ([A-Z_]+): (.*)", Pattern.DOTALL);
    private static final AtomicInteger VARIABLES = new AtomicInteger();

    private Reql() {}

    public static Term expr(@Nullable Object value) {
        return value instanceof Term term ? term : new Term.Datum(value);
    }

    public static Term.Op op(TermType type, @Nullable Object... args) {
        return op(type, Arrays.stream(args).map(Reql::expr).toList());
    }

    public static Term.Op op(TermType type, List<Term> args) {
        return new Term.Op(type, args, Map.of());
    }

    public static Term db(String database) {
        return op(TermType.DB, database);
    }

    public static Term table(String database, String table) {
        return db(database).call(TermType.TABLE, table);
    }

    public static Term array(List<Term> items) {
        return op(TermType.MAKE_ARRAY, items);
    }

    public static Term object(Map<String, Term> fields) {
        return new Term.Obj(fields);
    }

    public static Term branch(Term test, @Nullable Object then, @Nullable Object otherwise) {
        return op(TermType.BRANCH, test, then, otherwise);
    }

    /** One n-ary term, since a chain of hundreds is too deep to parse. */
    public static Term and(List<Term> terms) {
        return terms.size() == 1 ? terms.get(0) : op(TermType.AND, terms);
    }

    public static Term or(List<Term> terms) {
        return terms.size() == 1 ? terms.get(0) : op(TermType.OR, terms);
    }

    public static Term.Var variable(String hint) {
        return new Term.Var(VARIABLES.incrementAndGet() & Integer.MAX_VALUE, hint);
    }

    public static Term func(String hint, UnaryOperator<Term> body) {
        Term.Var parameter = variable(hint);
        return new Term.Func(List.of(parameter), body.apply(parameter));
    }

    public static Term func(String firstHint, String secondHint, BinaryOperator<Term> body) {
        Term.Var first = variable(firstHint);
        Term.Var second = variable(secondHint);
        return new Term.Func(List.of(first, second), body.apply(first, second));
    }

    /** Fails the query with an error that {@link #raised} turns back into a {@link SqlError}. */
    public static Term raise(SqlState state, String message) {
        return op(TermType.ERROR, "rethinksql " + state.name() + ": " + message);
    }

    /** Fails the query as {@link #raise} does, with the start of a datum's JSON after the message. */
    public static Term raise(SqlState state, String message, Term datum) {
        Term excerpt = datum.call(TermType.TO_JSON_STRING).call(TermType.SLICE, 0, 60);
        return op(TermType.ERROR, op(TermType.ADD, "rethinksql " + state.name() + ": " + message + ": ", excerpt));
    }

    /** Whether an unusual value can fail a term: it has a guard, or an {@code eqJoin}, which refuses an invalid key. */
    public static boolean isGuarded(Term term) {
        if (term instanceof Term.Op op) {
            return op.type() == TermType.EQ_JOIN || op.args().stream().anyMatch(Reql::isGuarded);
        } else if (term instanceof Term.Func function) {
            return isGuarded(function.body());
        } else if (term instanceof Term.Obj object) {
            return object.fields().values().stream().anyMatch(Reql::isGuarded);
        }
        return term instanceof Term.Datum datum
                && datum.value() instanceof String text
                && text.startsWith("rethinksql " + SqlState.INEXACT_ON_SERVER.name());
    }

    /** The error that a {@link #raise} term stands for, or null for any other message from the server. */
    public static @Nullable SqlError raised(String serverMessage) {
        Matcher matcher = RAISED.matcher(serverMessage);
        if (matcher.matches()) {
            for (SqlState state : SqlState.values()) {
                if (state.name().equals(matcher.group(1))) {
                    return new SqlError(state, matcher.group(2));
                }
            }
        }
        return null;
    }
}
