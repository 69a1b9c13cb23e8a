package org.rethinksql.internal.schema;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.value.CollatedText;
import org.rethinksql.internal.value.Collation;
import org.rethinksql.internal.value.Hashes;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.Weights;

/**
 * A RethinkDB index that finds the rows whose text equals a value under its collation. One stands beside each key and
 * index that has such a column. The server maintains it, so it also has the documents that ReQL applications write.
 *
 * <p>Its key is an array with a part for each column. Equal texts have the same {@linkplain #fold folded} part, but so may
 * others. A row with a character that the index's function does not know has the key {@link #UNFOLDED}. So a lookup asks
 * for that key too, and tests the rows that it gets. This is a released format, described in docs/storage.md.
 */
public record CollatedIndex(List<ColumnSchema> columns, String keyField) {
    public static final String PREFIX = "_rethinksql_collated_";
    public static final Boolean UNFOLDED = true;

    /** A longer part is hashed. The server cuts a long key short, and reads each row whose key starts alike. */
    public static final int MOST_PART_BYTES = 40;

    private static final String UUID_NAMESPACE = "91461c99f89d49d2af96d8e2e14e9b58";

    // In the Unicode Collation Algorithm, a weight in this range and the next weight hold the bits of a code point.
    private static final int FIRST_IMPLICIT = 0xFB00;
    private static final int LAST_IMPLICIT = 0xFBFF;
    private static final int LOW_BITS = 15;

    /** Those that a table's keys and indexes call for. */
    public static List<CollatedIndex> wantedBy(TableSchema table) {
        if (!table.isDeclared() || !hasCollation(table.columns())) {
            return List.of();
        }
        Map<List<String>, ColumnSchema> byPath = new HashMap<>();
        table.columns().forEach(column -> byPath.put(column.path(), column));
        Stream<List<ColumnSchema>> indexed = table.indexes().stream()
                .filter(index -> !index.multi() && byPath.keySet().containsAll(index.paths()))
                .map(index -> Lists.map(index.paths(), path -> Objects.requireNonNull(byPath.get(path))));
        return Stream.concat(Stream.of(Lists.map(table.primaryKey(), table::column)), indexed)
                .filter(CollatedIndex::hasCollation)
                .distinct()
                .map(columns -> new CollatedIndex(columns, table.keyField()))
                .toList();
    }

    /** Those of them that the server has. Without one, a lookup is still right, but slower. */
    public static List<CollatedIndex> readyIn(TableSchema table) {
        return Lists.filter(wantedBy(table), wanted -> {
            String name = wanted.name();
            return table.indexes().stream()
                    .anyMatch(index -> index.ready() && index.name().equals(name));
        });
    }

    public static boolean hasCollation(List<ColumnSchema> columns) {
        return columns.stream().anyMatch(column -> column.type().collation() != null);
    }

    /** The name has a hash of all that the function depends on, because the function cannot be read back. */
    public String name() {
        long hash = 0;
        for (ColumnSchema column : columns) {
            Collation collation = column.type().collation();
            String part = column.name() + "\0" + (collation == null ? "" : collation.sqlName()) + "\0"
                    + column.name().equals(keyField);
            hash = part.chars().asLongStream().reduce(hash, (sum, each) -> Hashes.mix(sum + each + 1));
        }
        return PREFIX + columns.get(0).name() + "_" + HexFormat.of().toHexDigits(hash);
    }

    /** The part of a key for a datum of the column at a position. */
    public Object part(int position, Object datum) {
        Collation collation = columns.get(position).type().collation();
        if (collation == null || !(CollatedText.plain(datum) instanceof String text)) {
            return CollatedText.plain(datum);
        }
        char[] folded = fold(text, collation).toCharArray();
        int end = 0;
        for (int i = 0; i < folded.length; i++) {
            folded[i] = folded[i] >= 'a' && folded[i] <= 'z' ? Character.toUpperCase(folded[i]) : folded[i];
            end = folded[i] == ' ' ? end : i + 1;
        }
        String part = new String(folded, 0, end);
        byte[] bytes = part.getBytes(StandardCharsets.UTF_8);
        return bytes.length > MOST_PART_BYTES ? hash(bytes) : part;
    }

    /** What ReQL's {@code uuid} gives for a string: a UUID of version 5. */
    private static String hash(byte[] name) {
        try {
            MessageDigest sha1 = MessageDigest.getInstance("SHA-1");
            sha1.update(HexFormat.of().parseHex(UUID_NAMESPACE));
            ByteBuffer hash = ByteBuffer.wrap(sha1.digest(name));
            return new UUID((hash.getLong() & ~0xF000L) | 0x5000L, (hash.getLong() & (-1L >>> 2)) | Long.MIN_VALUE)
                    .toString();
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }

    /** For each of a text's weights, the first character that has it. A weight that no character has alone is left out. */
    public static String fold(String text, Collation collation) {
        Weights table = collation.weights();
        StringBuilder folded = new StringBuilder(text.length());
        text.codePoints().forEach(character -> {
            int[] weights = table.of(character);
            int at = 0;
            while (at < weights.length) {
                int weight = weights[at++];
                boolean implicit = weight >= FIRST_IMPLICIT && weight <= LAST_IMPLICIT && at < weights.length;
                char first = implicit
                        ? (char) ((weight << LOW_BITS) | (weights[at++] & ((1 << LOW_BITS) - 1)))
                        : table.firstWith(weight);
                if (first != 0 && !Character.isSurrogate(first)) {
                    folded.append(first);
                }
            }
        });
        return folded.toString();
    }

    /** Whether the index of a column has under one key all texts that are equal under a collation, or by code point. */
    public static boolean serves(ColumnSchema column, @Nullable Collation wanted) {
        Collation own = column.type().collation();
        return wanted == null
                || (own != null && (wanted.isBinary() || wanted.weights().equals(own.weights())));
    }
}
