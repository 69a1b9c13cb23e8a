package org.rethinksql.internal.plan;

import com.rethinkdb.gen.proto.TermType;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.value.Casts;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.Mixed;
import org.rethinksql.internal.value.Readings;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.value.Storage;
import org.rethinksql.internal.value.Times;
import org.rethinksql.internal.value.Values;
import org.rethinksql.internal.value.Variant;
import org.rethinksql.internal.value.Variants;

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
            case INTERVAL, JSON, ARRAY, MIXED -> false;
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
        return isUnchangedBy(cast.operand().type(), cast.type());
    }

    static boolean isUnchangedBy(SqlType from, SqlType type) {
        Kind to = type.kind();
        boolean printsDifferently = from.variant() == Variant.REAL
                || from.variant() == Variant.MONEY
                || from.variant().isBits();
        if (type.precision() != SqlType.ANY
                || to == Kind.ARRAY
                || (type.collation() != null
                        && type.collation() != from.collation()
                        && !type.collation().characterSet().equals("utf8mb4"))
                || Variants.changesValues(from, type)
                || (printsDifferently && from.kind() != to)) {
            return false;
        } else if (from.kind() == to
                || (from.kind() == Kind.DATE && to == Kind.TIMESTAMP)
                || (from.kind() == Kind.UUID && to == Kind.VARCHAR)) {
            return true;
        } else if (to == Kind.MIXED) {
            return Mixed.held(from.kind()) == Kind.VARCHAR || from.kind() == Kind.VARBINARY;
        }
        return from.kind().isNumeric() && to.isNumeric() && Casts.allowed(from, type, Casts.Mode.IMPLICIT);
    }

    /** Whether a value of this kind has the same native datum once it is MIXED. */
    static boolean isDatum(Kind kind) {
        return Mixed.held(kind) != Kind.JSON && Mixed.STORED.contains(Mixed.held(kind));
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
        if (type.kind() == Kind.MIXED) {
            return !(value instanceof Readings) && isDatum(Mixed.kindOf(value))
                    ? nativeDatum(value, Mixed.storedType(value))
                    : null;
        }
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
        if (operand.type().kind() == Kind.MIXED) {
            // ReQL compares JSON exactly, but an index may omit it. A value that has no datum equals nothing that is
            // stored.
            return in.values().stream().anyMatch(value -> Mixed.kindOf(value) == Kind.JSON)
                    ? null
                    : in.values().stream()
                            .map(value -> nativeDatum(value, operand.type()))
                            .filter(Objects::nonNull)
                            .toList();
        }
        boolean byText = isTextOfMixed(operand) && !assumesTypes;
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

    /**
     * The datum of each kind that a constant bound stands for, or null if ReQL cannot compare one of them. A quoted
     * literal beside a MIXED value has several.
     */
    static @Nullable Map<Kind, Object> bounds(Expr.Const constant) {
        Object value = Objects.requireNonNull(constant.value());
        Map<Kind, Object> datums = new EnumMap<>(Kind.class);
        for (Object each : value instanceof Readings literal ? literal.byKind().values() : List.of(value)) {
            Object datum = nativeDatum(each, constant.type());
            if (datum != null && Times.isDistant(datum)) {
                return null;
            } else if (datum != null) {
                datums.put(Mixed.kindOf(datum), datum);
            } else if (!(value instanceof Readings) || Mixed.STORED.contains(Mixed.kindOf(each))) {
                return null;
            }
        }
        return datums;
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
            case UNKNOWN, VARCHAR, UUID, TIME, INTERVAL, JSON, ARRAY, MIXED -> "STRING";
        };
        return datum.call(TermType.TYPE_OF).eq(name);
    }
}
