package org.rethinksql.internal.bind;

import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.function.MySqlConversions;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.value.Bytes;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.Mixed;
import org.rethinksql.internal.value.MySqlCasts;
import org.rethinksql.internal.value.MySqlNumbers;
import org.rethinksql.internal.value.MySqlTimeText;
import org.rethinksql.internal.value.MySqlType;
import org.rethinksql.internal.value.Numbers;
import org.rethinksql.internal.value.Readings;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.value.Values;

/**
 * Chooses how MySQL compares values of different types. Where it can, it converts a constant and leaves the column as it is, so
 * that an index still serves.
 */
final class MySqlComparisons {
    /** The usual types of an inferred field that MySQL converts among. */
    static final Set<Kind> CONVERTED = Set.of(Kind.BOOLEAN, Kind.WHOLE, Kind.VARCHAR, Kind.TIMESTAMPTZ);

    private static final Pattern ZERO_DATE = Pattern.compile("0000-00-00( 00:00:00)?");

    private final Binder binder;
    private final MySqlCoercions mysql;

    MySqlComparisons(Binder binder) {
        this.binder = binder;
        this.mysql = binder.coercions.mysql;
    }

    /** Both sides, in types that the common rules compare as MySQL compares the given ones. */
    List<Expr> comparable(Expr left, Expr right) {
        if (isYear(left) != isYear(right)
                && (isYear(left) ? right : left) instanceof Expr.Const constant
                && !MySqlCoercions.isNull(constant)) {
            return isYear(left) ? comparableTypes(left, year(constant)) : comparableTypes(year(constant), right);
        }
        return comparableTypes(left, right);
    }

    private static boolean isYear(Expr value) {
        return value.type().declared() instanceof MySqlType type && type.base() == MySqlType.Base.YEAR;
    }

    /** Beside a YEAR, a constant of one or two digits stands for the year that it would be stored as. */
    private static Expr year(Expr.Const constant) {
        Object value = constant.value();
        boolean isShort = (value instanceof String text && text.matches("\\d{1,2}"))
                || (value instanceof Long number && number > 0 && number < 100);
        return isShort ? Expr.of(MySqlType.fullYear(Long.parseLong(String.valueOf(value)))) : constant;
    }

    private List<Expr> comparableTypes(Expr left, Expr right) {
        if (MySqlCoercions.isNull(left)
                || MySqlCoercions.isNull(right)
                || !MySqlCasts.applies(left.type(), SqlType.VARCHAR)
                || !MySqlCasts.applies(right.type(), SqlType.VARCHAR)) {
            return List.of(left, right);
        } else if (left.type().kind() == Kind.INTERVAL || right.type().kind() == Kind.INTERVAL) {
            return left.type().kind().isNumeric() || right.type().kind().isNumeric()
                    ? numbers(left, right)
                    : Lists.map(List.of(left, right), side -> binder.coercions.cast(side, SqlType.INTERVAL));
        } else if (rank(left) >= rank(right)) {
            return ordered(left, right);
        }
        List<Expr> sides = ordered(right, left);
        return List.of(sides.get(1), sides.get(0));
    }

    /** The side of the higher rank decides how the two are compared. */
    private static int rank(Expr side) {
        return switch (side.type().kind()) {
            case MIXED -> 6;
            case JSON -> 5;
            case DATE, TIME, TIMESTAMP, TIMESTAMPTZ -> 4;
            case BOOLEAN -> 3;
            case SMALLINT, INTEGER, BIGINT, DECIMAL, WHOLE, DOUBLE -> 2;
            case VARBINARY -> 1;
            case UNKNOWN, VARCHAR, UUID, INTERVAL, ARRAY -> 0;
        };
    }

    private List<Expr> ordered(Expr first, Expr second) {
        Kind kind = first.type().kind();
        if (kind == Kind.MIXED) {
            return withField(first, second);
        } else if (rank(first) == rank(second)) {
            if (kind.hasDate() != second.type().kind().hasDate()) {
                throw SqlError.unsupported("Comparing a TIME with a date");
            }
            return List.of(mysql.arithmetic.exact(first), mysql.arithmetic.exact(second));
        } else if (kind == Kind.JSON) {
            return List.of(first, mysql.applied(MySqlConversions.jsonScalar(), SqlType.JSON, second));
        } else if (kind.isTemporal()) {
            return mysql.yieldsToText(first) && MySqlCoercions.isText(second)
                    ? List.of(binder.coercions.coerce(first, SqlType.VARCHAR), second)
                    : times(first, second);
        } else if (kind == Kind.VARBINARY) {
            if (mysql.yieldsToText(first)
                    && first instanceof Expr.Const constant
                    && constant.value() instanceof Bytes bytes
                    && second instanceof Expr.Ref
                    && second.type().collation() != null) {
                String text = new String(bytes.array(), StandardCharsets.UTF_8);
                if (Arrays.equals(bytes.array(), text.getBytes(StandardCharsets.UTF_8))) {
                    return List.of(new Expr.Const(text, SqlType.UNKNOWN), second);
                }
            }
            return List.of(first, binder.coercions.coerce(second, SqlType.VARBINARY));
        } else if (kind == Kind.BOOLEAN && Comparisons.isBit(second)) {
            return List.of(first, binder.coercions.cast(second, SqlType.BOOLEAN));
        }
        return numbers(first, second);
    }

