package org.rethinksql.internal.schema;

import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A constraint on a table, other than its primary key and NOT NULL. */
public sealed interface Constraint {
    String name();

    default Deferral deferral() {
        return Deferral.NONE;
    }

    /** Whether a transaction may put off a constraint's check until it commits, and whether it does so unless told otherwise. */
    enum Deferral {
        NONE,
        IMMEDIATE,
        DEFERRED
    }

    /**
     * A unique key.
     *
     * @param prefixes the leading characters of each column that count, or 0 for all. Empty if all of each count.
     * @param nullsEqual NULLS NOT DISTINCT
     * @param primary whether it is a deferrable primary key. RethinkDB's own key cannot hold two rows even for a moment.
     */
    record Unique(
            String name,
            List<String> columns,
            List<Integer> prefixes,
            boolean nullsEqual,
            Deferral deferral,
            boolean primary)
            implements Constraint {
        public Unique(String name, List<String> columns) {
            this(name, columns, List.of(), false, Deferral.NONE, false);
        }

        public Unique with(String otherName, List<String> otherColumns) {
            return new Unique(otherName, otherColumns, prefixes, nullsEqual, deferral, primary);
        }
    }

    record Check(String name, StoredSql condition) implements Constraint {
        public String sql() {
            return condition.text();
        }
    }

    /** An index that is on expressions, or only on the rows that meet a condition. It constrains them if it is unique. */
    record ExpressionIndex(
            String name,
            boolean unique,
            List<StoredSql> keys,
            @Nullable StoredSql where) implements Constraint {
        /** The keys, and then the condition. */
        public List<StoredSql> expressions() {
            return Stream.concat(keys.stream(), Stream.ofNullable(where)).toList();
        }

        public ExpressionIndex map(UnaryOperator<StoredSql> change) {
            return new ExpressionIndex(
                    name, unique, keys.stream().map(change).toList(), where == null ? null : change.apply(where));
        }

        public ExpressionIndex named(String other) {
            return new ExpressionIndex(other, unique, keys, where);
        }
    }

    /** A reference to another table. An inferred one is only reported, never enforced. A deferred one is checked at the commit. */
    record ForeignKey(
            String name,
            List<String> columns,
            TableName parent,
            List<String> parentColumns,
            Action onDelete,
            Action onUpdate,
            boolean inferred,
            Deferral deferral)
            implements Constraint {
        public ForeignKey(
                String name,
                List<String> columns,
                TableName parent,
                List<String> parentColumns,
                Action onDelete,
                Action onUpdate,
                boolean inferred) {
            this(name, columns, parent, parentColumns, onDelete, onUpdate, inferred, Deferral.NONE);
        }

        public boolean deferred() {
            return deferral == Deferral.DEFERRED;
        }
    }

    enum Action {
        NO_ACTION,
        RESTRICT,
        CASCADE,
        SET_NULL,
        SET_DEFAULT
    }
}
