package org.rethinksql.internal.migration.sync;

import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import org.rethinksql.internal.console.Failure;
import org.rethinksql.internal.console.Messages;
import org.rethinksql.internal.migration.convert.ExportJson;
import org.rethinksql.internal.migration.convert.Refused;
import org.rethinksql.internal.migration.convert.Row;
import org.rethinksql.internal.migration.copy.Rejects;
import org.rethinksql.internal.migration.dialect.Dialect;
import org.rethinksql.internal.migration.model.Entry;
import org.rethinksql.internal.migration.model.Job;
import org.rethinksql.internal.migration.model.Mapping;
import org.rethinksql.internal.migration.plan.Choices;
import org.rethinksql.internal.migration.plan.Names;
import org.rethinksql.internal.migration.plan.Planner;
import org.rethinksql.internal.migration.relational.RelationalTarget;
import org.rethinksql.internal.migration.relational.RowLoader;
import org.rethinksql.internal.migration.rethink.Documents;
import org.rethinksql.internal.migration.rethink.RethinkSource;
import org.rethinksql.internal.migration.rethink.ServerDocuments;
import org.rethinksql.internal.migration.schema.FlywaySchema;
import org.rethinksql.internal.migration.store.Observer;
import org.rethinksql.internal.value.Cursor;

/** Brings one table's rows, and when need be its columns, up to date in the target. */
final class Mirror {
    static final int BATCH_KEYS = 500;

    private final Ends ends;
    private final Tally tally;
    private Entry entry;

    /** What every table of a connection works with. */
    record Ends(
            RethinkSource source,
            ServerDocuments documents,
            RelationalTarget target,
            FlywaySchema schema,
            Rejects rejects,
            Observer observer) {}

    /** What has been done to a table, over all connections. */
    static final class Tally {
        long applied;
        /** The keys of the documents that the target now lacks because it refused them. */
        final Set<String> rejected = new HashSet<>();
    }

    Mirror(Ends ends, Entry entry, Tally tally) {
        this.ends = ends;
        this.entry = entry;
        this.tally = tally;
    }

    Entry entry() {
        return entry;
    }

    private String table() {
        return entry.mapping().source().name();
    }

    /** Writes these documents as they are now, and deletes those that are gone. Tells whether the table is then whole. */
    boolean apply(List<String> keys) throws SQLException {
        List<Object> datums = keys.stream()
                .map(key -> Objects.requireNonNull(ExportJson.read(key)))
                .toList();
        List<Map<?, ?>> documents = new ArrayList<>();
        boolean grew = false;
        for (Map<?, ?> stored : ends.documents().get(table(), datums)) {
            Map<?, ?> document = RethinkSource.committed(stored);
            if (document != null) {
                documents.add(document);
                grew |= ends.source().learn(table(), document);
            }
        }
        if (grew && evolve()) {
            return false;
        }
        documents.removeIf(
                ends.source().filter(entry.mapping(), ends.observer()).negate());
        write(datums, documents);
        tally.applied += keys.size();
        return true;
    }

    private void write(List<Object> keys, List<Map<?, ?>> documents) throws SQLException {
        Mapping mapping = entry.mapping();
        List<Rejects.Reject> refused = new ArrayList<>();
        try (RowLoader loader = ends.target().loader(entry)) {
            loader.deleteDocuments(keys);
            List<List<Row>> items = new ArrayList<>();
            List<Map<?, ?>> origins = new ArrayList<>();
            for (Map<?, ?> document : documents) {
                try {
                    items.add(loader.convert(document, 0));
                    origins.add(document);
                } catch (Refused e) {
                    refused.add(new Rejects.Reject(0, document, e.reason()));
                }
            }
            loader.write(items)
                    .forEach((index, reason) -> refused.add(new Rejects.Reject(0, origins.get(index), reason)));
            ends.rejects().add(mapping, refused);
            loader.commit();
        }
        keys.forEach(key -> tally.rejected.remove(ExportJson.write(key)));
        refused.forEach(
                reject -> tally.rejected.add(ExportJson.write(((Map<?, ?>) reject.record()).get(mapping.keyField()))));
        if (!refused.isEmpty()) {
            ends.observer()
                    .note(table() + ": " + Messages.count(refused.size(), "document") + " refused; see "
                            + ends.rejects().file());
        }
    }

