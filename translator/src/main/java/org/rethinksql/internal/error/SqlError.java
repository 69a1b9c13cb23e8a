package org.rethinksql.internal.error;

import org.jspecify.annotations.Nullable;

/** A failure to report to the user. The JDBC layer turns it into the fitting {@code SQLException}. */
public final class SqlError extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final SqlState state;
    private final String code;
    private final int vendorCode;
    private final String reason;
    private final transient @Nullable Position position;
    private final transient @Nullable Violation violation;

    public SqlError(SqlState state, String reason) {
        this(state, reason, null);
    }

    public SqlError(SqlState state, String reason, @Nullable Throwable cause) {
        this(state, state.code(), 0, reason, null, null, cause);
    }

    private SqlError(
            SqlState state,
            String code,
            int vendorCode,
            String reason,
            @Nullable Position position,
            @Nullable Violation violation,
            @Nullable Throwable cause) {
        super(position == null ? reason : reason + " (" + position + ")", cause);
        this.state = state;
        this.code = code;
        this.vendorCode = vendorCode;
        this.violation = violation;
        this.reason = reason;
        this.position = position;
    }

    public static SqlError unsupported(String what) {
        return new SqlError(SqlState.UNSUPPORTED, what + " is not supported");
    }

    /** The error for a function whose result does not fit in the heap. Only its statement fails. */
    public static SqlError tooLarge(String function) {
        return new SqlError(SqlState.LIMIT_EXCEEDED, "The result of " + function + " is too large for the Java heap");
    }

    public SqlState state() {
        return state;
    }

    /** The SQLState to report. */
    public String code() {
        return code;
    }

    /** The number that JDBC's {@code getErrorCode} gives, or 0. */
    public int vendorCode() {
        return vendorCode;
    }

    /** This error as another database would report it. */
    public SqlError reportedAs(String otherCode, int otherVendorCode, String otherReason) {
        return new SqlError(state, otherCode, otherVendorCode, otherReason, position, violation, this);
    }

    public @Nullable Violation violation() {
        return violation;
    }

    /** This error with the constraint that it is about. */
    public SqlError about(Violation broken) {
        return new SqlError(state, code, vendorCode, reason, position, broken, getCause());
    }

    /** The message without its position. */
    public String reason() {
        return reason;
    }

    public @Nullable Position position() {
        return position;
    }

    /** Returns this error with a position in the SQL text. An error that has one already keeps it. */
    public SqlError at(@Nullable Position where) {
        return position != null || where == null
                ? this
                : new SqlError(state, code, vendorCode, reason, where, violation, getCause());
    }
}
