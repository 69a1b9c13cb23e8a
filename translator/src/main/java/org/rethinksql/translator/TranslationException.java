package org.rethinksql.translator;

import org.rethinksql.internal.error.SqlError;

/** The SQL is wrong, or one ReQL query cannot do it. The message says what and where. */
public final class TranslationException extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final String sqlState;

    TranslationException(SqlError cause) {
        super(cause.getMessage(), cause);
        this.sqlState = cause.state().code();
    }

    /** The five-character SQLState, as the JDBC driver would give it. */
    public String sqlState() {
        return sqlState;
    }
}
