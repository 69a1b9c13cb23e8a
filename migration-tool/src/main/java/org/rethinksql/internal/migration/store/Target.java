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

/** Where a copy writes. */
public interface Target extends AutoCloseable {
    Database database();

    Ledger ledger();

    /** The names of everything that a new table could clash with, our own tables included. */
    List<String> tables() throws SQLException;

    /** The indexes and constraints that a table has now. */
    Table rules(String table) throws SQLException;

    /** The mapping as it must be for tables that someone else has defined. */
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

    /** The entries that a target keeps, by the name of their table. */
    interface Ledger {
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
         * @param number its place in the source, from 1
         * @throws Refused if the target cannot hold it
         */
        T convert(Object record, long number);

        /** Writes what the target accepts, and gives its reason for each of the others, by index. */
        Map<Integer, String> write(List<T> items) throws SQLException;

        /** Adds the rows of a written item to the counts for each pair. */
        void count(T item, long[] written);

        /** Records that all so far is written. After a crash, the work since the last one that was kept is redone. */
        void checkpoint(Checkpoint checkpoint) throws SQLException;

        @Override
        void close() throws SQLException;
    }
}
