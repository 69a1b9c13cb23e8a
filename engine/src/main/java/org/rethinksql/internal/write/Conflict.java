package org.rethinksql.internal.write;

/** Another client got in between. Nothing of the attempt is left on the server. */
final class Conflict extends RuntimeException {
    private static final long serialVersionUID = 1;

    Conflict(String reason) {
        super(reason, null, false, false);
    }

    static Conflict changed(Change change) {
        return new Conflict("another client has written the row of table "
                + change.table().name() + " with key " + Datums.show(change.key()));
    }
}
