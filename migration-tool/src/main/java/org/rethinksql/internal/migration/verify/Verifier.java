package org.rethinksql.internal.migration.verify;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.migration.message.Failure;
import org.rethinksql.internal.migration.model.Entry;
import org.rethinksql.internal.migration.model.Job;
import org.rethinksql.internal.migration.model.Mapping;
import org.rethinksql.internal.migration.model.Table;
import org.rethinksql.internal.migration.plan.Choices;
import org.rethinksql.internal.migration.plan.Planner;
import org.rethinksql.internal.migration.relational.RelationalSource;
import org.rethinksql.internal.migration.rethink.RethinkSource;
import org.rethinksql.internal.migration.rethink.RethinkTarget;
import org.rethinksql.internal.migration.schema.FlywaySetup;
import org.rethinksql.internal.migration.sort.KeyGrouper;
import org.rethinksql.internal.migration.store.ProgressListener;
import org.rethinksql.internal.migration.store.Source;
import org.rethinksql.internal.migration.store.Target;
import org.rethinksql.internal.migration.store.WorkerPool;

/** Finds the mapping that a copy used, and compares every value under it. */
public record Verifier(Source source, Target target, WorkerPool workers, ProgressListener listener) {
    /**
     * How one table compares.
     *
     * @param missing the rows that only the source has
     * @param extra the rows that only the target has
     * @param examples some of the differences, by key and column
     */
    public record Result(
            String source,
            String target,
            long sourceRows,
            long targetRows,
            long missing,
            long extra,
            long different,
            List<String> examples) {
        public boolean agrees() {
            return missing + extra + different == 0;
        }
    }

    /** The tables that were compared, and the differences that are not about rows. */
    public record Outcome(List<Result> tables, List<String> faults) {
        public boolean agrees() {
            return faults.isEmpty() && tables.stream().allMatch(Result::agrees);
        }
    }

    /**
     * Compares the tables that the choices select. Their other options apply only if the target has no record of a
     * copy.
     */
    public Outcome verify(Choices choices, int maxExamples) throws SQLException {
        List<String> available = source.tables();
        List<String> selected = choices.select(available);
        List<Entry> entries = recorded(available);
        List<String> faults = new ArrayList<>();
        if (entries.isEmpty()) {
            listener.warn(
                    "The target has no record of a copy from this source, so the tables are matched as copy would name them");
            entries = planned(choices);
        }
        entries = entries.stream()
                .filter(entry -> choices.selects(entry.mapping().source().name())
                        || entry.mapping().source().name().equals(FlywaySetup.HISTORY))
                .toList();
        addUncopied(selected, entries, choices, faults);
        List<Entry> comparable = new ArrayList<>();
        for (Entry entry : entries) {
            List<String> missingTables = missingTables(entry.mapping(), available);
            faults.addAll(missingTables);
            if (missingTables.isEmpty()) {
                addNewColumns(entry.mapping(), faults);
                comparable.add(entry);
            }
        }
        List<List<Result>> results = workers.map(comparable, entry -> compare(entry, maxExamples));
        return new Outcome(results.stream().flatMap(List::stream).toList(), faults);
    }

    /**
     * The entries of copies from this URL. Failing that, those from a source with the same tables, such as its dump.
     */
    private List<Entry> recorded(List<String> available) throws SQLException {
        List<Entry> all = target.entries().read();
        List<Entry> exact = all.stream()
                .filter(entry -> entry.job().source().equals(source.label()))
                .toList();
        Set<String> jobs = all.stream()
                .filter(entry -> entry.job().dialect().equals(source.dialect().name())
                        && available.contains(entry.mapping().source().name()))
                .map(entry -> entry.job().id())
                .collect(Collectors.toSet());
        return exact.isEmpty()
                ? all.stream().filter(entry -> jobs.contains(entry.job().id())).toList()
                : exact;
    }

