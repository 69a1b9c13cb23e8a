package org.rethinksql.internal.migration.model;

import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * How one stored table is copied: the unit of loading, of checkpoints and of verification.
 *
 * @param keyField the primary key field of the documents, on whichever side they are
 * @param pairs the table itself, then the child tables or embedded tables that travel with it
 * @param where a condition on the source's rows, in the source's SQL
 * @param escapeNul whether NUL in text is escaped
 */
public record Mapping(
        Flow flow,
        String keyField,
        List<Pair> pairs,
        @Nullable String where,
        boolean escapeNul,
        long estimatedRows) {
    /** The kind of conversion that the copy makes. */
    public enum Flow {
        /** Documents of any shape, to rows. */
        FROM_INFERRED,
        /** Documents of a declared table, to rows. */
        FROM_DECLARED,
        /** Rows, to the documents of a declared table. */
        FROM_ROWS,
        /** Documents, unchanged. */
        DOCUMENTS
    }

    /**
     * A table on both sides. Columns correspond by position. A table with embedded rows has one more target column
     * for each embedded table.
     *
     * @param via for an embedded table, the foreign key that leads its rows to their parents
     */
    public record Pair(Table source, Table target, Table.@Nullable ForeignKey via) {
        public Pair withTarget(Table newTarget) {
            return new Pair(source, newTarget, via);
        }

        /** The target's name for each of these source columns. */
        public List<String> targetNames(List<String> sourceColumns) {
            return sourceColumns.stream()
                    .map(name -> target.columns()
                            .get(source.columnNames().indexOf(name))
                            .name())
                    .toList();
        }
    }

    public Table source() {
        return pairs.get(0).source();
    }

    public Table target() {
        return pairs.get(0).target();
    }

    /** The tables that the target has for this mapping. Embedded rows have none of their own. */
    public List<Table> targetTables() {
        return pairs.stream()
                .filter(pair -> pair.via() == null)
                .map(Pair::target)
                .toList();
    }

    /** This mapping with each of {@link #targetTables} changed. */
    public Mapping withTargets(UnaryOperator<Table> change) {
        return withPairs(pairs.stream()
                .map(pair -> pair.via() == null ? pair.withTarget(change.apply(pair.target())) : pair)
                .toList());
    }

    public Mapping withPairs(List<Pair> newPairs) {
        return new Mapping(flow, keyField, newPairs, where, escapeNul, estimatedRows);
    }

    public static List<Table> targetTables(List<Mapping> mappings) {
        return mappings.stream()
                .flatMap(mapping -> mapping.targetTables().stream())
                .toList();
    }

    public Mapping withKeyField(String newKeyField) {
        return new Mapping(flow, newKeyField, pairs, where, escapeNul, estimatedRows);
    }

    public Mapping withWhere(@Nullable String newWhere) {
        return new Mapping(flow, keyField, pairs, newWhere, escapeNul, estimatedRows);
    }

    /** The name of the table, or of the array field, that a pair's rows are written to. */
    public String targetName(Pair pair) {
        return pair.via() == null
                ? pair.target().name()
                : target().name() + "." + pair.target().arrays().get(0).get(0);
    }
}
