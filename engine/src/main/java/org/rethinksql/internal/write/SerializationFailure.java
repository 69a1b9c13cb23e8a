package org.rethinksql.internal.write;

/** Another client got in between. Nothing of the attempt is left on the server. */
final class SerializationFailure extends RuntimeException {
    private static final long serialVersionUID = 1;

    SerializationFailure(String reason) {
        super(reason, null, false, false);
    }

    static SerializationFailure changed(Change change) {
        return new SerializationFailure("another client has written the row of table "
                + change.table().name() + " with key " + Datums.show(change.key()));
    }
}
