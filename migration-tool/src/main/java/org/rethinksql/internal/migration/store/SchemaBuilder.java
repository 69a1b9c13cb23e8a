package org.rethinksql.internal.migration.store;

import java.sql.SQLException;
import java.util.List;
import org.rethinksql.internal.migration.model.Entry;
import org.rethinksql.internal.migration.model.Mapping;

/** Builds a target's schema, before and after its rows are loaded. Each step can be repeated after a crash. */
public interface SchemaBuilder {
    /**
     * Creates the tables, in place of any of the same names.
     *
     * @param obsolete further tables to drop
     * @return whether the user has edited their definitions
     */
    boolean createTables(List<Mapping> mappings, List<String> obsolete) throws SQLException;

    /** Adds the indexes and constraints that are missing, leaving out with a warning those that the rows break. */
    void complete(List<Mapping> mappings) throws SQLException;

    /** Sets each identity column's counter past its highest value. */
    void advanceCounters(List<Entry> entries) throws SQLException;

    /** Drops unique indexes and foreign keys, so that rows can arrive in any order. {@link #complete} restores them. */
    void dropConstraints(List<Mapping> mappings) throws SQLException;
}
