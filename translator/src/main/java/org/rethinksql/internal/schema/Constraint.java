package org.rethinksql.internal.schema;

import java.util.List;

/** A constraint on a table, other than its primary key and NOT NULL. */
public sealed interface Constraint {
    String name();

    record Unique(String name, List<String> columns) implements Constraint {}

    record Check(String name, StoredSql condition) implements Constraint {
        public String sql() {
            return condition.text();
        }
    }

    /** A reference to another table. An inferred one is only reported, never enforced. */
    record ForeignKey(
            String name,
            List<String> columns,
            TableName parent,
            List<String> parentColumns,
            Action onDelete,
            Action onUpdate,
            boolean inferred)
            implements Constraint {}

    enum Action {
        NO_ACTION,
        RESTRICT,
        CASCADE,
        SET_NULL,
        SET_DEFAULT
    }
}