    private List<Entry> planned(Choices choices) throws SQLException {
        Planner.Plan plan = new Planner(source, target.dialect(), choices, listener.withoutWarnings()).plan(false);
        Job job = new Job("", source.label(), source.dialect().name(), choices.style(), plan.leftOut(), false, "");
        List<Entry> entries = new ArrayList<>();
        for (Mapping mapping : plan.mappings()) {
            entries.add(Entry.start(
                    job, absentTargets(mapping).isEmpty() ? target.adapt(mapping) : mapping, Entry.Stage.DONE));
        }
        return entries;
    }

    private void addUncopied(List<String> selected, List<Entry> entries, Choices choices, List<String> faults) {
        Set<String> copied = new HashSet<>();
        Set<String> leftOut = new HashSet<>();
        for (Entry entry : entries) {
            entry.mapping().pairs().forEach(pair -> copied.add(pair.source().name()));
            leftOut.addAll(entry.job().leftOut());
            if (entry.mapping().where() != null) {
                listener.warn(entry.mapping().source().name() + " is compared only where "
                        + entry.mapping().where());
            }
            if (entry.job().appends()) {
                listener.warn(entry.name()
                        + " was appended to, so rows that only the target has are not counted as differences");
            }
        }
        for (String table : selected) {
            if (!copied.contains(table)
                    && leftOut.contains(table)
                    && choices.tables().isEmpty()) {
                listener.warn(table + " was left out of the copy, and is not compared");
            } else if (!copied.contains(table)) {
                faults.add(table + " has not been copied");
            }
        }
    }

    private List<String> missingTables(Mapping mapping, List<String> available) throws SQLException {
        List<String> missingTables = new ArrayList<>();
        absentTargets(mapping).forEach(name -> missingTables.add("The target has no table " + name));
        if (!available.contains(mapping.source().name())) {
            missingTables.add(
                    "The source no longer has the table " + mapping.source().name());
        }
        return missingTables;
    }

    private List<String> absentTargets(Mapping mapping) throws SQLException {
        List<String> existing = target.tables();
        return mapping.targetTables().stream()
                .map(Table::name)
                .filter(name -> !existing.contains(name))
                .toList();
    }

    /**
     * Reports columns that a relational source has gained. The comparison would miss them, as it selects columns by
     * name.
     */
    private void addNewColumns(Mapping mapping, List<String> faults) throws SQLException {
        if (source instanceof RelationalSource relational) {
            for (Mapping.Pair pair : mapping.pairs()) {
                String table = pair.source().name();
                try (Statement statement = relational.database().main().createStatement();
                        ResultSet none = statement.executeQuery(
                                "SELECT * FROM " + source.dialect().quote(table) + " WHERE 1 = 0")) {
                    for (int i = 1; i <= none.getMetaData().getColumnCount(); i++) {
                        String column = none.getMetaData().getColumnLabel(i);
                        if (!pair.source().columnNames().contains(column)) {
                            faults.add("The column " + table + "." + column + " has not been copied");
                        }
                    }
                }
            }
        }
    }

    private List<Result> compare(Entry entry, int maxExamples) {
        Mapping mapping = entry.mapping();
        try (KeyGrouper grouper = KeyGrouper.oneOf(workers.count());
                ProgressListener.Meter meter =
                        listener.meter("Comparing " + mapping.source().name(), 0, 2 * mapping.estimatedRows())) {
            Side from = source instanceof RethinkSource documents
                    ? new DocumentSide(documents.documents(), true, documents.filter(mapping, listener))
                    : new RowSide(((RelationalSource) source).database(), true);
            Side to = target instanceof RethinkTarget documents
                    ? new DocumentSide(documents.documents(), false, document -> true)
                    : new RowSide(target.database(), false);
            return new TableComparison(mapping, entry.job().appends(), maxExamples).run(from, to, grouper, meter);
        } catch (SQLException | SqlError e) {
            throw new Failure("Cannot compare " + mapping.source().name(), e);
        }
    }
}
