package org.rethinksql.internal.migration.copy;

import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import org.rethinksql.internal.access.DocumentSource;
import org.rethinksql.internal.migration.message.Failure;
import org.rethinksql.internal.migration.model.Entry;
import org.rethinksql.internal.migration.model.Job;
import org.rethinksql.internal.migration.model.Mapping;
import org.rethinksql.internal.migration.model.Style;
import org.rethinksql.internal.migration.model.Table;
import org.rethinksql.internal.migration.plan.Planner;
import org.rethinksql.internal.migration.rethink.DocumentSchema;
import org.rethinksql.internal.migration.rethink.RethinkSource;
import org.rethinksql.internal.migration.rethink.RethinkTarget;
import org.rethinksql.internal.migration.schema.FlywaySetup;
import org.rethinksql.internal.migration.store.Source;
import org.rethinksql.internal.migration.store.Target;

/** Checks a plan against the tables that the target already has, and turns it into entries. It writes nothing. */
final class TargetPreflight {
    private static final String OWN_HISTORY = "_rethinksql_history";

    private final Source source;
    private final Target target;
    private final CopyOptions options;
    private final List<Entry> earlier;
    private final List<String> existing;

    TargetPreflight(Source source, Target target, CopyOptions options, List<Entry> earlier) throws SQLException {
        this.source = source;
        this.target = target;
        this.options = options;
        this.earlier = earlier;
        existing = target.tables();
    }

    /**
     * The entries of a new job. {@code abandoned} are the mappings of an earlier run that stopped before it loaded any
     * row, so their tables may be replaced.
     */
    List<Entry> newEntries(Planner.Plan plan, Style style, List<Mapping> abandoned) throws SQLException {
        List<String> planned = names(plan.mappings());
        if (source instanceof RethinkSource from && target instanceof RethinkTarget to) {
            DocumentSchema.requireDistinct(from, to, plan.mappings());
        }
        List<String> present =
                new ArrayList<>(planned.stream().filter(this::exists).toList());
        for (String table : names(abandoned)) {
            // That run loaded no rows, so a table that has some belongs to someone else.
            if (present.contains(table) && target.isEmpty(table)) {
                present.remove(table);
            }
        }
        boolean appends = options.existing() == CopyOptions.Existing.APPEND;
        if (options.parts() == CopyOptions.Parts.DATA && present.size() < planned.size()) {
            throw new Failure("--data-only needs the target to have these tables: "
                    + String.join(
                            ", ",
                            planned.stream()
                                    .filter(name -> !present.contains(name))
                                    .toList()));
        } else if (options.existing() == CopyOptions.Existing.REFUSE && !present.isEmpty()) {
            boolean unfinished = !options.resume()
                    && earlier.stream().anyMatch(entry -> entry.unfinished() && present.contains(entry.name()));
            throw new Failure("The target already has " + String.join(", ", present) + ". Nothing was changed. "
                    + (unfinished
                            ? "Go on with --resume, or start again with --replace"
                            : "Choose --replace or --append"));
        } else if (!appends) {
            requireNoReferrers(present, obsolete(plan.mappings()));
        }
        boolean foreignHistory = planned.contains(FlywaySetup.HISTORY)
                || (exists(FlywaySetup.HISTORY)
                        && earlier.stream()
                                .noneMatch(entry -> entry.job().history().equals(FlywaySetup.HISTORY)));
        String id = UUID.randomUUID().toString().substring(0, 8);
        List<Entry> entries = new ArrayList<>();
        for (Mapping mapping : plan.mappings()) {
            boolean reused = appends && present.contains(mapping.target().name());
            if (appends && names(List.of(mapping)).stream().anyMatch(name -> present.contains(name) != reused)) {
                throw new Failure("--append needs the target to have all or none of "
                        + String.join(", ", names(List.of(mapping))));
            }
            Job job = new Job(
                    id,
                    source.label(),
                    source.dialect().name(),
                    style,
                    plan.leftOut(),
                    reused,
                    foreignHistory ? OWN_HISTORY : FlywaySetup.HISTORY);
            entries.add(
                    reused
                            ? Entry.start(job, target.adapt(mapping), Entry.Stage.LOADING)
                            : Entry.start(job, mapping, Entry.Stage.CREATING));
        }
        return entries;
    }

    /** The child tables that an earlier copy made for these tables, and that the new mappings lack. */
    List<String> obsolete(List<Mapping> mappings) {
        List<String> planned = names(mappings);
        List<Mapping> replaced = Entry.mappings(earlier.stream()
                .filter(entry -> !entry.job().appends() && planned.contains(entry.name()) && exists(entry.name()))
                .toList());
        return names(replaced).stream().filter(name -> !planned.contains(name)).toList();
    }

    private void requireNoReferrers(List<String> replaced, List<String> obsolete) throws SQLException {
        for (String table : replaced.isEmpty() ? List.<String>of() : existing) {
            if (!replaced.contains(table)
                    && !obsolete.contains(table)
                    && !table.startsWith(DocumentSource.RESERVED_PREFIX)) {
                for (Table.ForeignKey key : target.constraints(table).foreignKeys()) {
                    if (replaced.contains(key.parent())) {
                        throw new Failure(key.parent() + " cannot be replaced while " + table
                                + " refers to it. Drop the foreign key " + key.name()
                                + ", or replace both. Nothing was changed");
                    }
                }
            }
        }
    }

    private boolean exists(String table) {
        return target.dialect().hasTable(existing, table);
    }

    private static List<String> names(List<Mapping> mappings) {
        return Mapping.targetTables(mappings).stream().map(Table::name).toList();
    }
}
