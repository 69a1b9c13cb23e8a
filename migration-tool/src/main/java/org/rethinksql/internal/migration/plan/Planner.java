package org.rethinksql.internal.migration.plan;

import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.rethinksql.internal.access.TableInfo;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.migration.dialect.Dialect;
import org.rethinksql.internal.migration.message.Failure;
import org.rethinksql.internal.migration.message.UsageError;
import org.rethinksql.internal.migration.model.Mapping;
import org.rethinksql.internal.migration.model.Style;
import org.rethinksql.internal.migration.model.Table;
import org.rethinksql.internal.migration.rethink.RethinkSource;
import org.rethinksql.internal.migration.store.ProgressListener;
import org.rethinksql.internal.migration.store.Source;

/** Maps the selected tables of a source to a target's dialect. */
public final class Planner {
    private final Source source;
    private final Dialect dialect;
    private final Choices choices;
    private final ProgressListener listener;

    /** The mappings, and the tables that the user left out of them. */
    public record Plan(List<Mapping> mappings, List<String> leftOut) {}

    public Planner(Source source, Dialect dialect, Choices choices, ProgressListener listener) {
        this.source = source;
        this.dialect = dialect;
        this.choices = choices;
        this.listener = listener;
    }

    /** With {@code needsKeys}, every table gets a primary key, so that its rows can be changed later. */
    public Plan plan(boolean needsKeys) throws SQLException {
        List<String> available = source.tables();
        List<String> selected = choices.select(available);
        if (selected.isEmpty()) {
            throw new Failure("There are no tables to copy in " + source.label());
        }
        Choices.requireKnown("--where", choices.conditions().keySet(), selected);
        List<String> leftOut = new ArrayList<>(available);
        leftOut.removeAll(selected);
        if (source instanceof RethinkSource documents
                && dialect.name().equals(source.dialect().name())) {
            Choices.requireMatches("--exclude", choices.excluded(), available);
            return new Plan(checked(unchanged(documents, selected)), leftOut);
        }
        if (choices.tables().isEmpty()) {
            source.notCopied().forEach(listener::warn);
        }
        List<Source.Description> described = source.describe(selected, needsKeys, listener);
        List<String> known = new ArrayList<>(available);
        described.forEach(
                description -> description.tables().stream().skip(1).forEach(child -> known.add(child.name())));
        Choices.requireMatches("--exclude", choices.excluded(), known);
        known.stream()
                .filter(name -> choices.excludes(name) && !leftOut.contains(name))
                .forEach(leftOut::add);
        described = described.stream().map(this::styled).toList();
        if (source instanceof RethinkSource documents) {
            boolean keepsBroken = choices.style().orphans() == Style.Orphans.NOT_VALID && dialect.notValid() != null;
            described = new ForeignKeyGuesses(documents, listener, keepsBroken).confirm(described);
        }
        List<Mapping> mappings = new TableMapper(source.dialect(), dialect, choices, listener).map(described);
        return new Plan(checked(new Embedding(source, dialect, choices, listener).apply(mappings)), leftOut);
    }

    /** Maps one table alone, from the documents that the source has seen so far. */
    public Mapping remap(String table) throws SQLException {
        Source.Description description =
                styled(source.describe(List.of(table), true, listener).get(0));
        List<Table> tables = description.tables().stream()
                .map(each -> each.withForeignKeys(each.foreignKeys().stream()
                        .filter(key -> !key.inferred())
                        .toList()))
                .toList();
        return new TableMapper(source.dialect(), dialect, choices, listener)
                .mapAll(List.of(description.withTables(tables)))
                .get(0);
    }

    /** Tries each --where condition, so that a mistake in one is reported before anything is written. */
    private List<Mapping> checked(List<Mapping> mappings) {
        for (Mapping mapping : mappings) {
            try {
                if (mapping.where() != null) {
                    source.read(mapping, null, listener).close();
                }
            } catch (SQLException | SqlError e) {
                throw new Failure("--where " + mapping.source().name(), e);
            }
        }
        return mappings;
    }

    private List<Mapping> unchanged(RethinkSource documents, List<String> selected) {
        if (!choices.types().isEmpty() || !choices.embeds().isEmpty()) {
            throw new UsageError("Documents are copied to RethinkDB unchanged, so --type and --embed do not apply");
        }
        Map<String, String> names = new TableMapper(dialect, dialect, choices, listener).tableNames(selected);
        Choices.requireKnown("--rename", choices.renames().keySet(), selected);
        List<Mapping> mappings = new ArrayList<>();
        for (String name : selected) {
            TableInfo stored = documents.documents().describe(name);
            Mapping.Pair pair = new Mapping.Pair(Table.named(name), Table.named(names.getOrDefault(name, name)), null);
            mappings.add(new Mapping(
                    Mapping.Flow.DOCUMENTS,
                    stored.keyField(),
                    List.of(pair),
                    choices.conditions().get(name),
                    false,
                    stored.estimatedRows()));
        }
        return mappings;
    }

    /** Leaves out columns and child tables that are not wanted. The JSON columns above them hold the same values. */
    private Source.Description styled(Source.Description description) {
        if (description.flow() != Mapping.Flow.FROM_INFERRED) {
            return description;
        }
        List<Table> tables = new ArrayList<>();
        for (Table table : description.tables()) {
            boolean wanted = choices.style().arrays() == Style.ArraysAs.TABLES && !choices.excludes(table.name());
            if (table.arrays().isEmpty() || wanted) {
                tables.add(choices.style().objects() == Style.ObjectsAs.JSON ? withoutNestedColumns(table) : table);
            }
        }
        return description.withTables(tables);
    }

    private Table withoutNestedColumns(Table table) {
        Table flat = table.withColumns(table.columns().stream()
                .filter(column -> column.path().size() <= 1)
                .toList());
        Set<String> names = Set.copyOf(flat.columnNames());
        table.indexes().stream()
                .filter(index -> !names.containsAll(index.columns()))
                .forEach(index -> listener.warn(
                        table.name() + ": the index " + index.name() + " is on a nested field, and is left out"));
        return flat.withConstraints(
                table.indexes().stream()
                        .filter(index -> names.containsAll(index.columns()))
                        .toList(),
                table.foreignKeys().stream()
                        .filter(key -> names.containsAll(key.columns()))
                        .toList(),
                table.checks());
    }
}
