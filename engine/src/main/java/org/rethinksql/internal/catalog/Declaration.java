package org.rethinksql.internal.catalog;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.define.Definition;
import org.rethinksql.internal.schema.ColumnSchema;
import org.rethinksql.internal.schema.Constraint;
import org.rethinksql.internal.schema.IndexSchema;
import org.rethinksql.internal.schema.Origin;
import org.rethinksql.internal.schema.StoredSql;
import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.schema.TableOptions;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.value.Collation;

/** The catalog's entry for one name: a declared table, a view, a type, or the pinned schema of an inferred table. */
public sealed interface Declaration {
    /** The declaration of a RethinkDB table. It stops applying if another table takes the name. */
    sealed interface OfTable extends Declaration {
        /** The server's id of the table, or null while it is being created. */
        @Nullable
        String tableId();

        String keyField();

        OfTable withTableId(String id);
    }

    /**
     * A table made by CREATE TABLE.
     *
     * @param keyName the name of the primary key constraint, if there is one
     * @param ownedSequences the column of each sequence that is dropped with it, but does not number it
     */
    record Table(
            @Nullable String tableId,
            String keyField,
            List<ColumnSchema> columns,

            List<String> primaryKey,
            @Nullable String keyName,
            List<Constraint> constraints,
            @Nullable String comment,
            @Nullable PendingDdl unfinished,
            Definition.OnCommit onCommit,
            Map<String, String> ownedSequences,
            TableOptions options)
            implements OfTable {

        @Override
        public Table withTableId(String id) {
            return new Table(
                    id,
                    keyField,
                    columns,
                    primaryKey,
                    keyName,
                    constraints,
                    comment,
                    unfinished,
                    onCommit,
                    ownedSequences,
                    options);
        }

        public Table withLongKeys() {
            return new Table(
                    tableId,
                    keyField,
                    columns,
                    primaryKey,
                    keyName,
                    constraints,
                    comment,
                    unfinished,
                    onCommit,
                    ownedSequences,
                    new TableOptions(options.collation(), options.prefixes(), true));
        }

        public Table withConstraints(List<Constraint> others) {
            return with(columns, others);
        }

        public Table with(List<ColumnSchema> otherColumns, List<Constraint> otherConstraints) {
            return new Table(
                    tableId,
                    keyField,
                    otherColumns,
                    primaryKey,
                    keyName,
                    otherConstraints,
                    comment,
                    unfinished,
                    onCommit,
                    ownedSequences,
                    options);
        }

        public Table with(@Nullable PendingDdl work) {
            return new Table(
                    tableId,
                    keyField,
                    columns,
                    primaryKey,
                    keyName,
                    constraints,
                    comment,
                    work,
                    onCommit,
                    ownedSequences,
                    options);
        }

        public List<Constraint.ForeignKey> foreignKeys() {
            return constraints.stream()
                    .filter(Constraint.ForeignKey.class::isInstance)
                    .map(Constraint.ForeignKey.class::cast)
                    .toList();
        }

        /** The sequences that are dropped with the table. */
        public List<String> sequences() {
            return Stream.concat(
                            columns.stream().map(ColumnSchema::sequence).filter(Objects::nonNull),
                            ownedSequences.keySet().stream())
                    .toList();
        }

        public TableSchema schema(TableName name, List<IndexSchema> indexes, long estimatedRows) {
            return new TableSchema(
                    name,
                    new Origin.Declared(options),
                    columns,
                    keyField,
                    primaryKey,
                    indexes,
                    constraints,
                    estimatedRows,
                    comment);
        }
    }

    /** The schema that ANALYZE PIN stored for an inferred table. {@link Inference#toDatum} gives the shape. */
    record Pin(String tableId, String keyField, List<?> shape) implements OfTable {
        @Override
        public Pin withTableId(String id) {
            return new Pin(id, keyField, shape);
        }
    }

    /** A type made by CREATE TYPE. Each column of the type holds its labels too. */
    record Enumeration(List<String> labels) implements Declaration {
        /** This and the type's name make the name of its entry, which no table can have. */
        public static final String PREFIX = "_rethinksql_type_";
    }

    /** The collation that CREATE DATABASE gave for the database's new tables. */
    record Defaults(Collation collation) implements Declaration {
        public static final String NAME = "_rethinksql_defaults";
    }

    /** A view. Each column's path is the label that the query gave it. */
    record View(
            StoredSql query,
            List<ColumnSchema> columns,
            @Nullable String comment) implements Declaration {
        private static final long ASSUMED_ROWS = 1000;

        public TableSchema schema(TableName name) {
            return new TableSchema(
                    name,
                    new Origin.View(query.text(), query.mode()),
                    columns,
                    "",
                    List.of(),
                    List.of(),
                    List.of(),
                    ASSUMED_ROWS,
                    comment);
        }
    }
}
