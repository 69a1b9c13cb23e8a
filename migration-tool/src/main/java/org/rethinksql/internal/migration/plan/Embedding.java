package org.rethinksql.internal.migration.plan;

import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.rethinksql.internal.migration.dialect.Dialect;
import org.rethinksql.internal.migration.message.Failure;
import org.rethinksql.internal.migration.message.Messages;
import org.rethinksql.internal.migration.message.UsageError;
import org.rethinksql.internal.migration.model.Column;
import org.rethinksql.internal.migration.model.Mapping;
import org.rethinksql.internal.migration.model.Table;
import org.rethinksql.internal.migration.relational.RelationalSource;
import org.rethinksql.internal.migration.store.ProgressListener;
import org.rethinksql.internal.migration.store.Source;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.value.SqlType;

/** Moves the tables that the user asks to embed into arrays in their parents' documents. */
record Embedding(Source source, Dialect dialect, Choices choices, ProgressListener listener) {
    List<Mapping> apply(List<Mapping> mappings) throws SQLException {
        if (choices.embeds().isEmpty()) {
            return mappings;
        }
        if (!(source instanceof RelationalSource relational)) {
            throw new UsageError("--embed applies only to a copy into RethinkDB");
        }
        Map<String, Mapping> byName = new LinkedHashMap<>();
        mappings.forEach(mapping -> byName.put(mapping.source().name(), mapping));
        Choices.requireKnown("--embed", choices.embeds().keySet(), List.copyOf(byName.keySet()));
        Set<String> gone = new HashSet<>();
        for (Map.Entry<String, String> embed : choices.embeds().entrySet()) {
            Mapping child = Objects.requireNonNull(byName.remove(embed.getKey()));
            String place = embed.getValue();
            String parentName = place.substring(0, Math.max(0, place.lastIndexOf('.')));
            Mapping parent = byName.get(parentName);
            if (parent == null || choices.embeds().containsKey(parentName)) {
                throw new UsageError("--embed: " + place
                        + " must be TABLE.FIELD, for a table that is copied and not itself embedded");
            }
            byName.put(parentName, embed(relational, parent, place.substring(parentName.length() + 1), child));
            gone.add(child.target().name());
        }
        return byName.values().stream()
                .map(mapping -> mapping.withTargets(table -> withoutKeysTo(gone, table)))
                .toList();
    }

    private Mapping embed(RelationalSource relational, Mapping parent, String field, Mapping child)
            throws SQLException {
        String name = child.source().name();
        List<Table.ForeignKey> keys = child.source().foreignKeys().stream()
                .filter(key -> key.parent().equals(parent.source().name())
                        && key.parentColumns().equals(parent.source().primaryKey()))
                .toList();
        if (keys.size() != 1) {
            throw new Failure("To be embedded, " + name + " needs exactly one foreign key to the primary key of "
                    + parent.source().name());
        } else if (parent.where() != null || child.where() != null) {
            throw new UsageError("--where cannot be used on a table that --embed names");
        } else if (field.isEmpty()
                || dialect.isReserved(field, true)
                || parent.target().columnNames().stream().anyMatch(field::equalsIgnoreCase)) {
            throw new UsageError("--embed: " + parent.source().name() + " needs another name than " + Name.quote(field)
                    + " for the field");
        }
        long orphans = relational.rowsWithoutParent(child.source(), keys.get(0));
        if (orphans > 0) {
            throw new Failure("Embedding " + name + " would lose " + Messages.count(orphans, "row")
                    + " with no parent in " + parent.source().name());
        }
        listener.warn(name + " is embedded, so its keys, indexes and constraints are not kept");
        List<Column> columns = new ArrayList<>(parent.target().columns());
        columns.add(Column.of(field, SqlType.JSON, Column.Role.FIELD, List.of(field)));
        List<Mapping.Pair> pairs = new ArrayList<>(parent.pairs());
        pairs.set(0, pairs.get(0).withTarget(parent.target().withColumns(columns)));
        pairs.add(new Mapping.Pair(child.source(), child.target().withArrays(List.of(List.of(field))), keys.get(0)));
        return parent.withPairs(pairs);
    }

    private Table withoutKeysTo(Set<String> embedded, Table table) {
        List<Table.ForeignKey> keys = new ArrayList<>();
        for (Table.ForeignKey key : table.foreignKeys()) {
            if (embedded.contains(key.parent())) {
                listener.warn(table.name() + ": the foreign key " + key.name() + " is left out, since " + key.parent()
                        + " is embedded");
            } else {
                keys.add(key);
            }
        }
        return table.withForeignKeys(keys);
    }
}
