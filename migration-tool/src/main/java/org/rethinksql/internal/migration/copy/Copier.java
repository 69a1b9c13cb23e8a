package org.rethinksql.internal.migration.copy;

import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.rethinksql.internal.access.DocumentAccess;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.migration.message.Failure;
import org.rethinksql.internal.migration.message.UsageError;
import org.rethinksql.internal.migration.model.Checkpoint;
import org.rethinksql.internal.migration.model.Entry;
import org.rethinksql.internal.migration.model.Job;
import org.rethinksql.internal.migration.model.Mapping;
import org.rethinksql.internal.migration.model.Table;
import org.rethinksql.internal.migration.plan.Choices;
import org.rethinksql.internal.migration.plan.Planner;
import org.rethinksql.internal.migration.rethink.DocumentSchema;
import org.rethinksql.internal.migration.rethink.RethinkSource;
import org.rethinksql.internal.migration.rethink.RethinkTarget;
import org.rethinksql.internal.migration.schema.FlywaySchema;
import org.rethinksql.internal.migration.store.ProgressListener;
import org.rethinksql.internal.migration.store.SchemaBuilder;
import org.rethinksql.internal.migration.store.Source;
import org.rethinksql.internal.migration.store.Target;
import org.rethinksql.internal.migration.store.WorkerPool;

/**
 * One run of copy. It creates tables, loads rows, and then adds indexes and constraints. It records its progress in the
 * target, so that a later run can resume.
 */
public final class Copier {
    private final Source source;
    private final Target target;
    private final Choices choices;
    private final CopyOptions options;
    private final WorkerPool workers;
    private final ProgressListener listener;
    private final Rejects rejects;
    private final Map<String, Duration> times = new ConcurrentHashMap<>();

    public Copier(
            Source source,
            Target target,
            Choices choices,
            CopyOptions options,
            WorkerPool workers,
            ProgressListener listener) {
        this.source = source;
        this.target = target;
        this.choices = choices;
        this.options = options;
        this.workers = workers;
        this.listener = listener;
        rejects = new Rejects(options.rejects());
    }

    /** Runs the copy, and returns each table's final entry. */
    public List<Entry> run() throws SQLException {
        List<Entry> entries = begin(false);
        if (entries.stream().anyMatch(entry -> entry.stage() == Entry.Stage.FOLLOWING)) {
            throw new Failure(
                    "A sync into the target was cut short. Go on with sync, which finds what changed meanwhile");
        } else if (entries.stream().noneMatch(Entry::unfinished)) {
            listener.note("Nothing is left to resume: the last copy from this source is complete.");
            return entries;
        }
        if (options.parts() == CopyOptions.Parts.SCHEMA) {
            return finish(entries, Entry.Stage.SCHEMA_ONLY);
        }
        return finish(load(entries), Entry.Stage.DONE);
    }

    /** How long this run took to load a table. */
    public Duration time(Entry entry) {
        return times.getOrDefault(entry.name(), Duration.ZERO);
    }

    /** Writes the migrations and stops. */
    public List<Path> writeMigrations() throws SQLException {
        List<Entry> entries = new TargetPreflight(
                        source, target, options, target.entries().read())
                .newEntries(
                        new Planner(source, target.dialect(), choices, listener).plan(false),
                        choices.style(),
                        List.of());
        if (!(schema(entries) instanceof FlywaySchema schema)) {
            throw new UsageError("A copy from RethinkDB to RethinkDB has no migrations");
        }
        return schema.writeOnly(owned(entries));
    }

    /** Finds the job to resume, or plans a new one, and creates the tables that are missing. */
    public List<Entry> begin(boolean forSync) throws SQLException {
        List<Entry> earlier = target.entries().read();
        TargetPreflight preflight = new TargetPreflight(source, target, options, earlier);
        EarlierRuns runs = new EarlierRuns(earlier, source, target, choices, options, listener);
        List<Entry> entries = options.resume() ? runs.resumable(forSync) : List.of();
        if (entries.stream()
                .allMatch(entry -> entry.stage() == Entry.Stage.CREATING
                        && !entry.checkpoint().complete())) {
            List<Entry> prepared = options.parts() == CopyOptions.Parts.DATA ? runs.prepared() : List.of();
            if (prepared.isEmpty()) {
                Planner.Plan plan = new Planner(source, target.dialect(), choices, listener).plan(forSync);
                entries = preflight.newEntries(plan, choices.style(), Entry.mappings(entries));
            } else {
                schema(prepared).dropConstraints(Entry.mappings(prepared));
                entries = prepared.stream()
                        .map(entry -> entry.with(Entry.Stage.LOADING))
                        .toList();
            }
            target.entries().save(entries);
        }
        List<Entry> creating = entries.stream()
                .filter(entry -> entry.stage() == Entry.Stage.CREATING)
                .toList();
        return created(entries, preflight.obsolete(Entry.mappings(creating)));
    }

