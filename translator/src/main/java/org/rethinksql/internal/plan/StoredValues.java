package org.rethinksql.internal.plan;

import com.rethinkdb.gen.proto.TermType;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.value.Casts;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.value.Storage;
import org.rethinksql.internal.value.Values;

/**
 * Facts about how values are stored. A type's <em>native datum</em> is the ReQL type that normally holds it, such as a
 * number for a BIGINT. Values that it cannot hold are stored as text.
 */
final class StoredValues {
    private static final double SAFE = 0x1p53;
    private static final Pattern LOOKS_STRUCTURED =
            Pattern.compile("[\\[{].*|\\\\x.*|\\d{4}-\\d\\d-\\d\\d[ T]\\d.*", Pattern.DOTALL);
    private static final Pattern LOOKS_NUMERIC = Pattern.compile("-?\\d+(\\.\\d+)?(e[+-]?\\d+)?");

    private StoredValues() {}

    /** Whether ReQL orders the type's native datums as SQL orders its values. */
    static boolean isComparable(SqlType type) {
        return switch (type.kind()) {
            case INTERVAL, JSON, MIXED -> false;
            case UNKNOWN,
                    BOOLEAN,
                    SMALLINT,
                    INTEGER,
                    BIGINT,
                    DECIMAL,
                    WHOLE,
                    DOUBLE,
                    VARCHAR,
                    UUID,
                    VARBINARY,
                    DATE,
                    TIME,
                    TIMESTAMP,
                    TIMESTAMPTZ -> true;
        };
    }

    /** Whether a cast leaves every native datum unchanged. */
    static boolean isUnchangedBy(Expr.Cast cast) {
        SqlType from = cast.operand().type();
        Kind to = cast.type().kind();
        if (cast.type().precision() != SqlType.ANY) {
            return false;
        } else if (from.kind() == to
                || (from.kind() == Kind.DATE && to == Kind.TIMESTAMP)
                || (from.kind() == Kind.UUID && to == Kind.VARCHAR)) {
            return true;
        }
        return from.kind().isNumeric() && to.isNumeric() && Casts.allowed(from, cast.type(), Casts.Mode.IMPLICIT);
    }

    /** Strips the casts that leave native datums unchanged. */
    static Expr uncast(Expr expr) {
        return expr instanceof Expr.Cast cast && isUnchangedBy(cast) ? uncast(cast.operand()) : expr;
    }

    static boolean isTextOfMixed(Expr expr) {
        return expr instanceof Expr.Cast cast
                && cast.operand().type().kind() == Kind.MIXED
                && cast.type().equals(SqlType.VARCHAR);
    }

    /** The native datum for a constant, or null if it has none that ReQL would order correctly. */
    static @Nullable Object nativeDatum(Object value, SqlType type) {
        Object datum = Storage.encode(value, type);
        boolean asText = datum instanceof String
                && (type.kind().isNumeric() || type.kind().hasDate());
        return asText || !isComparable(type) ? null : datum;
    }

    /**
     * Whether a datum is a number of magnitude below 2^53. Every integer that is stored as text lies outside that
     * range.
     */
    static boolean isSafeNumber(@Nullable Object datum) {
        return datum instanceof Double number && Math.abs(number) < SAFE;
    }

    /** Every datum for which an expression equals one of the values, or null if they cannot be listed. */
    static @Nullable List<Object> equalTo(Expr.In in, ReqlOperand stored, boolean assumesTypes) {
        Expr operand = in.operand();
        boolean byText =
                operand.type().kind() == Kind.VARCHAR && (stored.sampled() || isTextOfMixed(operand)) && !assumesTypes;
        boolean converted = stored.text() != SlotLocation.Text.NEVER
                && uncast(operand).type().kind() != operand.type().kind();
        if (!isComparable(operand.type()) || (converted && stored.text() == SlotLocation.Text.AMONG)) {
            return null;
        }
        List<Object> datums = new ArrayList<>();
        for (Object value : in.values()) {
            Object datum = Storage.encode(value, operand.type());
            if (converted
                    ? !isSafeNumber(datum)
                    : (stored.text() == SlotLocation.Text.NEVER && nativeDatum(value, operand.type()) == null)) {
                return null;
            }
            datums.add(datum);
            if (byText && !addShownAs((String) value, datums)) {
                return null;
            }
        }
        return datums;
    }

    /** Whether only the string itself has this text, and no number, boolean or other datum does. */
    static boolean isOnlyText(String text) {
        List<Object> others = new ArrayList<>(0);
        return addShownAs(text, others) && others.isEmpty();
    }

    /** Adds the number or boolean that has this text. Returns false if a datum of another type could have it too. */
    private static boolean addShownAs(String text, List<Object> datums) {
        if (text.equals("true") || text.equals("false")) {
            datums.add(Boolean.valueOf(text));
        } else if (LOOKS_NUMERIC.matcher(text).matches()
                && Double.isFinite(Double.parseDouble(text))
                && Values.text(Double.parseDouble(text)).equals(text)) {
            datums.add(Double.parseDouble(text));
        }
        return !LOOKS_STRUCTURED.matcher(text).matches();
    }

    /** A term that tests whether a datum has the ReQL type that stores this SQL type. It is false for null. */
    static Term isOfType(Term datum, SqlType type) {
        String name = switch (type.kind()) {
            case BOOLEAN -> "BOOL";
            case DATE, TIMESTAMP, TIMESTAMPTZ -> "PTYPE<TIME>";
            case VARBINARY -> "PTYPE<BINARY>";
            case SMALLINT, INTEGER, BIGINT, DECIMAL, WHOLE, DOUBLE -> "NUMBER";
            case UNKNOWN, VARCHAR, UUID, TIME, INTERVAL, JSON, MIXED -> "STRING";
        };
        return datum.call(TermType.TYPE_OF).eq(name);
    }
}