    /** Compares the whole table and repairs what differs. Tells whether the table is then whole. */
    boolean reconcile() throws SQLException {
        evolve();
        ends.rejects().forgetAfter(Map.of(entry.name(), -1L));
        tally.rejected.clear();
        Mapping mapping = entry.mapping();
        boolean grew = false;
        try (Reconciler reconciler = new Reconciler(mapping)) {
            Predicate<Map<?, ?>> filter = ends.source().filter(mapping, ends.observer());
            try (Cursor<Map<?, ?>> all = ends.documents().scan(table(), Documents::decode);
                    Observer.Meter meter =
                            ends.observer().meter("Reconciling " + table(), 0, mapping.estimatedRows())) {
                for (Map<?, ?> stored = all.next(); stored != null; stored = all.next()) {
                    Map<?, ?> document = RethinkSource.committed(stored);
                    grew |= document != null && ends.source().learn(table(), document);
                    if (document != null && filter.test(document)) {
                        reconciler.expect(document);
                    }
                    meter.add(1);
                }
            }
            if (grew && (evolve() || !entry.mapping().equals(mapping))) {
                return false;
            }
            reconciler.read(ends.target().database());
            return repair(reconciler);
        }
    }

    private boolean repair(Reconciler reconciler) throws SQLException {
        Repairs repairs = new Repairs();
        reconciler.differences(key -> repairs.add(repairs.rewrites, key), key -> repairs.add(repairs.deletions, key));
        repairs.flush();
        return repairs.whole;
    }

    /** Repairs that wait for a batch to fill. */
    private final class Repairs {
        private final List<String> rewrites = new ArrayList<>();
        private final List<List<Object>> deletions = new ArrayList<>();
        private boolean whole = true;

        <T> void add(List<T> batch, T item) {
            batch.add(item);
            if (batch.size() == BATCH_KEYS) {
                try {
                    flush();
                } catch (SQLException e) {
                    throw new Failure("Cannot repair " + entry.name(), e);
                }
            }
        }

        void flush() throws SQLException {
            // After a change of types, the keys that were read from the target no longer apply.
            if (whole && !deletions.isEmpty()) {
                try (RowLoader loader = ends.target().loader(entry)) {
                    loader.delete(deletions);
                    loader.commit();
                }
                tally.applied += deletions.size();
            }
            whole = whole && (rewrites.isEmpty() || apply(rewrites));
            deletions.clear();
            rewrites.clear();
        }
    }

    /** Widens the target to what the documents now hold. Tells whether its rows must be written again. */
    private boolean evolve() throws SQLException {
        RelationalTarget target = ends.target();
        Dialect dialect = target.dialect();
        Job job = entry.job();
        Map<String, String> renames = table().equals(entry.name()) ? Map.of() : Map.of(table(), entry.name());
        Choices choices = Choices.of(job.style(), job.leftOut(), renames);
        Mapping fresh =
                new Planner(ends.source(), dialect, choices, ends.observer().withoutWarnings()).remap(table());
        Names tableNames = new Names(dialect, job.style().nameCase(), false);
        target.tables().forEach(tableNames::reserve);
        Evolution evolution = Evolution.of(entry, fresh, dialect, tableNames);
        if (evolution.mapping().equals(entry.mapping())) {
            return false;
        }
        List<String> statements = evolution.statements();
        // If this run dies here, the next one finds the table half changed and makes it anew.
        target.ledger().save(List.of(entry.with(evolution.mapping()).with(Entry.Stage.CREATING)));
        if (statements == null) {
            ends.observer().note("The types of " + table() + " have changed, so it is copied anew");
            ends.schema().createTables(List.of(evolution.mapping()), List.of());
        } else {
            ends.schema().change(entry.name(), statements);
        }
        entry = entry.with(evolution.mapping());
        target.ledger().save(List.of(entry));
        return statements == null || evolution.rewritesRows();
    }
}
