package org.rethinksql.internal.write;

import org.rethinksql.internal.value.Cursor;

/** The batches of one commit, which move to a temporary file once they are large. */
final class BatchSpool implements AutoCloseable {
    private final Spool datums = new Spool();

    void add(WriteBatch batch) {
        datums.add(batch.toDatum());
    }

    boolean isEmpty() {
        return datums.size() == 0;
    }

    Cursor<WriteBatch> read() {
        return datums.read().map(WriteBatch::fromDatum);
    }

    @Override
    public void close() {
        datums.close();
    }
}
