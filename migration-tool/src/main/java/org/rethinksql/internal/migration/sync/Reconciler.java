package org.rethinksql.internal.migration.sync;

import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.sql.SQLException;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.access.ExportJson;
import org.rethinksql.internal.migration.convert.ExactCast;
import org.rethinksql.internal.migration.convert.Flattener;
import org.rethinksql.internal.migration.convert.RejectedRow;
import org.rethinksql.internal.migration.convert.Row;
import org.rethinksql.internal.migration.dialect.Dialect;
import org.rethinksql.internal.migration.model.Column;
import org.rethinksql.internal.migration.model.Mapping;
import org.rethinksql.internal.migration.model.Table;
import org.rethinksql.internal.migration.relational.RowLoader;
import org.rethinksql.internal.migration.relational.RowStream;
import org.rethinksql.internal.migration.sort.KeyGrouper;
import org.rethinksql.internal.migration.store.Database;
import org.rethinksql.internal.value.Casts;
import org.rethinksql.internal.value.JsonText;
import org.rethinksql.internal.value.Numbers;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.value.Values;

/** Finds the documents whose rows in the target are wrong, missing, or left over from a deletion. */
final class Reconciler implements AutoCloseable {
    private final Mapping mapping;
    private final Flattener flattener;
    /** Hashes of rows. The first input is the expected rows, and the second is the rows that the target has. */
    private final KeyGrouper rows = KeyGrouper.oneOf(2);
    /** Target keys. The first input is the source's documents, and the second is the keys whose rows differ. */
    private final KeyGrouper documents = KeyGrouper.oneOf(2);

    private final MessageDigest digest;

    Reconciler(Mapping mapping) {
        this.mapping = mapping;
        flattener = new Flattener(mapping);
        try {
            digest = MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }

    /** Adds a document that the target should have. */
    void expect(Map<?, ?> document) {
        Object key = Objects.requireNonNull(document.get(mapping.keyField()));
        String sourceKey = ExportJson.write(key);
        String targetKey = "no key " + sourceKey;
        try {
            targetKey = keyText(flattener.targetKey(flattener.key(document)));
            for (Row row : flattener.rows(document)) {
                rows.add(fingerprint(row.pair(), row.values()), true, targetKey);
            }
        } catch (RejectedRow e) {
            // This schedules a write, which is rejected too and so puts the reason in the rejects file.
            documents.add(targetKey, false, "");
        }
        documents.add(targetKey, true, sourceKey);
    }

    /** Reads the rows that the target has. */
    void read(Database target) throws SQLException {
        Dialect dialect = target.dialect();
        for (int pair = 0; pair < mapping.pairs().size(); pair++) {
            Table table = mapping.pairs().get(pair).target();
            List<Column> columns = table.columns();
            int[] key = RowLoader.documentKey(mapping, pair).stream()
                    .mapToInt(columns::indexOf)
                    .toArray();
            String sql =
                    "SELECT " + RowStream.selectList(dialect, "", columns) + " FROM " + dialect.quote(table.name());
            try (RowStream stream = new RowStream(target.borrow(), sql)) {
                for (var values = stream.values(dialect, columns);
                        values != null;
                        values = stream.values(dialect, columns)) {
                    for (int i = 0; i < values.length; i++) {
                        values[i] = typed(values[i], columns.get(i));
                    }
                    List<@Nullable Object> row = Arrays.asList(values);
                    rows.add(
                            fingerprint(pair, values),
                            false,
                            keyText(Arrays.stream(key).mapToObj(row::get).toList()));
                }
            }
        }
    }

    private static @Nullable Object typed(@Nullable Object value, Column column) {
        try {
            return value == null ? null : ExactCast.cast(value, column.kind(), column.type());
        } catch (RejectedRow e) {
            return value;
        }
    }

    /**
     * Reports the documents that differ.
     *
     * @param rewrite gets the key, as JSON, of each document to write again
     * @param delete gets the values of the target's key for each document that is gone
     */
    void differences(Consumer<String> rewrite, Consumer<List<Object>> delete) {
        rows.forEachGroup(row -> {
            if (row.firsts() != row.seconds()) {
                documents.add(row.firsts() > 0 ? row.firstValue() : row.secondValue(), false, "");
            }
        });
        List<Column> key = RowLoader.documentKey(mapping, 0);
        documents.forEachGroup(document -> {
            if (document.seconds() > 0 && document.firsts() > 0) {
                rewrite.accept(document.firstValue());
            } else if (document.seconds() > 0) {
                List<?> parts = (List<?>) Objects.requireNonNull(JsonText.parse(document.key()));
                delete.accept(IntStream.range(0, key.size())
                        .mapToObj(i -> Casts.cast(
                                parts.get(i), SqlType.VARCHAR, key.get(i).type(), Casts.Mode.EXPLICIT, ZoneOffset.UTC))
                        .toList());
            }
        });
    }

    private static String keyText(List<?> values) {
        return JsonText.write(values.stream().map(Reconciler::text).toList());
    }

    private String fingerprint(int pair, @Nullable Object[] values) {
        byte[] row = (pair + keyText(Arrays.asList(values))).getBytes(StandardCharsets.UTF_8);
        return Base64.getEncoder().encodeToString(Arrays.copyOf(digest.digest(row), 15));
    }

    /** A value's text without its UTC offset or trailing zeros, which only some databases keep. */
    private static @Nullable String text(@Nullable Object value) {
        if (value instanceof OffsetDateTime time) {
            return Values.text(time.withOffsetSameInstant(ZoneOffset.UTC));
        }
        return value == null ? null : Values.text(value instanceof BigDecimal number ? Numbers.trimmed(number) : value);
    }

    @Override
    public void close() {
        rows.close();
        documents.close();
    }
}
