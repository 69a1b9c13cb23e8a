package org.rethinksql.internal.value;

import java.math.BigDecimal;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;

/** Conversions between types: which exist, which apply implicitly, and how each converts a value. */
public final class Casts {
    /** The context of a cast. Each mode allows every cast that the modes before it allow. */
    public enum Mode {
        IMPLICIT,
        ASSIGNMENT,
        EXPLICIT
    }

    /** Each of these converts implicitly to those after it. */
    private static final List<Kind> NUMBERS =
            List.of(Kind.SMALLINT, Kind.INTEGER, Kind.BIGINT, Kind.DECIMAL, Kind.WHOLE, Kind.DOUBLE);

    private static final List<Kind> DATES = List.of(Kind.DATE, Kind.TIMESTAMP, Kind.TIMESTAMPTZ);

    private Casts() {}

    public static boolean allowed(SqlType from, SqlType to, Mode mode) {
        Mode least = leastMode(from, to);
        return least != null && least.compareTo(mode) <= 0;
    }

    /** PostgreSQL wants a CAST for some assignments that other databases make without one. */
    public static boolean isAssignable(SqlType from, SqlType to, SqlMode mode) {
        if (mode.has(SqlMode.Choice.MYSQL_EXPRESSIONS) && MySqlCasts.applies(from, to)) {
            return true;
        }
        Kind source = from.kind();
        boolean loose = (source == Kind.VARCHAR && to.kind() != Kind.VARCHAR)
                || (source == Kind.BOOLEAN && to.kind().isInteger())
                || (source.isInteger() && to.kind() == Kind.BOOLEAN);
        return allowed(from, to, Mode.ASSIGNMENT) && !(loose && mode.has(SqlMode.Choice.STRICT_SPELLING));
    }

    static @Nullable Mode leastMode(SqlType from, SqlType to) {
        if (from.isRow() != to.isRow() && from.kind() != Kind.UNKNOWN && to.kind() != Kind.VARCHAR) {
            return null;
        }
        return from.kind() == Kind.ARRAY || to.kind() == Kind.ARRAY
                ? ArrayCasts.leastMode(from, to)
                : leastMode(from.kind(), to.kind());
    }

    private static @Nullable Mode leastMode(Kind from, Kind to) {
        if (from == to || from == Kind.UNKNOWN) {
            return Mode.IMPLICIT;
        } else if (from == Kind.MIXED) {
            return to == Kind.UUID || to == Kind.TIME || to == Kind.INTERVAL ? Mode.ASSIGNMENT : Mode.IMPLICIT;
        } else if (from.isNumeric() && to.isNumeric()) {
            return NUMBERS.indexOf(from) < NUMBERS.indexOf(to) ? Mode.IMPLICIT : Mode.ASSIGNMENT;
        } else if (from.hasDate() && to.hasDate()) {
            return DATES.indexOf(from) < DATES.indexOf(to) ? Mode.IMPLICIT : Mode.ASSIGNMENT;
        } else if (to == Kind.VARCHAR || to == Kind.MIXED) {
            return from == Kind.UUID && to == Kind.VARCHAR ? Mode.IMPLICIT : Mode.ASSIGNMENT;
        }
        return switch (from) {
            case VARCHAR ->
                to.isNumeric() || to == Kind.BOOLEAN || to == Kind.VARBINARY ? Mode.EXPLICIT : Mode.ASSIGNMENT;
            case BOOLEAN -> to.isInteger() ? Mode.ASSIGNMENT : null;
            case SMALLINT, INTEGER, BIGINT, WHOLE -> to == Kind.BOOLEAN ? Mode.ASSIGNMENT : null;
            case TIMESTAMP, TIMESTAMPTZ, INTERVAL -> to == Kind.TIME ? Mode.ASSIGNMENT : null;
            case TIME -> to == Kind.INTERVAL ? Mode.ASSIGNMENT : null;
            case JSON -> to.isNumeric() || to == Kind.BOOLEAN ? Mode.EXPLICIT : null;
            case UNKNOWN, DECIMAL, DOUBLE, UUID, VARBINARY, DATE, ARRAY, MIXED -> null;
        };
    }

