package org.rethinksql.internal.value;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;

/**
 * The rules of {@link Kind#MIXED}, whose values each act by their own type.
 *
 * <p>Such a value is a datum, or a date or an interval that was computed from one. Its Java class tells its kind.
 */
public final class Mixed {
    /** The kinds that a stored datum can have. */
    public static final Set<Kind> STORED = Collections.unmodifiableSet(
            EnumSet.of(Kind.BOOLEAN, Kind.WHOLE, Kind.VARCHAR, Kind.VARBINARY, Kind.TIMESTAMPTZ, Kind.JSON));

    private Mixed() {}

    public static SqlType type(Set<Kind> kinds, SqlType shown, Supplier<SqlType> usual) {
        return new SqlType(Kind.MIXED, SqlType.ANY, SqlType.ANY, new Inferred(kinds, shown, usual));
    }

    /** The type of an inferred number, which is shown as BIGINT or as DOUBLE. */
    public static SqlType number(SqlType shown) {
        return shown.kind() == Kind.DOUBLE
                ? new SqlType(
                        Kind.WHOLE,
                        SqlType.ANY,
                        SqlType.ANY,
                        new Inferred(Set.of(Kind.WHOLE), SqlType.DOUBLE, () -> SqlType.WHOLE))
                : SqlType.WHOLE;
    }

    /** The kinds that the values of a MIXED type can have. */
    public static Set<Kind> kinds(SqlType type) {
        Inferred inferred = type.inferred();
        return inferred == null ? STORED : inferred.kinds();
    }

    /** The type that a quoted literal takes beside this one. See {@link Inferred#usual}. */
    public static SqlType usual(SqlType type) {
        Inferred inferred = type.inferred();
        return inferred == null ? type : inferred.usual().get();
    }

    /** The kind that a recent sample saw in an inferred field: MIXED if it saw several or none. Otherwise null. */
    public static @Nullable Kind recent(SqlType type) {
        Inferred inferred = type.inferred();
        return inferred == null || type.kind() != Kind.MIXED
                ? null
                : held(inferred.recent().get().kind());
    }

    public static Kind kindOf(Object value) {
        if (value instanceof Number) {
            return Kind.WHOLE;
        } else if (value instanceof String || value instanceof PaddedText || value instanceof CollatedText) {
            return Kind.VARCHAR;
        } else if (value instanceof OffsetDateTime) {
            return Kind.TIMESTAMPTZ;
        } else if (value instanceof Boolean) {
            return Kind.BOOLEAN;
        } else if (value instanceof Bytes) {
            return Kind.VARBINARY;
        } else if (value instanceof Interval) {
            return Kind.INTERVAL;
        } else if (value instanceof LocalDate) {
            return Kind.DATE;
        } else if (value instanceof LocalDateTime) {
            return Kind.TIMESTAMP;
        }
        return value instanceof LocalTime ? Kind.TIME : Kind.JSON;
    }

    /** The type by which a MIXED value is stored. An array or an object stays MIXED, so that it is copied unchanged. */
    public static SqlType storedType(Object value) {
        if (value instanceof List || value instanceof Map) {
            return SqlType.MIXED;
        }
        return value instanceof BigDecimal ? SqlType.DECIMAL : SqlType.of(kindOf(value));
    }

    /** The kind that a value of this kind has once it is MIXED. */
    public static Kind held(Kind kind) {
        if (kind.isNumeric()) {
            return Kind.WHOLE;
        } else if (kind == Kind.UNKNOWN || kind == Kind.UUID) {
            return Kind.VARCHAR;
        }
        return kind == Kind.ARRAY ? Kind.JSON : kind;
    }

    /** Whether a value is of the type that its column is shown as. A value of an inferred field need not be. */
    public static boolean fits(Object value, SqlType shown) {
        Kind kind = held(shown.kind());
        return kind == Kind.MIXED || kind == kindOf(value);
    }

    /** A value of another type as a MIXED one. */
    public static Object of(Object value, SqlType type, ZoneId zone) {
        Kind kind = type.kind();
        if (kind.isNumeric()) {
            return Casts.cast(value, type, SqlType.WHOLE, Casts.Mode.IMPLICIT, zone);
        } else if (held(kind) == Kind.JSON) {
            Object datum = ((Json) Casts.cast(value, type, SqlType.JSON, Casts.Mode.IMPLICIT, zone)).datum();
            return datum == null ? value : datum;
        }
        return PaddedText.strip(value);
    }

