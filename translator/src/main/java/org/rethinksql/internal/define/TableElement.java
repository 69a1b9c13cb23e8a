package org.rethinksql.internal.define;

import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.schema.Constraint;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.schema.QualifiedName;

/** A constraint or an index of a table, which gets a generated name if it was given none. */
public sealed interface TableElement {
    @Nullable
    Name name();

    /** {@link Constraint.Unique} explains these. */
    record KeyOptions(List<Integer> prefixes, boolean nullsEqual, Constraint.Deferral deferral) {
        public static final KeyOptions NONE = new KeyOptions(List.of(), false, Constraint.Deferral.NONE);
    }

    record PrimaryKey(@Nullable Name name, List<Name> columns, KeyOptions options) implements TableElement {}

    record Unique(@Nullable Name name, List<Name> columns, KeyOptions options) implements TableElement {
        public Unique(@Nullable Name name, List<Name> columns) {
            this(name, columns, KeyOptions.NONE);
        }
    }

    /** A CHECK. If it was written in the definition of a column, {@code column} names that column. */
    record Check(@Nullable Name name, @Nullable Name column, SqlText condition) implements TableElement {}

    /** A foreign key. If {@code parentColumns} is empty, it refers to the parent's primary key. */
    record ForeignKey(
            @Nullable Name name,
            List<Name> columns,
            QualifiedName parent,
            List<Name> parentColumns,
            Constraint.Action onDelete,
            Constraint.Action onUpdate,
            Constraint.Deferral deferral)
            implements TableElement {}

    /**
     * An index. Each path is a column and any fields below it. ASC and DESC are not kept, because ReQL reads both ways.
     *
     * @param inverted whether it should find the elements of an array, as with USING gin
     * @param prefixes the length that was written after each column, or 0. Empty if none has one.
     */
    record Index(@Nullable Name name, List<List<Name>> paths, boolean inverted, List<Integer> prefixes)
            implements TableElement {
        public Index named(Name other) {
            return new Index(other, paths, inverted, prefixes);
        }
    }

    /**
     * An index on expressions, or a partial one.
     *
     * @param whole the same index without its condition, if every key is a path
     */
    record ExpressionIndex(
            @Nullable Name name,
            boolean unique,
            List<SqlText> keys,
            @Nullable SqlText where,
            @Nullable Index whole) implements TableElement {}

    /** Copies another table's columns. They come after the first {@code position} of the table's own. */
    record Like(QualifiedName source, int position, Set<Part> including) implements TableElement {
        public enum Part {
            COMMENTS,
            COMPRESSION,
            CONSTRAINTS,
            DEFAULTS,
            GENERATED,
            IDENTITY,
            INDEXES,
            STATISTICS,
            STORAGE
        }

        @Override
        public @Nullable Name name() {
            return null;
        }
    }
}
