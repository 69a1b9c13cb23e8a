package org.rethinksql.internal.embedded.query;

import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.embedded.datum.Obj;
import org.rethinksql.internal.embedded.datum.Special;
import org.rethinksql.internal.embedded.store.Index;
import org.rethinksql.internal.embedded.store.Range;
import org.rethinksql.internal.embedded.store.Table;

/**
 * A table, or a range of one of its indexes.
 *
 * @param index null for the table itself
 */
record Slice(Table table, @Nullable String index, Range range, Order order) {
    enum Order {
        NONE,
        ASCENDING,
        DESCENDING
    }

    /** Rows are read in chunks of this size, so a long scan sees concurrent writes, as it does on the real server. */
    private static final int CHUNK_ROWS = 4096;

    Slice(Table table) {
        this(table, null, Range.ALL, Order.NONE);
    }

    String indexName() {
        return index == null ? table.primaryKey() : index;
    }

    Seq toSeq(Context context) {
        Rows documents = entries(context).map(entry -> ((Index.Entry) entry).document());
        return new Seq(context, Seq.Form.STREAM, documents, table, watch(table, indexName(), List.of(range)));
    }

    static Seq.Watch watch(Table table, String indexName, List<Range> ranges) {
        Index index = table.index(indexName);
        Predicate<Object> wanted = key -> ranges.stream().anyMatch(range -> range.contains(key));
        return new Seq.Watch(
                table,
                row -> row instanceof Obj document
                                && index.keysOf(document).stream().anyMatch(wanted)
                        ? row
                        : Special.NULL);
    }

    /** Each row is an {@link Index.Entry}. */
    Rows entries(Context context) {
        Index source = table.index(indexName());
        int chunkRows = (int) Math.min(CHUNK_ROWS, context.positiveOption("max_batch_rows", CHUNK_ROWS));
        Rows chunks = new Rows() {
            private Index.@Nullable Entry last;
            private boolean done;

            @Override
            public @Nullable Object next() {
                if (done) {
                    return null;
                }
                List<Index.Entry> chunk = table.read(source, range, order == Order.DESCENDING, last, chunkRows);
                done = chunk.size() < chunkRows;
                last = done ? null : chunk.get(chunkRows - 1);
                return chunk;
            }
        };
        return chunks.flatMap(chunk -> Rows.of((List<?>) chunk));
    }
}
