package org.rethinksql.internal.spill;

/** Something that holds a temporary file or a cursor until it is closed. */
public interface Resource extends AutoCloseable {
    @Override
    void close();
}
