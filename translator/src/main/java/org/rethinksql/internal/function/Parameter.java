package org.rethinksql.internal.function;

import java.util.List;
import java.util.UUID;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.value.Variant;

/** The type of one parameter of an {@link Overload}, and the cost of converting each kind of value to it. */
enum Parameter {
    BOOL(Kind.BOOLEAN),
    SMALLINT(Kind.SMALLINT),
    INT(Kind.INTEGER),
    BIGINT(Kind.BIGINT),
    DECIMAL(Kind.DECIMAL),
    WHOLE(Kind.WHOLE),
    DOUBLE(Kind.DOUBLE),
    TEXT(Kind.VARCHAR),
    UUID(Kind.UUID),
    BYTES(Kind.VARBINARY),
    DATE(Kind.DATE),
    TIME(Kind.TIME),
    TIMESTAMP(Kind.TIMESTAMP),
    TIMESTAMPTZ(Kind.TIMESTAMPTZ),
    /** A TIMESTAMPTZ that a DATE becomes sooner than it becomes a TIMESTAMP, as in PostgreSQL. */
    INSTANT(Kind.TIMESTAMPTZ),
    INTERVAL(Kind.INTERVAL),
    JSON(Kind.JSON),
    /** A field of several types, for a function in which a number and a text would select different overloads. */
    MIXED(Kind.MIXED),
    /** JSON, or text that holds it. */
    DOCUMENT(Kind.JSON),
    /** The same as PostgreSQL's type {@code json}, which keeps its text. */
    JSON_TEXT(Kind.JSON),
    /** A result that is {@code json} or {@code jsonb}, as the first argument is. */
    ALIKE(Kind.JSON),
    /** A row as a value. As a result type, it means that of the first argument. */
    ROW(Kind.JSON),
    /** A DATE, TIMESTAMP or TIMESTAMPTZ as it is, or text that holds one. */
    MOMENT(Kind.TIMESTAMP),
    /** Anything, cast to text. */
    PRINTED(Kind.VARCHAR),
    /** Anything, as it is. */
    ANY(Kind.UNKNOWN),
    /** Anything, cast to the common type of all the SAME arguments. As a result type, it means that common type. */
    SAME(Kind.UNKNOWN),
    /** A typed array, cast to the array type that all the ARRAY and ELEMENT arguments share. It is also a result type. */
    ARRAY(Kind.ARRAY),
    /** A value that a typed array can hold, cast to the element type of that shared type. */
    ELEMENT(Kind.UNKNOWN),
    /** An array of text. */
    TEXTS(Kind.ARRAY),
    /** An array of integers. */
    INTS(Kind.ARRAY);

    static final int NO_FIT = Integer.MAX_VALUE;

    /** As in PostgreSQL, the fewest conversions win. Small additions to this break ties. */
    private static final int CONVERSION = 100;

    /** The cost of a conversion that can fail. It is higher than that of any two safe conversions. */
    private static final int LAST_RESORT = 1000;

    private final Kind kind;

    Parameter(Kind kind) {
        this.kind = kind;
    }

    Kind kind() {
        return kind;
    }

    SqlType typeFor(SqlType argument) {
        Kind given = argument.kind();
        if (this == TEXTS) {
            return SqlType.TEXTS;
        } else if (this == INTS) {
            return SqlType.arrayOf(SqlType.INTEGER);
        } else if (given == kind || this == ANY || (this == MOMENT && given.hasDate())) {
            return argument;
        } else if (this == JSON_TEXT) {
            return SqlType.JSON.as(Variant.JSON);
        }
        return this == MOMENT && given != Kind.UNKNOWN ? SqlType.TIMESTAMPTZ : SqlType.of(kind);
    }

    int distance(SqlType argument, List<SqlType> allArguments) {
        Kind given = argument.kind();
        if (this == ANY || this == SAME || this == PRINTED) {
            return given == kind ? 1 : CONVERSION + 50;
        } else if (this == ELEMENT) {
            return 0;
        } else if (this == ROW || argument.isRow()) {
            return this == ROW && argument.isRow() ? 0 : NO_FIT;
        } else if (this == ARRAY && given == Kind.UNKNOWN) {
            return allArguments.stream().anyMatch(other -> other.kind() == kind) ? 0 : NO_FIT;
        } else if (given == kind || (this == MOMENT && given.hasDate())) {
            return 0;
        }
        return switch (given) {
            // An untyped literal prefers text, or the type of another argument.
            case UNKNOWN -> this == TEXT || allArguments.stream().anyMatch(other -> other.kind() == kind) ? 0 : 1;
            case MIXED -> fromMixed();
            case SMALLINT, INTEGER, BIGINT -> fromInteger(given);
            case DECIMAL -> this == DOUBLE ? CONVERSION : NO_FIT;
            case WHOLE ->
                this == DOUBLE ? CONVERSION : (this == BIGINT ? LAST_RESORT : (this == INT ? 2 * LAST_RESORT : NO_FIT));
            case VARCHAR -> this == DOCUMENT || this == JSON_TEXT || this == MOMENT ? LAST_RESORT : NO_FIT;
            case UUID -> this == TEXT ? CONVERSION : NO_FIT;
            case DATE -> fromDate();
            case TIMESTAMP -> kind == Kind.TIMESTAMPTZ ? CONVERSION : NO_FIT;
            case ARRAY -> kind == Kind.JSON ? CONVERSION : NO_FIT;
            case BOOLEAN, DOUBLE, VARBINARY, TIME, TIMESTAMPTZ, INTERVAL, JSON -> NO_FIT;
        };
    }

    private int fromDate() {
        return switch (this) {
            case INSTANT -> CONVERSION - 1;
            case TIMESTAMP -> CONVERSION;
            case TIMESTAMPTZ -> CONVERSION + 1;
            default -> NO_FIT;
        };
    }

    private int fromInteger(Kind given) {
        return switch (this) {
            case INT -> given == Kind.SMALLINT ? CONVERSION : LAST_RESORT;
            case BIGINT -> CONVERSION + 1;
            case DOUBLE -> CONVERSION + 2;
            case DECIMAL, WHOLE -> CONVERSION + 3;
            default -> NO_FIT;
        };
    }

    private int fromMixed() {
        return switch (this) {
            case TEXT, DOCUMENT, JSON_TEXT -> CONVERSION;
            case DOUBLE, BOOL -> CONVERSION + 1;
            case TIMESTAMPTZ, INSTANT, MOMENT -> CONVERSION + 2;
            case JSON, BYTES, BIGINT, INT -> LAST_RESORT;
            default -> NO_FIT;
        };
    }
}
