package org.rethinksql.internal.wire;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.rethinkdb.gen.proto.ResponseType;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.emit.WireJson;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.value.Cursor;

/** One query's replies, decoded item by item while the server prepares the next batch. */
final class Results<T> implements Cursor<T> {
    /** Shared, since filling in a stack trace at every close would slow each query. */
    @SuppressWarnings("StaticAssignmentOfThrowable")
    private static final SqlError CLOSED = new SqlError(SqlState.INVALID_CURSOR_STATE, "The cursor is closed");

    private final Channel channel;
    private final Channel.Query query;
    private final ReqlClient.Decoder<T> decoder;
    private Reply reply;
    private boolean started;
    private boolean ended;

    /** Waits for the first reply, so that a query that fails does so at once. */
    Results(Channel channel, Channel.Query query, ReqlClient.Decoder<T> decoder) {
        this.channel = channel;
        this.query = query;
        this.decoder = decoder;
        this.reply = fetch();
    }

    private Reply fetch() {
        FrameReader.Frame frame;
        try {
            frame = channel.await(query);
        } catch (SqlError e) {
            throw query.effect != QueryEffect.READS && channel.isClosed() ? unknownOutcome(e) : e;
        }
        byte[] json = frame.json();
        if (json == null) {
            SqlError error = new SqlError(
                    SqlState.LIMIT_EXCEEDED,
                    "A reply of " + frame.length() + " bytes is over the limit of " + FrameReader.LARGEST_REPLY
                            + ", which is a quarter of the Java heap and at most 1 GiB");
            throw stop(query.effect == QueryEffect.READS ? error : unknownOutcome(error));
        }
        try {
            Reply next = Reply.open(json, query.effect);
            if (next.type() == ResponseType.SUCCESS_PARTIAL) {
                channel.send(query, Request.next());
            } else {
                channel.forget(query);
            }
            return next;
        } catch (IOException e) {
            throw unreadable(e);
        } catch (SqlError e) {
            channel.forget(query);
            throw stop(e);
        }
    }

    @Override
    public @Nullable T next() {
        if (ended) {
            return null;
        }
        query.throwIfStopped();
        try {
            while (advance()) {
                T item = decoder.decode(reply.parser());
                if (item != null) {
                    return item;
                }
            }
            return null;
        } catch (IOException e) {
            throw unreadable(e);
        } catch (SqlError e) {
            // The parser may be in the middle of an item, so nothing after it can be read.
            throw stop(e);
        } catch (RuntimeException | Error e) {
            stop(new SqlError(SqlState.INVALID_CURSOR_STATE, "Reading the result failed earlier", e));
            throw e;
        }
    }

    /** The whole result as one datum. */
    @Nullable
    Object whole() {
        try {
            if (reply.type() == ResponseType.SUCCESS_ATOM) {
                try (JsonParser parser = reply.parser()) {
                    parser.nextToken();
                    return DatumReader.read(parser);
                }
            }
            List<@Nullable Object> items = new ArrayList<>();
            while (advance()) {
                items.add(DatumReader.read(reply.parser()));
            }
            return items;
        } catch (IOException e) {
            throw unreadable(e);
        } finally {
            close();
        }
    }

    /** Moves to the first token of the next item, if there is one. */
    private boolean advance() throws IOException {
        JsonToken token = reply.parser().nextToken();
        if (!started && reply.type() == ResponseType.SUCCESS_ATOM) {
            if (token == JsonToken.START_ARRAY || token == JsonToken.VALUE_NULL) {
                token = reply.parser().nextToken();
            }
        }
        started = true;
        while (token == JsonToken.END_ARRAY) {
            reply.parser().close();
            if (reply.type() != ResponseType.SUCCESS_PARTIAL) {
                ended = true;
                return false;
            }
            reply = fetch();
            token = reply.parser().nextToken();
        }
        return true;
    }

    private SqlError unreadable(IOException cause) {
        SqlError error;
        if (cause instanceof StreamConstraintsException) {
            error = new SqlError(
                    SqlState.LIMIT_EXCEEDED,
                    "A document is nested more than " + WireJson.MAX_DEPTH + " levels deep",
                    cause);
        } else {
            channel.lose("the server sent a reply that cannot be read", cause);
            error = new SqlError(SqlState.CONNECTION_FAILURE, "The server sent a reply that cannot be read", cause);
        }
        return stop(query.effect == QueryEffect.READS ? error : unknownOutcome(error));
    }

    private static SqlError unknownOutcome(SqlError cause) {
        return ServerErrors.outcomeUnknown(cause.reason(), cause);
    }

    private SqlError stop(SqlError reason) {
        channel.stop(query, reason);
        return reason;
    }

    @Override
    public void close() {
        channel.stop(query, CLOSED);
    }
}
