package org.rethinksql.internal.write;

/** Another client changed data that this work depends on. Nothing was written, but a retry must read the data again. */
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