    /** The type in which two types are united if one is MIXED or inferred, or null if there is none. */
    static @Nullable SqlType common(SqlType a, SqlType b) {
        if (a.kind() != Kind.MIXED && b.kind() != Kind.MIXED) {
            SqlType both = Casts.common(SqlType.of(a.kind()), SqlType.of(b.kind()));
            return both != null && both.kind() == Kind.WHOLE ? number(SqlType.DOUBLE) : both;
        } else if (a.kind() != Kind.MIXED) {
            return common(b, a);
        } else if (b.kind() == Kind.UNKNOWN) {
            return a;
        } else if (held(b.kind()) == Kind.JSON) {
            return SqlType.JSON;
        }
        Set<Kind> kinds = EnumSet.copyOf(kinds(a));
        kinds.addAll(b.kind() == Kind.MIXED ? kinds(b) : Set.of(held(b.kind())));
        // Dates of several kinds are converted to the widest, so that they can be compared with each other.
        Kind date = kinds.stream()
                .filter(Kind::hasDate)
                .max(Comparator.naturalOrder())
                .orElse(Kind.TIMESTAMPTZ);
        if (kinds.removeIf(Kind::hasDate)) {
            kinds.add(date);
        }
        return type(kinds, shown(a, b, date), () -> unite(usual(a), usual(b), date));
    }

    /** Nothing is known about an element of JSON, so the other side says how to show it. */
    private static SqlType shown(SqlType a, SqlType b, Kind date) {
        if (!a.equals(SqlType.MIXED) && !b.equals(SqlType.MIXED)) {
            return unite(a.shown(), b.shown(), date);
        }
        SqlType known = (a.equals(SqlType.MIXED) ? b : a).shown();
        return known.kind().isNumeric() ? SqlType.DOUBLE : unite(known, known, date);
    }

    private static SqlType unite(SqlType a, SqlType b, Kind date) {
        if (a.kind().hasDate() && b.kind().hasDate()) {
            return SqlType.of(date);
        } else if (held(a.kind()) != held(b.kind())) {
            return SqlType.MIXED;
        }
        boolean fractions = Stream.of(a.kind(), b.kind()).anyMatch(each -> each == Kind.DOUBLE || each == Kind.DECIMAL);
        return fractions ? SqlType.DOUBLE : a.kind() == Kind.ARRAY && a.equals(b) ? a : SqlType.of(held(a.kind()));
    }

    /** Converts a value to or from MIXED. Returns null to leave it to the rules that {@link Casts} has for a datum. */
    static @Nullable Object convert(Object value, SqlType from, SqlType to, Casts.Mode mode, CastSettings settings) {
        ZoneId zone = settings.zone();
        if (to.kind() == Kind.MIXED) {
            return mode == Casts.Mode.IMPLICIT ? widened(of(value, from, zone), kinds(to), zone) : null;
        }
        Kind kind = kindOf(value);
        if (to.kind() == Kind.JSON) {
            Json parsed = value instanceof String text && from.inferred() != null ? json(text, mode) : null;
            return parsed != null ? parsed : new Json(Json.datumOf(value));
        } else if (kind == Kind.JSON || (kind == Kind.WHOLE && to.kind().isNumeric())) {
            return null;
        }
        SqlType own = SqlType.of(kind);
        // A function takes a date from text, as it does from a VARCHAR.
        Casts.Mode widest = mode == Casts.Mode.IMPLICIT && to.kind().hasDate() ? Casts.Mode.ASSIGNMENT : mode;
        return value instanceof BigDecimal || !(to.kind() == Kind.VARCHAR || Casts.allowed(own, to, widest))
                ? null
                : Casts.cast(value, own, to.unconstrained(), mode, settings);
    }

    /** Converts a date to the one kind of date that a united type has. */
    private static Object widened(Object value, Set<Kind> kinds, ZoneId zone) {
        Kind kind = kindOf(value);
        if (!kind.hasDate() || kinds.contains(kind)) {
            return value;
        }
        SqlType date = kinds.contains(Kind.TIMESTAMPTZ) ? SqlType.TIMESTAMPTZ : SqlType.TIMESTAMP;
        return Casts.cast(value, SqlType.of(kind), date, Casts.Mode.IMPLICIT, zone);
    }

    /** The JSON that a stored text spells, if any. Without a cast, only an array or an object counts. */
    private static @Nullable Json json(String text, Casts.Mode mode) {
        try {
            return mode == Casts.Mode.EXPLICIT || text.startsWith("[") || text.startsWith("{")
                    ? JsonText.parseValue(text)
                    : null;
        } catch (SqlError notJson) {
            return null;
        }
    }
}
