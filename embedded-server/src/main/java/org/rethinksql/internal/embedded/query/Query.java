package org.rethinksql.internal.embedded.query;

import com.fasterxml.jackson.core.JsonGenerator;
import com.rethinkdb.gen.proto.ResponseNote;
import com.rethinkdb.gen.proto.ResponseType;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.embedded.datum.DatumJson;
import org.rethinksql.internal.embedded.datum.Datums;
import org.rethinksql.internal.embedded.datum.Obj;
import org.rethinksql.internal.embedded.datum.ReqlError;
import org.rethinksql.internal.embedded.store.Database;
import org.rethinksql.internal.embedded.store.Store;

/** One query, from its start to its last batch. One thread uses it at a time. */
public final class Query implements AutoCloseable {
    /** A response's JSON, and whether more can follow it. */
    public record Response(ByteArrayOutputStream json, boolean partial) {
        public static Response of(ResponseType type, List<Object> results) {
            return of(Obj.of("t", (double) type.value, "r", results, "n", List.of()));
        }

        public static Response of(ReqlError error) {
            Obj body = Obj.of("t", (double) error.response().value, "r", List.of(error.getMessage()), "b", List.of());
            return of(
                    error.response() == ResponseType.RUNTIME_ERROR
                            ? body.with("e", (double) error.type().value)
                            : body);
        }

        private static Response of(Obj body) {
            ByteArrayOutputStream json = new ByteArrayOutputStream();
            try (JsonGenerator out = DatumJson.FACTORY.createGenerator(json)) {
                DatumJson.write(body, out);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
            return new Response(json, false);
        }
    }

    private static final int BATCH_BYTES = 1 << 20;

    private final Context context;
    private final Object term;
    private @Nullable Seq stream;
    private @Nullable Object readAhead;

    public Query(Store store, Object term, Obj options) {
        this.context = new Context(store, options);
        this.term = term;
    }

    /** The result, or its next batch. */
    public Response next() {
        if (stream != null) {
            return batch(stream, false);
        }
        Object value = context.evaluate(term);
        if (value instanceof Grouped groups) {
            value = Obj.of(Datums.TYPE_FIELD, "GROUPED_DATA", "data", groups.pairs(List::of));
        } else if (value instanceof Seq seq && seq.isArray()) {
            value = seq.toList();
        }
        if (Values.isDatum(value)) {
            return Response.of(ResponseType.SUCCESS_ATOM, List.of(Values.datum(value)));
        } else if (!Values.isSequence(value)) {
            String found = value instanceof Database ? "DATABASE" : Values.typeName(value);
            throw ReqlError.logic("Query result must be of type DATUM, GROUPED_DATA, or STREAM (got " + found + ").");
        }
        stream = Values.seq(value, context);
        return batch(stream, true);
    }

    private Response batch(Seq source, boolean first) {
        boolean feed = source.form() == Seq.Form.FEED;
        long scaleDown = first ? context.positiveOption("first_batch_scaledown_factor", 4) : 1;
        long maxBytes = context.positiveOption("max_batch_bytes", BATCH_BYTES) / scaleDown;
        long maxRows = Math.max(1, context.positiveOption("max_batch_rows", Long.MAX_VALUE) / scaleDown);
        ByteArrayOutputStream json = new ByteArrayOutputStream();
        try (JsonGenerator out = DatumJson.FACTORY.createGenerator(json)) {
            out.writeStartObject();
            out.writeArrayFieldStart("r");
            // A feed first answers that it is open, and then sends one item at a time, since the next may never come.
            Object row = feed && first
                    ? null
                    : readAhead != null ? readAhead : source.rows().next();
            boolean feedGoesOn = feed && (first || row != null);
            for (long rows = 0;
                    row != null && (rows == 0 || (rows < maxRows && json.size() + out.getOutputBuffered() < maxBytes));
                    rows++) {
                DatumJson.write(row, out);
                row = feed ? null : source.rows().next();
            }
            readAhead = row;
            boolean partial = feedGoesOn || row != null;
            out.writeEndArray();
            out.writeNumberField("t", (partial ? ResponseType.SUCCESS_PARTIAL : ResponseType.SUCCESS_SEQUENCE).value);
            out.writeFieldName("n");
            DatumJson.write(feed ? List.of((double) ResponseNote.SEQUENCE_FEED.value) : List.of(), out);
            out.writeEndObject();
            return new Response(json, partial);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() {
        context.close();
    }
}
