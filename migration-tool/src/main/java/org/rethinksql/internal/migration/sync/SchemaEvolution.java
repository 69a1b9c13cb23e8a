package org.rethinksql.internal.migration.sync;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.migration.dialect.Ddl;
import org.rethinksql.internal.migration.dialect.Dialect;
import org.rethinksql.internal.migration.model.Column;
import org.rethinksql.internal.migration.model.Entry;
import org.rethinksql.internal.migration.model.Mapping;
import org.rethinksql.internal.migration.model.Style;
import org.rethinksql.internal.migration.model.Table;
import org.rethinksql.internal.migration.plan.NameAllocator;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.SqlType;

/**
 * A mapping, extended for the fields and types that its documents now have. Names stay as they were, and nothing is dropped.
 *
 * @param statements the DDL for the target's tables, or null if they must be created again
 * @param rewritesRows whether rows that are already in the target need other values
 */
record SchemaEvolution(Mapping mapping, @Nullable List<String> statements, boolean rewritesRows) {

    /**
     * Merges an entry's mapping with one that was planned from the documents as they are now.
     *
     * @param tableNames the table names that are taken in the target
     */
    static SchemaEvolution of(Entry entry, Mapping fresh, Dialect dialect, NameAllocator tableNames) {
        Mapping old = entry.mapping();
        if (old.flow() != Mapping.Flow.FROM_INFERRED
                || fresh.flow() != old.flow()
                || !fresh.keyField().equals(old.keyField())) {
            return redeclared(old, fresh);
        }
        Merger merger = new Merger(dialect, entry.job().style().nameCase());
        List<Mapping.Pair> pairs = new ArrayList<>(old.pairs());
        for (Mapping.Pair pair : fresh.pairs()) {
            int place = pairs.stream()
                    .map(each -> each.source().arrays())
                    .toList()
                    .indexOf(pair.source().arrays());
            if (place >= 0) {
                pairs.set(place, merger.merged(pairs.get(place), pair));
            } else {
                pairs.add(merger.added(pair, pairs, tableNames));
            }
        }
        return new SchemaEvolution(
                old.withPairs(pairs), merger.rebuilds ? null : merger.statements, merger.rewritesRows);
    }

    /** A declaration can change in any way, so a table whose declaration has changed is created again. */
    private static SchemaEvolution redeclared(Mapping old, Mapping fresh) {
        Function<Mapping, List<?>> shape = mapping -> mapping.source().columns().stream()
                .map(column -> List.of(column.name(), column.type(), column.path(), column.nullable()))
                .toList();
        if (old.flow() == fresh.flow() && shape.apply(old).equals(shape.apply(fresh))) {
            return new SchemaEvolution(old, List.of(), false);
        }
        List<Table.ForeignKey> keys = old.target().foreignKeys().stream()
                .filter(key -> fresh.target().columnNames().containsAll(key.columns()))
                .toList();
        Mapping mapping = fresh.withWhere(old.where())
                .withTargets(table -> table.arrays().isEmpty() ? table.withForeignKeys(keys) : table);
        return new SchemaEvolution(mapping, null, true);
    }

    private static final class Merger {
        private final Dialect dialect;
        private final Ddl ddl;
        private final Style.NameCase nameCase;

        private final List<String> statements = new ArrayList<>();
        private boolean rebuilds;
        private boolean rewritesRows;

        Merger(Dialect dialect, Style.NameCase nameCase) {
            this.dialect = dialect;
            this.nameCase = nameCase;

            ddl = new Ddl(dialect);
        }