    /** The type in which two types are compared or united, or null if there is none. */
    public static @Nullable SqlType common(SqlType a, SqlType b) {
        if (a.equals(b)) {
            return a;
        } else if (a.kind() == Kind.MIXED || b.kind() == Kind.MIXED || a.inferred() != null || b.inferred() != null) {
            return Mixed.common(a, b);
        } else if (a.kind() == Kind.ARRAY && b.kind() == Kind.ARRAY) {
            return ArrayCasts.common(a, b);
        } else if (a.isRow() && b.isRow()) {
            return SqlType.row(List.of());
        } else if (a.kind() == b.kind() && a.variant() != b.variant()) {
            return Variants.common(a.variant(), b.variant()) == Variant.MONEY
                    ? SqlType.MONEY
                    : SqlType.of(a.kind()).as(Variants.common(a.variant(), b.variant()));
        } else if ((a.kind() == Kind.DECIMAL && b.kind() == Kind.WHOLE)
                || (a.kind() == Kind.WHOLE && b.kind() == Kind.DECIMAL)) {
            return SqlType.DOUBLE;
        } else if (allowed(a, b, Mode.IMPLICIT)) {
            return b.unconstrained();
        }
        return allowed(b, a, Mode.IMPLICIT) ? a.unconstrained() : null;
    }

    /** Converts a value as a session with this time zone and no other setting would. */
    public static Object cast(Object value, SqlType from, SqlType to, Mode mode, ZoneId zone) {
        return cast(value, from, to, mode, CastSettings.of(zone));
    }

    /** Converts a value, and applies the length, precision and range of the type it goes to. */
    public static Object cast(Object value, SqlType from, SqlType to, Mode mode, CastSettings settings) {
        if (to.isRow() && !(value instanceof Json json && json.row() != null)) {
            throw SqlError.unsupported("Reading a row from text");
        } else if (value instanceof PaddedText padded && !Variants.mayBePadded(to)) {
            return cast(padded.text(), SqlType.VARCHAR, to, mode, settings);
        } else if (to.kind() == Kind.ARRAY) {
            return ArrayCasts.toArray(value, from, to, mode, settings);
        } else if (to.kind() == Kind.VARCHAR
                && isNested(value)
                && settings.mode().has(SqlMode.Choice.POSTGRESQL_TEXT)) {
            return cast(PostgresText.of(value, from, settings.zone()), SqlType.VARCHAR, to, mode, settings);
        } else if (value instanceof Json json && json.row() != null && to.kind() == Kind.VARCHAR) {
            return cast(json.postgresText(), SqlType.VARCHAR, to, mode, settings);
        } else if (value instanceof SqlArray) {
            return cast(new Json(Json.datumOf(value)), SqlType.JSON, to, mode, settings);
        }
        Object converted = Variants.convert(value, from, to);
        if (converted == null && settings.mode().has(SqlMode.Choice.MYSQL_EXPRESSIONS)) {
            converted = MySqlCasts.convert(value, from, to, mode, settings);
        }
        if (converted == null && (from.kind() == Kind.MIXED || to.kind() == Kind.MIXED)) {
            converted = Mixed.convert(value, from, to, mode, settings);
        }
        if (converted == null) {
            converted = from.kind() == to.kind() ? value : convert(value, from, to, mode, settings);
        }
        if (to.variant().isBits()) {
            return Variants.fit(converted, from, to, mode);
        }
        Object limited = switch (to.kind()) {
            case VARCHAR -> limit((String) converted, to, mode);
            case VARBINARY -> limit((Bytes) converted, to);
            case DECIMAL -> Decimals.fit((Number) converted, to);
            case TIME, TIMESTAMP, TIMESTAMPTZ, INTERVAL -> TimeCasts.limit(converted, to, settings.mode());
            case UNKNOWN, BOOLEAN, SMALLINT, INTEGER, BIGINT, WHOLE, DOUBLE, UUID, DATE, ARRAY, MIXED -> converted;
            case JSON -> JsonCasts.finish((Json) converted, value, from, to, settings);
        };
        return Variants.fit(limited, from, to, mode);
    }

    private static boolean isNested(Object value) {
        return value instanceof SqlArray || value instanceof Json || value instanceof List || value instanceof Map;
    }

