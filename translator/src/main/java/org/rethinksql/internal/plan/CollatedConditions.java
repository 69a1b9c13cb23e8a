package org.rethinksql.internal.plan;

import com.rethinkdb.gen.proto.TermType;
import java.util.List;
import java.util.Objects;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.function.CollatedRegex;
import org.rethinksql.internal.tree.Collated;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.value.CollatedText;
import org.rethinksql.internal.value.Collation;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.value.Values;

/** Tests on the server whether text equals a constant under a collation, by a regular expression. */
final class CollatedConditions {
    /** Each character becomes a class of up to a hundred, so more would be slow to send and to compile. */
    private static final int MOST_CHARACTERS = 1000;

    private CollatedConditions() {}

    /** Writes IN or NOT IN, whose operand is {@link Collated}. */
    static Term membership(Expr.In in, boolean negated, ReqlValues values, boolean mayRaise) {
        Collated collated = Objects.requireNonNull(Collated.in(in.operand()));
        Collation collation = collated.collation();
        Expr operand = collated.operand();
        List<String> texts = texts(in);
        if (!texts.isEmpty() && !collation.weights().isOneToOne()) {
            throw new NotPushable("ReQL cannot compare text as " + collation.sqlName() + " does");
        } else if (texts.stream().mapToInt(text -> 1 + text.length()).sum() > MOST_CHARACTERS) {
            throw new NotPushable("it has too much text to compare on the server");
        }
        ReqlOperand stored = values.stored(operand);
        List<Object> others = StoredValues.equalTo(new Expr.In(operand, otherValues(in)), stored, false);
        if (others == null) {
            throw NotPushable.inexact(in);
        }
        return stored.read(mayRaise).let("value", value -> {
            // The server compiles the expression only if a value is written in another way than the constant.
            Term holds = Reql.expr(Lists.concat(others, texts)).call(TermType.CONTAINS, value);
            if (!texts.isEmpty()) {
                Term matches = value.call(TermType.MATCH, CollatedRegex.equalTo(texts, collation))
                        .ne(null);
                holds = holds.call(
                        TermType.OR,
                        StoredValues.isOfType(value, SqlType.VARCHAR).call(TermType.AND, matches));
            }
            return negated ? value.ne(null).call(TermType.AND, holds.not()) : holds;
        });
    }

    static List<String> texts(Expr.In in) {
        return in.values().stream()
                .filter(CollatedText.class::isInstance)
                .map(Values::text)
                .toList();
    }

    /** The values that are not text, which an inferred field may hold. */
    static List<Object> otherValues(Expr.In in) {
        return Lists.filter(in.values(), value -> !(value instanceof CollatedText));
    }
}
