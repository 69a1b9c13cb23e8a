package org.rethinksql.internal.migration.message;

/** A failure whose message is written for the user. */
public final class Failure extends RuntimeException {
    private static final long serialVersionUID = 1;

    public Failure(String message) {
        super(message);
    }

    /** Says what was being done, followed by what the cause says. */
    public Failure(String context, Throwable cause) {
        super(context + ": " + Messages.of(cause), cause);
    }
}
