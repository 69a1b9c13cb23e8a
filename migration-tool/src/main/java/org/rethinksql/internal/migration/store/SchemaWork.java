package org.rethinksql.internal.migration.store;

import java.sql.SQLException;
import java.util.List;
import org.rethinksql.internal.migration.model.Entry;
import org.rethinksql.internal.migration.model.Mapping;

/** Makes a target's schema, around the loading of its rows. Each step can be repeated after a crash. */
public interface SchemaWork {
    /**
     * Creates the tables, in place of any of the same names.
     *
     * @param obsolete further tables to drop
     * @return whether the user has edited their definitions
     */
    boolean createTables(List<Mapping> mappings, List<String> obsolete) throws SQLException;

    /** Adds the indexes and constraints that are missing, leaving out with a warning those that the rows break. */
    void complete(List<Mapping> mappings) throws SQLException;

    /** Makes each identity column go on after its highest value. */
    void advanceCounters(List<Entry> entries) throws SQLException;

    /** Removes the constraints that rows arriving in any order would trip over, until {@link #complete}. */
    void relax(List<Mapping> mappings) throws SQLException;
}
