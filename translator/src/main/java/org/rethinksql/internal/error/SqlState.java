package org.rethinksql.internal.error;

/** The SQLStates we raise: the standard's, or PostgreSQL's where the standard has none. */
public enum SqlState {
    CANNOT_CONNECT("08001"),
    CONNECTION_CLOSED("08003"),
    CONNECTION_FAILURE("08006"),
    OUTCOME_UNKNOWN("08007"),
    PARAMETER_NOT_SET("07001"),
    INVALID_INDEX("07009"),
    CARDINALITY_VIOLATION("21000"),
    DATA_EXCEPTION("22000"),
    STRING_TOO_LONG("22001"),
    NULL_VALUE_NOT_ALLOWED("22004"),
    NUMERIC_OUT_OF_RANGE("22003"),
    /** A stored value is not of its column's type. */
    STORED_TYPE_MISMATCH("22005"),
    INVALID_DATETIME("22007"),
    DATETIME_OUT_OF_RANGE("22008"),
    DIVISION_BY_ZERO("22012"),
    INVALID_CAST("22018", "22P02"),
    INVALID_SUBSTRING("22023", "22011"),
    INVALID_LOGARITHM("22023", "2201E"),
    INVALID_POWER("22023", "2201F"),
    INVALID_WIDTH_BUCKET("22023", "2201G"),
    INVALID_LIMIT("22023", "2201W"),
    INVALID_OFFSET("22023", "2201X"),
    INVALID_ZONE_OFFSET("22009"),
    INTERVAL_FIELD_OVERFLOW("22008", "22015"),
    BIT_LENGTH_MISMATCH("22026"),
    ARRAY_SUBSCRIPT_ERROR("22023", "2202E"),
    INVALID_REGULAR_EXPRESSION("2201B"),
    INVALID_ARGUMENT("22023"),
    INVALID_ESCAPE("22025"),
    NOT_NULL_VIOLATION("23502"),
    FOREIGN_KEY_VIOLATION("23503"),
    UNIQUE_VIOLATION("23505"),
    CHECK_VIOLATION("23514"),
    INVALID_CURSOR_STATE("24000"),
    INVALID_TRANSACTION_STATE("25000"),
    READ_ONLY("25006"),
    TRANSACTION_ABORTED("25P02"),
    INVALID_AUTHORIZATION("28000", "28P01"),
    DEPENDENT_OBJECTS_EXIST("2BP01"),
    INVALID_SAVEPOINT("3B001"),
    UNKNOWN_DATABASE("3F000"),
    SERIALIZATION_FAILURE("40001"),
    /** The standard's state is 0A000, but HikariCP closes a healthy connection that reports it. */
    UNSUPPORTED("42000"),
    PERMISSION_DENIED("42501"),
    SYNTAX_ERROR("42601"),
    INVALID_NAME("42602"),
    DUPLICATE_COLUMN("42701"),
    AMBIGUOUS_NAME("42702"),
    UNKNOWN_COLUMN("42703"),
    UNKNOWN_OBJECT("42704"),
    DUPLICATE_OBJECT("42710"),
    DUPLICATE_ALIAS("42712"),
    GROUPING_ERROR("42803"),
    TYPE_MISMATCH("42804"),
    WRONG_OBJECT_TYPE("42809"),
    UNKNOWN_FUNCTION("42883"),
    UNKNOWN_TABLE("42P01"),
    DUPLICATE_DATABASE("42P04"),
    DUPLICATE_TABLE("42P07"),
    LIMIT_EXCEEDED("54000"),
    NEWER_FORMAT("55000"),
    FIXED_VARIABLE("55P02"),
    /** The rows were written, but their RETURNING values could not be computed. */
    RETURNING_FAILED("55R01"),
    CANCELLED("57014"),
    UNAVAILABLE("57P03"),
    SERVER_ERROR("58000"),
    IO_ERROR("58030"),
    TIMEOUT("HYT00", "57014"),
    /** The server met a value for which its ReQL would not give the exact SQL answer. */
    INEXACT_ON_SERVER("42R01");

    private final String code;
    private final String postgresCode;

    SqlState(String code) {
        this(code, code);
    }

    SqlState(String code, String postgresCode) {
        this.code = code;
        this.postgresCode = postgresCode;
    }

    /** The state that PostgreSQL gives the same error. */
    public String postgresCode() {
        return postgresCode;
    }

    public String code() {
        return code;
    }
}
