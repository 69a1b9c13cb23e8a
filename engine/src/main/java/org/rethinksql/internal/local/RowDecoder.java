package org.rethinksql.internal.local;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.eval.Decoding;
import org.rethinksql.internal.spill.KeySet;
import org.rethinksql.internal.tree.Rel;
import org.rethinksql.internal.tree.RemoteQuery;
import org.rethinksql.internal.tree.Slot;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.LongKeys;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.value.Storage;
import org.rethinksql.internal.wire.DatumReader;
import org.rethinksql.internal.wire.ReqlClient;

/** Reads a row straight from a reply, skipping the fields that no column wants. */
final class RowDecoder implements ReqlClient.Decoder<@Nullable Object[]> {
    /** A node in the tree of wanted paths. It lists the columns whose paths end at it or pass through it. */
    private static final class PathNode {
        final Map<String, PathNode> fields = new HashMap<>();
        final int depth;
        int[] columns = new int[0];
        boolean wanted;

        PathNode(int depth) {
            this.depth = depth;
        }
    }

    private final List<Rel.Column> columns;
    private final PathNode root = new PathNode(0);

    RowDecoder(List<Rel.Column> columns) {
        this.columns = columns;
        for (int i = 0; i < columns.size(); i++) {
            PathNode node = root;
            add(node, i);
            for (String field : columns.get(i).path()) {
                int depth = node.depth + 1;
                node = node.fields.computeIfAbsent(field, unknown -> new PathNode(depth));
                add(node, i);
            }
            node.wanted = true;
        }
    }

    /** A decoder for one run of a query, which leaves out each document that it has seen before. */
    @SuppressWarnings("NullAway") // It does not see that the type argument is nullable.
    ReqlClient.Decoder<@Nullable Object @Nullable []> withoutRepeats(RemoteQuery.RowKey key) {
        Rel.Column keyColumn = new Rel.Column(new Slot("key", SqlType.MIXED), List.of(key.field()));
        RowDecoder keyed = new RowDecoder(Lists.concat(columns, List.of(keyColumn)));
        KeySet seen = new KeySet();
        return parser -> {
            @Nullable Object[] row = keyed.decode(parser);
            if (seen.add(row[columns.size()])) {
                return Arrays.copyOf(row, columns.size());
            } else if (key.counted()) {
                throw new SqlError(
                        SqlState.SERIALIZATION_FAILURE,
                        "Another client moved a row along the index while the server counted it for LIMIT or OFFSET. Run the query again");
            }
            return null;
        };
    }

    private static void add(PathNode node, int column) {
        node.columns = Arrays.copyOf(node.columns, node.columns.length + 1);
        node.columns[node.columns.length - 1] = column;
    }

    @Override
    public @Nullable Object[] decode(JsonParser parser) throws IOException {
        @Nullable Object[] row = new Object[columns.size()];
        if (read(root, parser, row)) {
            decode(root, row[0], row[0], row);
        }
        return row;
    }

    /** Returns whether the value is the hash of a long key, which is left undecoded for the enclosing object to replace. */
    private boolean read(PathNode node, JsonParser parser, @Nullable Object[] row) throws IOException {
        if (node.wanted) {
            Object datum = DatumReader.read(parser);
            if (LongKeys.isHash(datum)) {
                IntStream.of(node.columns).forEach(index -> row[index] = datum);
                return true;
            }
            decode(node, datum, datum, row);
        } else if (parser.currentToken() == JsonToken.START_OBJECT) {
            readFields(node, parser, row);
        } else {
            parser.skipChildren();
        }
        return false;
    }

    private void readFields(PathNode node, JsonParser parser, @Nullable Object[] row) throws IOException {
        List<PathNode> hashed = List.of();
        Object longKey = null;
        for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
            parser.nextToken();
            PathNode field = node.fields.get(name);
            if (field != null) {
                hashed = read(field, parser, row) ? Lists.concat(hashed, List.of(field)) : hashed;
            } else if (name.equals(LongKeys.FIELD)) {
                longKey = DatumReader.read(parser);
            } else {
                parser.skipChildren();
            }
        }
        for (int i = 0; i < hashed.size(); i++) {
            Object hash = row[hashed.get(i).columns[0]];
            decode(hashed.get(i), hash, longKey == null ? hash : longKey, row);
        }
    }

    /** A MIXED column gets the datum as it is stored, and any other gets a long key whole. */
    private void decode(PathNode node, @Nullable Object stored, @Nullable Object whole, @Nullable Object[] row) {
        for (int index : node.columns) {
            Rel.Column column = columns.get(index);
            List<String> path = column.path().size() == node.depth
                    ? List.of()
                    : column.path().subList(node.depth, column.path().size());
            boolean asStored = column.slot().type().kind() == Kind.MIXED;
            Object datum;
            if (asStored && path.size() == 1 && stored instanceof Map<?, ?> fields) {
                datum = fields.get(path.get(0));
            } else {
                datum = Storage.read(asStored ? stored : whole, path);
            }
            row[index] = Decoding.read(datum, column);
        }
    }
}
