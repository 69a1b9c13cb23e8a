package org.rethinksql.internal.migration.store;

import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import org.rethinksql.internal.migration.dialect.Dialect;
import org.rethinksql.internal.migration.dialect.Queries;
import org.rethinksql.internal.migration.model.Checkpoint;
import org.rethinksql.internal.migration.model.Entry;
import org.rethinksql.internal.migration.model.Mapping;
import org.rethinksql.internal.migration.model.Table;

/** The database that a copy writes to. */
public interface Target extends AutoCloseable {
    Database database();

    EntryStore entries();

    /** The names of everything that a new table could clash with, our own tables included. */
    List<String> tables() throws SQLException;

    /** The indexes and constraints that a table has now. */
    Table constraints(String table) throws SQLException;

    /** Adapts a mapping to target tables that already exist, or whose definitions the user has edited. */
    Mapping adapt(Mapping mapping) throws SQLException;

    Loader<?> loader(Entry entry) throws SQLException;

    default boolean isEmpty(String table) throws SQLException {
        return Queries.number(
                        database().main(), "SELECT COUNT(*) FROM " + dialect().quote(table))
                == 0;
    }

    default Dialect dialect() {
        return database().dialect();
    }

    @Override
    default void close() throws SQLException {
        database().close();
    }

    /** Stores a target's entries, each under the name of its table. */
    interface EntryStore {
        List<Entry> read() throws SQLException;

        /** Adds or replaces entries. */
        void save(List<Entry> entries) throws SQLException;
    }

    /** Writes one mapping's rows. One thread may convert while another writes. */
    interface Loader<T> extends AutoCloseable {
        int batchSize();

        /**
         * Makes a source record ready to write.
         *
         * @param number its number in the source, from 1
         * @throws Refused if the target cannot hold it
         */
        T convert(Object record, long number);

        /** Writes the items that the target accepts. Returns the reason for each rejected item, by its index. */
        Map<Integer, String> write(List<T> items) throws SQLException;

        /** Adds the rows of a written item to the counts for each pair. */
        void count(T item, long[] written);

        /**
         * Records that everything so far is written. A loader may skip some; a resumed run redoes the work since the
         * last.
         */
        void checkpoint(Checkpoint checkpoint) throws SQLException;

        @Override
        void close() throws SQLException;
    }
}