    private List<Entry> created(List<Entry> entries, List<String> obsolete) throws SQLException {
        List<Entry> missing = entries.stream()
                .filter(entry -> entry.stage() == Entry.Stage.CREATING)
                .toList();
        if (missing.isEmpty()) {
            return entries;
        }
        boolean edited = schema(missing).createTables(Entry.mappings(missing), obsolete);
        List<Entry> ready = new ArrayList<>();
        for (Entry entry : entries) {
            // The real table may differ from the plan: the driver names the hidden key, and the user may edit types.
            boolean adapts = edited || entry.mapping().target().columnNames().contains(DocumentAccess.HIDDEN_KEY);
            ready.add(
                    !missing.contains(entry)
                            ? entry
                            : Entry.start(
                                    entry.job(),
                                    adapts ? target.adapt(entry.mapping()) : entry.mapping(),
                                    Entry.Stage.LOADING));
        }
        target.entries().save(ready);
        return ready;
    }

    /** Adds a new source table to a running job, and loads it. */
    public Entry add(String table, Job job) throws SQLException {
        Choices alone = new Choices(List.of(table), List.of(), Map.of(), Map.of(), Map.of(), Map.of(), job.style());
        Planner.Plan plan = new Planner(source, target.dialect(), alone, listener).plan(true);
        CopyOptions neverReplace = new CopyOptions(
                CopyOptions.Existing.REFUSE, options.parts(), false, options.migrations(), options.rejects());
        Mapping mapping = new TargetPreflight(source, target, neverReplace, List.of())
                .newEntries(plan, job.style(), List.of())
                .get(0)
                .mapping();
        List<Entry> entries = List.of(Entry.start(job, mapping, Entry.Stage.CREATING));
        target.entries().save(entries);
        return load(created(entries, List.of())).get(0);
    }

    /** Loads the rows of each table that are not in the target yet. */
    public List<Entry> load(List<Entry> entries) throws SQLException {
        Map<String, Long> kept = new HashMap<>();
        entries.forEach(entry -> kept.put(entry.name(), start(entry).read()));
        rejects.forgetAfter(kept);
        boolean constrained = entries.stream().anyMatch(entry -> entry.job().appends());
        List<Entry> order = constrained
                ? parentsFirst(entries)
                : entries.stream()
                        .sorted(Comparator.comparingLong(
                                entry -> -entry.mapping().estimatedRows()))
                        .toList();
        WorkerPool loaders = constrained || target.dialect().hasOneWriter() ? new WorkerPool(1) : workers;
        return loaders.map(order, this::load).stream()
                .sorted(Comparator.comparing(Entry::name))
                .toList();
    }

    /** Where loading starts. If the checkpoint has no position, the table is read again from its start. */
    private static Checkpoint start(Entry entry) {
        return entry.checkpoint().complete() || entry.checkpoint().position() != null
                ? entry.checkpoint()
                : Checkpoint.START;
    }

    private Entry load(Entry entry) {
        Checkpoint start = start(entry);
        if (start.complete()) {
            return entry;
        }
        long began = System.nanoTime();
        Mapping mapping = entry.mapping();
        try (Target.Loader<?> loader = target.loader(entry);
                Source.Records records = source.read(mapping, start.position(), listener);
                ProgressListener.Meter meter =
                        listener.meter("Copying " + mapping.source().name(), start.read(), mapping.estimatedRows())) {
            Checkpoint end = new CopyPipeline<>(mapping, start, loader, rejects).run(records, meter);
            times.put(entry.name(), Duration.ofNanos(System.nanoTime() - began));
            return entry.with(end);
        } catch (SQLException | SqlError e) {
            throw new Failure("The copy of " + mapping.source().name() + " stopped, and can go on with --resume", e);
        }
    }

    /** Puts parents before their children. Existing tables enforce their foreign keys while rows are appended. */
    private List<Entry> parentsFirst(List<Entry> entries) throws SQLException {
        Map<Entry, Set<String>> parents = new LinkedHashMap<>();
        for (Entry entry : entries) {
            Set<String> names = new HashSet<>();
            for (Table table : entry.mapping().targetTables()) {
                target.constraints(table.name()).foreignKeys().forEach(key -> names.add(key.parent()));
            }
            names.remove(entry.name());
            parents.put(entry, names);
        }
        List<Entry> order = new ArrayList<>();
        while (!parents.isEmpty()) {
            List<String> waiting = parents.keySet().stream().map(Entry::name).toList();
            Entry next = parents.entrySet().stream()
                    .min(Comparator.comparingLong(entry ->
                            entry.getValue().stream().filter(waiting::contains).count()))
                    .orElseThrow()
                    .getKey();
            parents.remove(next);
            order.add(next);
        }
        return order;
    }

    /** Adds indexes and constraints, sets the identity counters, and records the job as finished. */
    public List<Entry> finish(List<Entry> entries, Entry.Stage stage) throws SQLException {
        SchemaBuilder schema = schema(entries);
        schema.complete(owned(entries));
        schema.advanceCounters(entries);
        List<Entry> finished = entries.stream().map(entry -> entry.with(stage)).toList();
        target.entries().save(finished);
        return finished;
    }

    private static List<Mapping> owned(List<Entry> entries) {
        return Entry.mappings(
                entries.stream().filter(entry -> !entry.job().appends()).toList());
    }

    private SchemaBuilder schema(List<Entry> entries) {
        return source instanceof RethinkSource from && target instanceof RethinkTarget to
                ? new DocumentSchema(from, to, listener)
                : new FlywaySchema(target, options.migrations(), entries.get(0).job(), listener);
    }
}
