package org.rethinksql.internal.migration.sync;

import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import org.rethinksql.internal.access.CommitMarks;
import org.rethinksql.internal.access.ExportJson;
import org.rethinksql.internal.migration.convert.Flattener;
import org.rethinksql.internal.migration.convert.RejectedRow;
import org.rethinksql.internal.migration.convert.Row;
import org.rethinksql.internal.migration.copy.Rejects;
import org.rethinksql.internal.migration.dialect.Dialect;
import org.rethinksql.internal.migration.message.Failure;
import org.rethinksql.internal.migration.message.Messages;
import org.rethinksql.internal.migration.model.Entry;
import org.rethinksql.internal.migration.model.Job;
import org.rethinksql.internal.migration.model.Mapping;
import org.rethinksql.internal.migration.plan.Choices;
import org.rethinksql.internal.migration.plan.NameAllocator;
import org.rethinksql.internal.migration.plan.Planner;
import org.rethinksql.internal.migration.relational.RelationalTarget;
import org.rethinksql.internal.migration.relational.RowLoader;
import org.rethinksql.internal.migration.rethink.RethinkSource;
import org.rethinksql.internal.migration.rethink.ServerDocuments;
import org.rethinksql.internal.migration.schema.FlywaySchema;
import org.rethinksql.internal.migration.store.ProgressListener;
import org.rethinksql.internal.value.Cursor;

/** Keeps one table up to date in the target: its rows, and its columns when the documents change shape. */
final class TableSync {
    static final int BATCH_KEYS = 500;

    private final Context context;
    private final Counts counts;
    private Entry entry;

    /** The source, target and outputs that all tables share. */
    record Context(
            RethinkSource source,
            ServerDocuments documents,
            RelationalTarget target,
            FlywaySchema schema,
            Rejects rejects,
            ProgressListener listener) {}

    /** A table's counts, which survive reconnections. */
    static final class Counts {
        long applied;
        /** The keys of the documents that the target now lacks because it refused them. */
        final Set<String> rejected = new HashSet<>();
    }

    TableSync(Context context, Entry entry, Counts counts) {
        this.context = context;
        this.entry = entry;
        this.counts = counts;
    }

    Entry entry() {
        return entry;
    }

    private String table() {
        return entry.mapping().source().name();
    }

    /**
     * Writes these documents as they are now, and deletes the rows of those that are gone. Returns false if the whole
     * table must be compared.
     */
    boolean apply(List<String> keys) throws SQLException {
        List<Object> datums = keys.stream()
                .map(key -> Objects.requireNonNull(ExportJson.read(key)))
                .toList();
        List<Map<?, ?>> documents = new ArrayList<>();
        boolean grew = false;
        CommitMarks marks = new CommitMarks(context.documents());
        for (Map<?, ?> stored : context.documents().main().get(table(), datums)) {
            Map<?, ?> document = marks.committed(stored);
            if (document != null) {
                documents.add(document);
                grew |= context.source().addToProfile(table(), document);
            }
        }
        if (grew && evolve()) {
            return false;
        }
        Flattener flattener = new Flattener(entry.mapping());
        List<Object> whole = new ArrayList<>(
                datums.stream().filter(key -> !flattener.isHash(key)).toList());
        documents.stream()
                .filter(document ->
                        flattener.isHash(document.get(entry.mapping().keyField())))
                .map(flattener::key)
                .forEach(whole::add);
        documents.removeIf(
                context.source().filter(entry.mapping(), context.listener()).negate());
        datums.forEach(key -> counts.rejected.remove(ExportJson.write(key)));
        write(whole, documents);
        counts.applied += keys.size();
        // The hash of a deleted document's long key does not tell which row it was.
        return whole.size() == datums.size();
    }

