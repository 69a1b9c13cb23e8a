package org.rethinksql.internal.migration.rethink;

import com.fasterxml.jackson.core.JsonParser;
import java.io.IOException;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.migration.store.Source;
import org.rethinksql.internal.value.Cursor;
import org.rethinksql.internal.wire.DatumReader;
import org.rethinksql.internal.wire.ReqlClient;

/** The raw tables of one RethinkDB database, on a server or in a dump. */
public interface Documents extends AutoCloseable {
    String database();

    /** Every table, our own included. */
    List<String> tables();

    Stored describe(String table);

    /** Every document, in no particular order. Several threads may scan at once. */
    <T> Cursor<T> scan(String table, ReqlClient.Decoder<T> decoder) throws SQLException;

    /** The documents after a position, or else all of them, in an order that does not change. */
    Source.Records read(String table, String keyField, @Nullable String position) throws SQLException;

    @Override
    void close() throws SQLException;

    /**
     * A table.
     *
     * @param id the server's id for it, or "" if that is not known
     * @param indexes each as {@code indexStatus} gives it
     */
    record Stored(String id, String keyField, List<Map<?, ?>> indexes, long estimatedRows) {}

    static Map<?, ?> decode(JsonParser parser) throws IOException {
        return (Map<?, ?>) Objects.requireNonNull(DatumReader.read(parser));
    }
}