    /**
     * An inferred field that usually holds another type than it is compared with is converted, as a column of that type would be.
     * Otherwise its values act by their own types, and its index serves.
     */
    private List<Expr> withField(Expr field, Expr other) {
        Kind recent = Mixed.recent(field.type());
        boolean bothInferred = other.type().kind() == Kind.MIXED;
        // Finding the usual type reads the server, which is needless if a recent sample saw only a fitting one.
        if (recent == null
                || (bothInferred
                        ? recent == Mixed.recent(other.type()) && recent != Kind.MIXED
                        : fits(other, recent))) {
            return List.of(field, other);
        }
        Kind own = usual(field);
        Kind theirs = usual(other);
        if (!CONVERTED.contains(own) || !CONVERTED.contains(theirs) || own == theirs || fits(other, own)) {
            return List.of(field, other);
        }
        return comparable(asUsual(field, own), bothInferred ? asUsual(other, theirs) : other);
    }

    private boolean fits(Expr value, Kind kind) {
        if (value.type().kind() == Kind.UNKNOWN
                && value instanceof Expr.Const constant
                && constant.value() instanceof String text) {
            return kind == Kind.VARCHAR
                    || (CONVERTED.contains(kind)
                            && Readings.read(
                                            text,
                                            kind,
                                            binder.context().environment().casts())
                                    != null);
        }
        return kind == family(value.type()) || (kind == Kind.BOOLEAN && Comparisons.isBit(value));
    }

    private static Kind usual(Expr value) {
        return family(value.type().kind() == Kind.MIXED ? Mixed.usual(value.type()) : value.type());
    }

    static Kind family(SqlType type) {
        return type.kind().hasDate() ? Kind.TIMESTAMPTZ : Mixed.held(type.kind());
    }

    private Expr asUsual(Expr field, Kind kind) {
        return kind == Kind.WHOLE || kind == Kind.BOOLEAN
                ? mysql.number(field)
                : binder.coercions.coerce(field, SqlType.of(kind));
    }

    private List<Expr> numbers(Expr first, Expr second) {
        Expr number = mysql.arithmetic.exact(mysql.number(first));
        if (second instanceof Expr.Const constant
                && constant.value() instanceof String text
                && !number.type().kind().isFloating()) {
            MySqlNumbers.Prefix prefix = MySqlNumbers.prefix(text, false);
            BigDecimal value = Numbers.trimmed(prefix.value());
            if (prefix.complete() || !mysql.isStrict()) {
                boolean isLong = value.scale() == 0 && value.toBigInteger().bitLength() < Long.SIZE;
                return List.of(number, isLong ? Expr.of(value.longValue()) : new Expr.Const(value, SqlType.DECIMAL));
            }
        }
        return List.of(number, mysql.arithmetic.exact(mysql.number(second)));
    }

    private List<Expr> times(Expr time, Expr other) {
        Kind kind = time.type().kind();
        boolean isNumber = !MySqlCoercions.isText(other) && other.type().kind() != Kind.VARBINARY;
        if (!(other instanceof Expr.Const constant) || constant.value() == null) {
            return isNumber
                    ? numbers(time, other)
                    : List.of(time, mysql.converted(other, kind == Kind.TIME ? SqlType.TIME : SqlType.TIMESTAMP));
        }
        ZoneId zone = binder.context().environment().zone();
        Object value = kind == Kind.TIME
                ? MySqlTimeText.time(constant.value(), zone)
                : MySqlTimeText.dateTime(constant.value(), zone);
        if (value == null
                && constant.value() instanceof String text
                && ZERO_DATE.matcher(text).matches()) {
            // No column can hold this date, which is before all others.
            return List.of(time, new Expr.Const(LocalDate.of(0, 1, 1), SqlType.DATE));
        } else if (value == null && isNumber) {
            return numbers(time, other);
        } else if (value == null) {
            throw new SqlError(
                    SqlState.INVALID_DATETIME,
                    "Incorrect " + time.type().name() + " value: " + Values.excerpt(constant.value()));
        } else if (kind == Kind.DATE
                && value instanceof LocalDateTime local
                && local.toLocalTime().equals(LocalTime.MIDNIGHT)) {
            return List.of(time, new Expr.Const(local.toLocalDate(), SqlType.DATE));
        }
        return List.of(time, new Expr.Const(value, kind == Kind.TIME ? SqlType.TIME : SqlType.TIMESTAMP));
    }
}
