package org.rethinksql.internal.wire;

import com.rethinkdb.gen.proto.TermType;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.emit.WireJson;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;

/** One frame for the server, built in place. */
final class Request extends ByteArrayOutputStream {
    /** The server drops the connection on a query of this size. */
    private static final int TOO_LARGE = 128 << 20;

    /** Replaces the server's default of 100,000 items, past which sorting and grouping fail. */
    private static final int ARRAY_LIMIT = 100_000_000;

    private static final int HALF_BATCH_BYTES = 512 << 10;

    private Request(String start) {
        super(256);
        count = FrameReader.HEADER_BYTES;
        append(start);
    }

    static Request next() {
        return new Request("[2]");
    }

    static Request stop() {
        return new Request("[3]");
    }

    /** The cheapest query there is. */
    static Request probe() {
        return new Request("[1,1,{}]");
    }

    /** Options cost the server time, so a query gets only those that can affect it. */
    static Request start(Term query, QueryEffect effect, String readMode, String durability, boolean halfBatches) {
        Request request = new Request("[1,");
        WireJson.write(query, request);
        List<String> options = new ArrayList<>(3);
        if (!isLookup(query)) {
            options.add("\"array_limit\":" + ARRAY_LIMIT);
        }
        if (halfBatches) {
            options.add("\"max_batch_bytes\":" + HALF_BATCH_BYTES);
        }
        if (effect == QueryEffect.WRITES_DOCUMENTS) {
            options.add("\"durability\":\"" + durability + "\"");
        }
        // A write must not choose its documents from an outdated replica.
        if (readMode.equals("majority") || (readMode.equals("outdated") && effect == QueryEffect.READS)) {
            options.add("\"read_mode\":\"" + readMode + "\"");
        }
        request.append(",{" + String.join(",", options) + "}]");
        if (request.size() - FrameReader.HEADER_BYTES >= TOO_LARGE) {
            throw new SqlError(
                    SqlState.LIMIT_EXCEEDED,
                    "The query takes " + request.size() + " bytes, and RethinkDB accepts less than 128 MiB");
        }
        return request;
    }

    private static boolean isLookup(Term query) {
        return query instanceof Term.Op op
                && op.type() == TermType.GET
                && op.args().get(op.args().size() - 1) instanceof Term.Datum;
    }

    private void append(String json) {
        writeBytes(json.getBytes(StandardCharsets.UTF_8));
    }

    /** The frame, in the first {@link #size} bytes. */
    byte[] frame(long token) {
        ByteBuffer.wrap(buf).order(ByteOrder.LITTLE_ENDIAN).putLong(token).putInt(count - FrameReader.HEADER_BYTES);
        return buf;
    }
}
