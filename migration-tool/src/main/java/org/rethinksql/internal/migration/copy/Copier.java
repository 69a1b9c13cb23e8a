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
import org.rethinksql.internal.console.Failure;
import org.rethinksql.internal.console.WrongUsage;
import org.rethinksql.internal.define.DefinitionTerms;
import org.rethinksql.internal.error.SqlError;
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
import org.rethinksql.internal.migration.store.Observer;
import org.rethinksql.internal.migration.store.SchemaWork;
import org.rethinksql.internal.migration.store.Source;
import org.rethinksql.internal.migration.store.Target;
import org.rethinksql.internal.migration.store.Workers;

/** One run of copy: tables, then rows, then indexes and constraints, with the target's entries saying how far it got. */
public final class Copier {
    private final Source source;
    private final Target target;
    private final Choices choices;
    private final CopyOptions options;
    private final Workers workers;
    private final Observer observer;
    private final Rejects rejects;
    private final Map<String, Duration> times = new ConcurrentHashMap<>();

    public Copier(
            Source source, Target target, Choices choices, CopyOptions options, Workers workers, Observer observer) {
        this.source = source;
        this.target = target;
        this.choices = choices;
        this.options = options;
        this.workers = workers;
        this.observer = observer;
        rejects = new Rejects(options.rejects());
    }

    /** Copies, and gives the entries as they end up. */
    public List<Entry> run() throws SQLException {
        List<Entry> entries = begin(false);
        if (entries.stream().anyMatch(entry -> entry.stage() == Entry.Stage.FOLLOWING)) {
            throw new Failure(
                    "A sync into the target was cut short. Go on with sync, which finds what changed meanwhile");
        } else if (entries.stream().noneMatch(Entry::unfinished)) {
            observer.note("Nothing is left to resume: the last copy from this source is complete.");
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
                        source, target, options, target.ledger().read())
                .admit(
                        new Planner(source, target.dialect(), choices, observer).plan(false),
                        choices.style(),
                        List.of());
        if (!(schema(entries) instanceof FlywaySchema schema)) {
            throw new WrongUsage("A copy from RethinkDB to RethinkDB has no migrations");
        }
        return schema.writeOnly(owned(entries));
    }

    /** Finds the job to go on with, or starts one, and sees that its tables exist. */
    public List<Entry> begin(boolean forSync) throws SQLException {
        List<Entry> earlier = target.ledger().read();
        TargetPreflight admission = new TargetPreflight(source, target, options, earlier);
        EarlierRuns runs = new EarlierRuns(earlier, source, target, choices, options, observer);
        List<Entry> entries = options.resume() ? runs.resumable(forSync) : List.of();
        if (entries.stream()
                .allMatch(entry -> entry.stage() == Entry.Stage.CREATING
                        && !entry.checkpoint().complete())) {
            List<Entry> prepared = options.parts() == CopyOptions.Parts.DATA ? runs.prepared() : List.of();
            if (prepared.isEmpty()) {
                Planner.Plan plan = new Planner(source, target.dialect(), choices, observer).plan(forSync);
                entries = admission.admit(plan, choices.style(), Entry.mappings(entries));
            } else {
                schema(prepared).relax(Entry.mappings(prepared));
                entries = prepared.stream()
                        .map(entry -> entry.with(Entry.Stage.LOADING))
                        .toList();
            }
            target.ledger().save(entries);
        }
        List<Entry> creating = entries.stream()
                .filter(entry -> entry.stage() == Entry.Stage.CREATING)
                .toList();
        return created(entries, admission.obsolete(Entry.mappings(creating)));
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
            // The driver chooses the hidden key's name, and the user may have chosen other types.
            boolean adapts = edited || entry.mapping().target().columnNames().contains(DefinitionTerms.HIDDEN_KEY);
            ready.add(
                    !missing.contains(entry)
                            ? entry
                            : Entry.start(
                                    entry.job(),
                                    adapts ? target.adapt(entry.mapping()) : entry.mapping(),
                                    Entry.Stage.LOADING));
        }
        target.ledger().save(ready);
        return ready;
    }

    /** Adds a table that the source has gained to a job that is under way, and loads it. */
    public Entry add(String table, Job job) throws SQLException {
        Choices alone = new Choices(List.of(table), List.of(), Map.of(), Map.of(), Map.of(), Map.of(), job.style());
        Planner.Plan plan = new Planner(source, target.dialect(), alone, observer).plan(true);
        CopyOptions careful = new CopyOptions(
                CopyOptions.Existing.REFUSE, options.parts(), false, options.migrations(), options.rejects());
        Mapping mapping = new TargetPreflight(source, target, careful, List.of())
                .admit(plan, job.style(), List.of())
                .get(0)
                .mapping();
        List<Entry> entries = List.of(Entry.start(job, mapping, Entry.Stage.CREATING));
        target.ledger().save(entries);
        return load(created(entries, List.of())).get(0);
    }

    /** Loads what is left of each table. */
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
        Workers loaders = constrained || target.dialect().hasOneWriter() ? new Workers(1) : workers;
        return loaders.map(order, this::load).stream()
                .sorted(Comparator.comparing(Entry::name))
                .toList();
    }

    /** A source that cannot go on from a position is read again from its start. */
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
                Source.Records records = source.read(mapping, start.position(), observer);
                Observer.Meter meter =
                        observer.meter("Copying " + mapping.source().name(), start.read(), mapping.estimatedRows())) {
            Checkpoint end = new Pipeline<>(mapping, start, loader, rejects).run(records, meter);
            times.put(entry.name(), Duration.ofNanos(System.nanoTime() - began));
            return entry.with(end);
        } catch (SQLException | SqlError e) {
            throw new Failure("The copy of " + mapping.source().name() + " stopped, and can go on with --resume", e);
        }
    }

    /** Tables that were there before have their foreign keys while they are loaded. */
    private List<Entry> parentsFirst(List<Entry> entries) throws SQLException {
        Map<Entry, Set<String>> parents = new LinkedHashMap<>();
        for (Entry entry : entries) {
            Set<String> names = new HashSet<>();
            for (Table table : entry.mapping().targetTables()) {
                target.rules(table.name()).foreignKeys().forEach(key -> names.add(key.parent()));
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

    /** Adds indexes and constraints, sets the counters, and records the job as over. */
    public List<Entry> finish(List<Entry> entries, Entry.Stage stage) throws SQLException {
        SchemaWork schema = schema(entries);
        schema.complete(owned(entries));
        schema.advanceCounters(entries);
        List<Entry> finished = entries.stream().map(entry -> entry.with(stage)).toList();
        target.ledger().save(finished);
        return finished;
    }

    private static List<Mapping> owned(List<Entry> entries) {
        return Entry.mappings(
                entries.stream().filter(entry -> !entry.job().appends()).toList());
    }

    private SchemaWork schema(List<Entry> entries) {
        return source instanceof RethinkSource from && target instanceof RethinkTarget to
                ? new DocumentSchema(from, to, observer)
                : new FlywaySchema(target, options.migrations(), entries.get(0).job(), observer);
    }
}
