package org.rethinksql.internal.jdbc;

import java.sql.DataTruncation;
import java.sql.SQLDataException;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.sql.SQLIntegrityConstraintViolationException;
import java.sql.SQLInvalidAuthorizationSpecException;
import java.sql.SQLNonTransientConnectionException;
import java.sql.SQLRecoverableException;
import java.sql.SQLSyntaxErrorException;
import java.sql.SQLTimeoutException;
import java.sql.SQLTransactionRollbackException;
import java.sql.SQLTransientException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;

/** Turns the driver's errors into the subclass of SQLException that JDBC gives their SQLState. */
public final class Exceptions {
    private static final String INTERNAL_ERROR = "XX000";

    private Exceptions() {}

    /** Calls the engine, and turns its failure into a SQLException. */
    static <T extends @Nullable Object> T call(Supplier<T> work) throws SQLException {
        try {
            return work.get();
        } catch (RuntimeException e) {
            throw of(e);
        }
    }

    static void run(Runnable work) throws SQLException {
        try {
            work.run();
        } catch (RuntimeException e) {
            throw of(e);
        }
    }

    public static SQLException of(RuntimeException failure) {
        if (!(failure instanceof SqlError error)) {
            return new SQLException("Internal error in the driver: " + failure, INTERNAL_ERROR, failure);
        }
        SQLException exception =
                of(error.state(), error.code(), error.vendorCode(), String.valueOf(error.getMessage()));
        exception.initCause(error);
        return exception;
    }

    static SQLException of(SqlState state, String message) {
        return of(state, state.code(), 0, message);
    }

    private static SQLException of(SqlState state, String code, int vendor, String message) {
        return switch (state) {
            case TIMEOUT -> new SQLTimeoutException(message, code, vendor);
            case UNSUPPORTED -> new SQLFeatureNotSupportedException(message, code, vendor);
            case UNAVAILABLE -> new SQLTransientException(message, code, vendor);
            case CONNECTION_FAILURE -> new SQLRecoverableException(message, code, vendor);
            default ->
                switch (code.substring(0, 2)) {
                    // Not transient, because this class includes a write with an unknown outcome, which must not be
                    // retried.
                    case "08" -> new SQLNonTransientConnectionException(message, code, vendor);
                    case "22" ->
                        vendor == 0 ? new SQLDataException(message, code) : new RefusedValue(message, code, vendor);
                    case "23" -> new SQLIntegrityConstraintViolationException(message, code, vendor);
                    case "28" -> new SQLInvalidAuthorizationSpecException(message, code, vendor);
                    case "40" -> new SQLTransactionRollbackException(message, code, vendor);
                    case "42" -> new SQLSyntaxErrorException(message, code, vendor);
                    default -> new SQLException(message, code, vendor);
                };
        };
    }

    /** What MySQL's driver throws when the server refuses a value. */
    private static final class RefusedValue extends DataTruncation {
        private static final long serialVersionUID = 1;
        private final String message;
        private final String state;
        private final int vendorCode;

        RefusedValue(String message, String state, int vendorCode) {
            super(-1, true, false, -1, -1);
            this.message = "Data truncation: " + message;
            this.state = state;
            this.vendorCode = vendorCode;
        }

        @Override
        public String getMessage() {
            return message;
        }

        @Override
        public String getSQLState() {
            return state;
        }

        @Override
        public int getErrorCode() {
            return vendorCode;
        }
    }

    public static SQLFeatureNotSupportedException unsupported(String what) {
        return new SQLFeatureNotSupportedException(what + " is not supported", SqlState.UNSUPPORTED.code());
    }

    public static void requireNotNegative(long value, String what) throws SQLException {
        if (value < 0) {
            throw of(SqlState.INVALID_ARGUMENT, what + " cannot be negative: " + value);
        }
    }

    static void requireIndex(int index, int count, String what) throws SQLException {
        if (index < 1 || index > count) {
            throw of(
                    SqlState.INVALID_INDEX,
                    "There is no " + what + " " + index + ": "
                            + (count == 0 ? "there are none" : "they run from 1 to " + count));
        }
    }
}
