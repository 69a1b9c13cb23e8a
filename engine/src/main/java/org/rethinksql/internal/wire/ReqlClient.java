package org.rethinksql.internal.wire;

import com.fasterxml.jackson.core.JsonParser;
import java.io.IOException;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.log.ConnectionLog;
import org.rethinksql.internal.value.Cursor;

/**
 * A client that sends ReQL over one connection to a real or an embedded server. Several cursors may be open at once.
 */
public interface ReqlClient extends AutoCloseable {
    /** Runs a query and returns its whole result as a datum; a stream becomes a List. */
    @Nullable
    Object run(Term query);

    /** Like {@link #run}, but {@link #interrupt} does not stop it. */
    default @Nullable Object runToEnd(Term query) {
        return startToEnd(query).get();
    }

    /**
     * From any thread: runs a query that is no part of the work under way, such as one on locks. No interrupt stops it, and it
     * does not count as a write of that work.
     */
    @Nullable
    Object runAside(Term query);

    /** Waits, as {@link #runAside} does, for the first item of a changefeed. It returns early once {@code givesUp} says so. */
    void awaitAside(Term feed, BooleanSupplier givesUp);

    /** Like {@link #runToEnd}, but returns once the query is sent. The result must then be asked for, once. */
    Supplier<@Nullable Object> startToEnd(Term query);

    /**
     * Runs a query whose result is a stream, an array or a changefeed, and decodes its items as they are read. Any
     * other result is one item, or none if it is null. Items that decode to null are left out.
     */
    <T> Cursor<T> open(Term query, Decoder<T> decoder);

    /** Like {@link #open}, in batches of half the usual size. */
    <T> Cursor<T> openInHalfBatches(Term query, Decoder<T> decoder);

    /**
     * From any thread: stops the queries under way, and makes a call that waits for one throw {@code reason}. A write
     * is never stopped: its caller gets its result, or an error saying that the outcome is unknown.
     */
    void interrupt(SqlError reason);

    /**
     * Sets the owner, such as a statement, of the queries that follow, or clears it with null. An interrupt then stops
     * only this owner's queries, including those not yet sent. Once the owner has sent a write, an interrupt stops
     * nothing, so that the commit or the undo that follows can finish.
     */
    default void workFor(@Nullable Object owner) {}

    /**
     * Runs work whose reads decide what is written. None of them goes to an outdated replica, whatever the read mode.
     */
    <T extends @Nullable Object> T readingLatest(Supplier<T> work);

    /**
     * Runs a step that can be interrupted even though the work has already written. The step's own first write ends
     * that.
     */
    <T> T stoppable(Supplier<T> step);

    /** The server that gets the queries on temporary tables, or null if the connection has never had one. */
    default @Nullable TemporaryStore temporaryStore() {
        return null;
    }

    /** Starts that server, unless it is running. It lasts until the connection closes. */
    default void startTemporaryStore() {
        throw SqlError.unsupported("A temporary table on this connection");
    }

    ConnectionLog log();

    /** The bytes of replies read so far. */
    long bytesRead();

    @Override
    void close();

    /** Reads one item. The parser is on its first token, and is left on its last. */
    @FunctionalInterface
    interface Decoder<T> {
        T decode(JsonParser parser) throws IOException;
    }
}
