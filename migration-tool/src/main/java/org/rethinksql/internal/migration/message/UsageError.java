package org.rethinksql.internal.migration.message;

/** An option is invalid, or conflicts with another. The command line exits with status 2. */
public final class UsageError extends RuntimeException {
    private static final long serialVersionUID = 1;

    public UsageError(String message) {
        super(message);
    }
}