    private static Object convert(Object value, SqlType from, SqlType to, Mode mode, CastSettings settings) {
        ZoneId zone = settings.zone();
        Kind source = from.kind();
        Kind target = to.kind();
        if (target == Kind.VARCHAR || target == Kind.UNKNOWN) {
            return text(value, source, zone);
        } else if (target == Kind.MIXED) {
            return Storage.encodeInferred(value, from);
        }
        boolean keepsScale = settings.mode().has(SqlMode.Choice.POSTGRESQL_TEXT) && target == Kind.DECIMAL;
        Object plain = value instanceof Json json ? (keepsScale ? json.exact() : json.datum()) : value;
        boolean isDatum = source == Kind.MIXED || source == Kind.JSON;
        Object converted;
        if (plain instanceof String text) {
            converted = isDatum ? null : parse(text, from, to, settings);
        } else if (plain instanceof Number number && target.isNumeric()) {
            // An implicit cast of an inferred field to an integer must not round.
            boolean wouldRound = mode == Mode.IMPLICIT && target.isInteger() && number.doubleValue() % 1 != 0;
            converted = wouldRound ? null : number(number, source, target);
        } else if (plain instanceof Number number) {
            converted = (target == Kind.BOOLEAN && !isDatum) ? truth(number, mode) : null;
        } else if (plain instanceof Boolean truth) {
            converted = target == Kind.BOOLEAN
                    ? plain
                    : (target.isInteger() && !isDatum ? (Object) (truth ? 1L : 0L) : null);
        } else if (plain instanceof Bytes) {
            converted = target == Kind.VARBINARY ? plain : null;
        } else {
            converted = TimeCasts.convert(plain, target, mode, zone);
        }
        if (converted == null) {
            throw new SqlError(
                    source == Kind.JSON ? SqlState.INVALID_JSON_CAST : SqlState.INVALID_CAST,
                    Values.excerpt(value) + " is not a valid " + to.name());
        }
        return converted;
    }

    static String text(Object value, Kind kind, ZoneId zone) {
        if (kind == Kind.DOUBLE) {
            return Numbers.text((Double) value);
        }
        return Values.text(kind == Kind.TIMESTAMPTZ ? Times.shownIn((OffsetDateTime) value, zone) : value);
    }

    private static @Nullable Object parse(String text, SqlType from, SqlType to, CastSettings settings) {
        Kind target = to.kind();
        return switch (target) {
            case SMALLINT, INTEGER, BIGINT, DECIMAL, WHOLE, DOUBLE -> {
                Number number = Numbers.parse(text, target);
                yield number == null ? null : number(number, Kind.DECIMAL, target);
            }
            case BOOLEAN -> TextInput.bool(text);
            case UUID -> TextInput.uuid(text);
            case VARBINARY -> TextInput.bytes(text);

            case JSON -> JsonText.parseValue(text);
            case ARRAY -> null;
            case DATE, TIME, TIMESTAMP, TIMESTAMPTZ, INTERVAL -> TimeCasts.parse(text, from, to, settings);
            case UNKNOWN, VARCHAR, MIXED -> text;
        };
    }

    private static Object number(Number value, Kind source, Kind target) {
        if (target.isInteger()) {
            return Numbers.toLong(source == Kind.JSON ? Numbers.decimal(value) : value, target);
        } else if (target == Kind.DECIMAL) {
            return Decimals.of(value, source);
        }
        double real = Numbers.toDouble(value);
        // Users see WHOLE as BIGINT, so a conversion to it must not round an integer.
        if (target == Kind.WHOLE
                && Math.abs(real) >= 0x1p53
                && !(value instanceof Double)
                && new BigDecimal(real).compareTo(Numbers.decimal(value)) != 0
                && Numbers.heldAsDouble(Numbers.decimal(value)) == null) {
            throw Storage.wouldRound(value);
        }
        return real;
    }

    private static @Nullable Boolean truth(Number number, Mode mode) {
        double value = number.doubleValue();
        return (mode == Mode.EXPLICIT || value == 0 || value == 1) ? value != 0 : null;
    }

    /** Applies a length limit. Only an explicit cast may cut off characters other than spaces. */
    private static String limit(String text, SqlType type, Mode mode) {
        int length = type.precision();
        if (length == SqlType.ANY || text.length() <= length || text.codePointCount(0, text.length()) <= length) {
            return text;
        }
        int end = text.offsetByCodePoints(0, length);
        if (mode != Mode.EXPLICIT && !text.substring(end).chars().allMatch(c -> c == ' ')) {
            throw tooLong(text, type);
        }
        return text.substring(0, end);
    }

    private static Bytes limit(Bytes bytes, SqlType type) {
        if (type.precision() != SqlType.ANY && bytes.array().length > type.precision()) {
            throw tooLong(bytes, type);
        }
        return bytes;
    }

    private static SqlError tooLong(Object value, SqlType type) {
        return new SqlError(SqlState.STRING_TOO_LONG, Values.excerpt(value) + " is too long for " + type);
    }
}
