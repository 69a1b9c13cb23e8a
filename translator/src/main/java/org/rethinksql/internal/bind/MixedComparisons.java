package org.rethinksql.internal.bind;

import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.syntax.Comparison;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.tree.ExprText;
import org.rethinksql.internal.tree.Logic;
import org.rethinksql.internal.value.CastSettings;
import org.rethinksql.internal.value.Casts;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.Mixed;
import org.rethinksql.internal.value.Readings;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.value.TimeText;

/** The rules for comparing a value of an inferred field, which acts by its own type. */
final class MixedComparisons {
    private final Binder binder;

    MixedComparisons(Binder binder) {
        this.binder = binder;
    }

    /** Whether one side is a quoted literal or a text parameter, and the other is MIXED. */
    static boolean isLiteralBeside(Expr literal, Expr other) {
        return other.type().kind() == Kind.MIXED
                && literal.type().kind() == Kind.UNKNOWN
                && literal instanceof Expr.Const constant
                && constant.value() != null;
    }

    /** The literal is read as each value's type. Where it cannot be, it is unequal and in no order. */
    Expr withLiteral(Comparison operator, Expr value, Expr.Const literal) {
        SqlType type = value.type();
        CastSettings settings = binder.context().environment().casts();
        String text = (String) Objects.requireNonNull(literal.value());
        if (TimeText.dependsOnSession(text)) {
            binder.noteUnrepeatable();
        }
        Readings readings = binder.context().catalog().knowsColumns()
                ? Readings.of(text, Mixed.kinds(type), settings)
                : Readings.of(text, Set.of(), settings);
        Object bytes = Coercions.mayUsuallyBeBinary(type) && Mixed.usual(type).kind() == Kind.VARBINARY
                ? Readings.read(text, Kind.VARBINARY, settings)
                : null;
        readings = bytes == null ? readings : readings.with(Kind.VARBINARY, bytes);
        if (!readings.has(Mixed.held(type.shown().kind()))) {
            warnOfMismatch(value, "text that is not a valid " + type.name());
        }
        // JSON is compared in the client, where geometry equals its GeoJSON.
        if (operator.isRange() || readings.has(Kind.JSON)) {
            return binder.coercions.fold(new Expr.Compare(operator, value, new Expr.Const(readings, type)));
        }
        Expr equal = binder.coercions.fold(
                Logic.in(value, List.copyOf(readings.byKind().values())));
        if (operator == Comparison.SAME) {
            return Logic.and(equal, Logic.not(Logic.isNull(value)));
        }
        return operator == Comparison.NE ? Logic.not(equal) : equal;
    }

    /** Whether the constant is a 0 or 1 that stands for FALSE or TRUE, because the field usually holds booleans. */
    boolean takesBit(Expr field, Expr constant) {
        SqlType type = field.type();
        // Finding the usual type reads the server, which a lookup by key must not pay for.
        boolean mayBeBoolean = type.inferred() != null
                && Mixed.kinds(type).contains(Kind.BOOLEAN)
                && !(field instanceof Expr.Ref ref && binder.tableBinder.isKey(ref.slot()));
        if (mayBeBoolean
                && constant instanceof Expr.Const
                && constant.type().kind().isInteger()) {
            binder.notePossibleBit();
        }
        return mayBeBoolean && Comparisons.isBit(constant) && Mixed.usual(type).kind() == Kind.BOOLEAN;
    }

    /** The type in which two sides are compared if at least one is MIXED, or null if there is none. */
    @Nullable
    SqlType type(Expr left, Expr right) {
        Expr value = left.type().kind() == Kind.MIXED ? left : right;
        Expr other = value == left ? right : left;
        Kind kind = other.type().kind();
        if (kind != Kind.UNKNOWN && family(value) != family(other) && family(other) != Kind.MIXED) {
            warnOfMismatch(value, "a " + other.type().name());
        }
        if (kind.isNumeric()) {
            return SqlType.DOUBLE;
        } else if (kind.hasDate()) {
            return SqlType.TIMESTAMPTZ;
        } else if (kind == Kind.INTERVAL || kind == Kind.TIME) {
            return Mixed.kinds(value.type()).contains(kind) ? SqlType.of(kind) : null;
        }
        return kind == Kind.BOOLEAN ? SqlType.BOOLEAN : Casts.common(left.type(), right.type());
    }

    private static Kind family(Expr expr) {
        Kind kind = expr.type().shown().kind();
        return kind.hasDate() ? Kind.TIMESTAMPTZ : Mixed.held(kind);
    }

    /** Such a comparison is valid, since any document may hold another type. But it is more often a mistake. */
    private void warnOfMismatch(Expr value, String other) {
        if (family(value) != Kind.MIXED) {
            binder.warnings()
                    .add(ExprText.of(value) + " is listed as " + value.type().name() + ", but is compared with " + other
                            + ". No value of the listed type equals that");
        }
    }
}
