package org.rethinksql.internal.migration.convert;

/** A row cannot reach the target unchanged. */
public final class Refused extends RuntimeException {
    private static final long serialVersionUID = 1;

    public Refused(String reason) {
        super(reason, null, false, false);
    }

    /** The document has a field or a type that the mapping lacks. */
    static Refused misfit(String reason) {
        return new Refused(reason + ", which was not so when the table was planned");
    }

    public static Refused inColumn(String column, RuntimeException cause) {
        return new Refused("Column " + column + ": " + cause.getMessage());
    }

    public String reason() {
        return String.valueOf(getMessage());
    }
}
