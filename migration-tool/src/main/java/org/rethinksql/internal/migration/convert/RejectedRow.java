package org.rethinksql.internal.migration.convert;

/** A row cannot be written to the target unchanged, so it goes to the rejects file. */
public final class RejectedRow extends RuntimeException {
    private static final long serialVersionUID = 1;

    public RejectedRow(String reason) {
        super(reason, null, false, false);
    }

    /** For a document that has gained a field or a type since the mapping was planned. */
    static RejectedRow unplanned(String reason) {
        return new RejectedRow(reason + ", which was not so when the table was planned");
    }

    public static RejectedRow inColumn(String column, RuntimeException cause) {
        return new RejectedRow("Column " + column + ": " + cause.getMessage());
    }

    public String reason() {
        return String.valueOf(getMessage());
    }
}
