package org.rethinksql.internal.bind;

import java.util.ArrayList;
import java.util.List;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.function.PartEdits;
import org.rethinksql.internal.function.ScalarFunction;
import org.rethinksql.internal.function.Signature;
import org.rethinksql.internal.syntax.Node;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.tree.ExprText;
import org.rethinksql.internal.value.Casts;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.SqlMode.Choice;
import org.rethinksql.internal.value.SqlType;

/** Binds an assignment to a part of a value, such as {@code SET a[2] = x}, as an expression for the whole new value. */
final class PartAssignments {
    private PartAssignments() {}

    /** What the subscripts of a target apply to: {@code a} in {@code a[1][2]}. Any other node is its own. */
    static Node whole(Node target) {
        return isCall(target, "subscript") || isCall(target, "array_slice")
                ? whole(((Node.Call) target).arguments().get(0))
                : target;
    }

    private static boolean isCall(Node node, String name) {
        return node instanceof Node.Call call && call.lowerName().equals(name);
    }

    /**
     * The whole new value, in the type of the old one.
     *
     * @param old the value before: the column, the result of an earlier assignment to it, or a NULL of its type
     * @param target the column with its subscripts, as an expression that reads that part is parsed
     */
    static Expr bind(Binder binder, Expr old, Node target, Expr value, Scope scope) {
        boolean slice = isCall(target, "array_slice");
        List<Expr> subscripts = new ArrayList<>();
        for (Node node = target;
                !node.equals(whole(target));
                node = ((Node.Call) node).arguments().get(0)) {
            List<Node> parts = ((Node.Call) node).arguments();
            subscripts.addAll(0, binder.expressions.bind(parts.subList(1, parts.size()), scope));
        }
        SqlType type = old.type();
        if (type.kind() == Kind.ARRAY) {
            if (subscripts.size() > SqlType.MAX_DIMENSIONS * (slice ? 2 : 1)) {
                throw new SqlError(
                        SqlState.LIMIT_EXCEEDED, "An array has at most " + SqlType.MAX_DIMENSIONS + " dimensions");
            }
            return call(
                    slice ? PartEdits.SLICE : PartEdits.ELEMENT,
                    old,
                    converted(binder, value, slice ? type : type.scalar()),
                    Lists.map(subscripts, binder.arrays::index));
        } else if (type.kind() != Kind.JSON && type.kind() != Kind.MIXED) {
            throw new SqlError(SqlState.TYPE_MISMATCH, "A value of type " + type.name() + " takes no subscript");
        } else if (slice) {
            throw new SqlError(SqlState.TYPE_MISMATCH, "Only a typed array takes an assignment to a slice");
        }
        return call(PartEdits.JSON, old, part(binder, value, type), Lists.map(subscripts, each -> step(binder, each)));
    }

    /** A quoted literal is JSON, as it is for a whole JSON column. In native mode it is text in an inferred field. */
    private static Expr part(Binder binder, Expr value, SqlType whole) {
        Kind kind = value.type().kind();
        boolean asJsonb = binder.has(Choice.POSTGRESQL_ARRAYS);
        boolean declared = whole.kind() == Kind.JSON;
        if (kind == Kind.UNKNOWN ? asJsonb || declared : asJsonb && declared) {
            return converted(binder, value, SqlType.JSON);
        }
        return kind == Kind.UNKNOWN || (kind == Kind.TIMESTAMP && !declared)
                ? binder.coercions.coerce(value, kind == Kind.UNKNOWN ? SqlType.VARCHAR : SqlType.TIMESTAMPTZ)
                : value;
    }

    private static Expr step(Binder binder, Expr subscript) {
        Kind kind = subscript.type().kind();
        if (kind == Kind.UNKNOWN || kind == Kind.WHOLE) {
            return binder.coercions.coerce(subscript, kind == Kind.WHOLE ? SqlType.BIGINT : SqlType.VARCHAR);
        } else if (kind.isInteger() || kind == Kind.VARCHAR || kind == Kind.MIXED) {
            return subscript;
        }
        throw new SqlError(
                SqlState.TYPE_MISMATCH,
                "A subscript of JSON is an integer or text, not "
                        + subscript.type().name());
    }

    private static Expr converted(Binder binder, Expr value, SqlType type) {
        binder.noteExpectedType(value, type);
        if (!Casts.allowed(value.type(), type, Casts.Mode.ASSIGNMENT)) {
            throw new SqlError(
                    SqlState.TYPE_MISMATCH,
                    "The part to set is " + type + ", but " + ExprText.of(value) + " is "
                            + value.type().name());
        }
        return binder.coercions.fold(new Expr.Cast(value, type, Casts.Mode.ASSIGNMENT));
    }

    private static Expr call(ScalarFunction function, Expr old, Expr part, List<Expr> subscripts) {
        List<Expr> arguments = Lists.concat(List.of(old, part), subscripts);
        return new Expr.Call(function, new Signature(Lists.map(arguments, Expr::type), old.type()), arguments);
    }
}
