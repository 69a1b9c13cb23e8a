package org.rethinksql.internal.access;

import com.fasterxml.jackson.core.JsonParser;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.catalog.infer.Inference;
import org.rethinksql.internal.config.Option;
import org.rethinksql.internal.config.Settings;
import org.rethinksql.internal.config.Target;
import org.rethinksql.internal.value.Cursor;

/**
 * Reads the documents of one RethinkDB database, on a server or in a dump. Nothing here writes.
 *
 * <p>A document is a map of datums. It is given as it is stored, so it may carry one of the {@link CommitMarks}.
 */
public interface DocumentSource {
    /** The tables and fields whose names start with this belong to rethinksql. */
    String RESERVED_PREFIX = Inference.RESERVED_PREFIX;

    /** Reads one document from its JSON. The parser is on the first token, and must be left on the last. */
    @FunctionalInterface
    interface Decoder<T> {
        T decode(JsonParser parser) throws IOException;
    }

    /** A scan that a later run can continue. */
    interface OrderedScan extends Cursor<Map<?, ?>> {
        /** The position after the last document that was read, or null if that is the start. It may be stored. */
        @Nullable
        String position();
    }

    /**
     * Opens the dump that a connection URL names, without loading it into memory.
     *
     * @return null if the URL names a server
     */
    static @Nullable DocumentSource ofDump(String url, Properties properties) {
        Settings settings = Settings.parse(url, properties);
        return settings.target() instanceof Target.Dump dump
                ? new DumpDocuments(dump.path(), settings.isSet(Option.DB) ? settings.database() : null)
                : null;
    }

    String database();

    /** The names of all tables in order, the reserved ones included. */
    List<String> tables();

    TableInfo describe(String table);

    /** Every document, in any order. This is the fastest way to read a table. */
    <T> Cursor<T> scan(String table, Decoder<T> decoder);

    default Cursor<Map<?, ?>> scan(String table) {
        return scan(table, ExportJson::readDocument);
    }

    /**
     * The documents after a position, or all of them if it is null, in an order that is the same for every run.
     *
     * @return null if the position no longer applies, because it came from another version of a dump
     */
    @Nullable
    OrderedScan scanFrom(String table, String keyField, @Nullable String position);

    /** Reads what SQL has declared in this database. */
    default DeclaredSchema declarations() {
        return new DeclaredSchema(this);
    }
}
