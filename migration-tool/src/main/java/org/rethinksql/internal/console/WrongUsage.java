package org.rethinksql.internal.console;

/** Options that make no sense together, or a mistake in one. The exit status is 2. */
public final class WrongUsage extends RuntimeException {
    private static final long serialVersionUID = 1;

    public WrongUsage(String message) {
        super(message);
    }
}