        Mapping.Pair merged(Mapping.Pair old, Mapping.Pair fresh) {
            List<Column> sources = new ArrayList<>(old.source().columns());
            List<Column> targets = new ArrayList<>(old.target().columns());
            NameAllocator names = new NameAllocator(dialect, nameCase, true);
            old.target().columnNames().forEach(names::reserve);
            for (int i = 0; i < fresh.source().columns().size(); i++) {
                Column source = fresh.source().columns().get(i);
                Column target = fresh.target().columns().get(i);
                int place = source.role() == Column.Role.FIELD ? placeOf(source.path(), sources) : i;
                if (place < 0) {
                    Column column = target.withName(names.claim(source.name()).name());
                    sources.add(source);
                    targets.add(column);
                    statements.add(ddl.addColumn(old.target(), column));
                    // The new column holds the array element itself, so existing rows need a value in it too.
                    rewritesRows |= source.path().isEmpty();
                } else if (!holds(sources.get(place).kind(), source.kind())) {
                    targets.set(place, widened(old.target(), sources.get(place).kind(), targets.get(place), target));
                    sources.set(place, sources.get(place).withType(source.type(), source.typeName()));
                }
            }
            return new Mapping.Pair(
                    old.source().withColumns(sources), old.target().withColumns(targets), null);
        }

        private static int placeOf(List<String> path, List<Column> columns) {
            return IntStream.range(0, columns.size())
                    .filter(i -> columns.get(i).role() == Column.Role.FIELD
                            && columns.get(i).path().equals(path))
                    .findFirst()
                    .orElse(-1);
        }

        private static boolean holds(Kind old, Kind fresh) {
            return old == fresh
                    || old == Kind.MIXED
                    || fresh == Kind.UNKNOWN
                    || (old == Kind.DOUBLE && fresh == Kind.WHOLE);
        }

        /** The column with the wider type. A type that the user chose stays if it can hold the new values. */
        private Column widened(Table table, Kind held, Column old, Column fresh) {
            boolean chosenText = old.kind() == Kind.VARCHAR && held != Kind.VARCHAR && held != Kind.UNKNOWN;
            if (chosenText || (old.kind() == Kind.DECIMAL && fresh.kind().isNumeric())) {
                return old;
            }
            Column wider = old.withType(fresh.type(), fresh.typeName());
            if (table.primaryKey().contains(old.name())) {
                // Even if both types are stored as text, the existing keys would not match their new spelling.
                rebuilds |= wider.kind() != old.kind();
            } else if (!wider.typeName().equals(old.typeName())) {
                Column from = held == Kind.UNKNOWN ? old.withType(SqlType.UNKNOWN, old.typeName()) : old;
                String statement = dialect.retype(table.name(), from, wider);
                rebuilds |= statement == null;
                Optional.ofNullable(statement).ifPresent(statements::add);
            }
            rewritesRows |= held != Kind.UNKNOWN
                    && old.kind() != wider.kind()
                    && !(old.kind().isNumeric() && wider.kind().isNumeric());
            return wider;
        }

        /** A new child table, whose key columns have the types of its parent's. */
        Mapping.Pair added(Mapping.Pair fresh, List<Mapping.Pair> pairs, NameAllocator tableNames) {
            Table planned = fresh.target();
            Mapping.Pair root = pairs.get(0);
            List<Column> sources = new ArrayList<>(fresh.source().columns());
            List<Column> targets = new ArrayList<>(planned.columns());
            sources.set(
                    0,
                    sources.get(0)
                            .withType(
                                    root.source().columns().get(0).type(),
                                    root.source().columns().get(0).typeName()));
            targets.set(
                    0,
                    targets.get(0)
                            .withType(
                                    root.target().columns().get(0).type(),
                                    root.target().columns().get(0).typeName()));
            List<List<String>> above =
                    planned.arrays().subList(0, planned.arrays().size() - 1);
            List<Table.ForeignKey> keys = new ArrayList<>();
            for (Table.ForeignKey key : planned.foreignKeys()) {
                pairs.stream()
                        .map(Mapping.Pair::target)
                        .filter(parent -> parent.arrays().equals(above))
                        .forEach(parent -> keys.add(new Table.ForeignKey(
                                key.name(),
                                key.columns(),
                                parent.name(),
                                parent.primaryKey(),
                                key.onDelete(),
                                key.onUpdate(),
                                false)));
            }
            Table table = new Table(
                    tableNames.claim(fresh.source().name()).name(),
                    planned.arrays(),
                    targets,
                    planned.primaryKey(),
                    planned.indexes(),
                    keys,
                    List.of(),
                    null);
            statements.addAll(ddl.createTable(table));
            return new Mapping.Pair(fresh.source().withColumns(sources), table, null);
        }
    }
}