    private void write(List<Object> keys, List<Map<?, ?>> documents) throws SQLException {
        Mapping mapping = entry.mapping();
        List<Rejects.Reject> refused = new ArrayList<>();
        try (RowLoader loader = context.target().loader(entry)) {
            loader.deleteDocuments(keys);
            List<List<Row>> items = new ArrayList<>();
            List<Map<?, ?>> origins = new ArrayList<>();
            for (Map<?, ?> document : documents) {
                try {
                    items.add(loader.convert(document, 0));
                    origins.add(document);
                } catch (RejectedRow e) {
                    refused.add(new Rejects.Reject(0, document, e.reason()));
                }
            }
            loader.write(items)
                    .forEach((index, reason) -> refused.add(new Rejects.Reject(0, origins.get(index), reason)));
            context.rejects().add(mapping, refused);
            loader.commit();
        }
        refused.forEach(
                reject -> counts.rejected.add(ExportJson.write(((Map<?, ?>) reject.record()).get(mapping.keyField()))));
        if (!refused.isEmpty()) {
            context.listener()
                    .note(table() + ": " + Messages.count(refused.size(), "document") + " refused; see "
                            + context.rejects().file());
        }
    }

    /**
     * Compares the whole table and repairs what differs. Returns false if a schema change means that it must be
     * compared again.
     */
    boolean reconcile() throws SQLException {
        evolve();
        context.rejects().forgetAfter(Map.of(entry.name(), -1L));
        counts.rejected.clear();
        Mapping mapping = entry.mapping();
        boolean grew = false;
        try (Reconciler reconciler = new Reconciler(mapping)) {
            Predicate<Map<?, ?>> filter = context.source().filter(mapping, context.listener());
            CommitMarks marks = new CommitMarks(context.documents());
            try (Cursor<Map<?, ?>> all = context.documents().scan(table());
                    ProgressListener.Meter meter =
                            context.listener().meter("Reconciling " + table(), 0, mapping.estimatedRows())) {
                for (Map<?, ?> stored = all.next(); stored != null; stored = all.next()) {
                    Map<?, ?> document = marks.committed(stored);
                    grew |= document != null && context.source().addToProfile(table(), document);
                    if (document != null && filter.test(document)) {
                        reconciler.expect(document);
                    }
                    meter.add(1);
                }
            }
            if (grew && (evolve() || !entry.mapping().equals(mapping))) {
                return false;
            }
            reconciler.read(context.target().database());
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
                try (RowLoader loader = context.target().loader(entry)) {
                    loader.delete(deletions);
                    loader.commit();
                }
                counts.applied += deletions.size();
            }
            whole = whole && (rewrites.isEmpty() || apply(rewrites));
            deletions.clear();
            rewrites.clear();
        }
    }

    /**
     * Adds or widens columns for what the documents now hold. Returns whether the existing rows must be written again.
     */
    private boolean evolve() throws SQLException {
        RelationalTarget target = context.target();
        Dialect dialect = target.dialect();
        Job job = entry.job();
        Map<String, String> renames = table().equals(entry.name()) ? Map.of() : Map.of(table(), entry.name());
        Choices choices = Choices.of(job.style(), job.leftOut(), renames);
        Mapping fresh = new Planner(
                        context.source(), dialect, choices, context.listener().withoutWarnings())
                .remap(table());
        NameAllocator tableNames = new NameAllocator(dialect, job.style().nameCase(), false);
        target.tables().forEach(tableNames::reserve);
        SchemaEvolution evolution = SchemaEvolution.of(entry, fresh, dialect, tableNames);
        if (evolution.mapping().equals(entry.mapping())) {
            return false;
        }
        List<String> statements = evolution.statements();
        // If this run dies during the change, the stage CREATING makes the next run create the table again.
        target.entries().save(List.of(entry.with(evolution.mapping()).with(Entry.Stage.CREATING)));
        if (statements == null) {
            context.listener().note("The types of " + table() + " have changed, so it is copied anew");
            context.schema().createTables(List.of(evolution.mapping()), List.of());
        } else {
            context.schema().change(entry.name(), statements);
        }
        entry = entry.with(evolution.mapping());
        target.entries().save(List.of(entry));
        return statements == null || evolution.rewritesRows();
    }
}
