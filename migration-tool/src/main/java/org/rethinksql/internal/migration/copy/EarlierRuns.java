package org.rethinksql.internal.migration.copy;

import java.sql.SQLException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.rethinksql.internal.migration.message.Failure;
import org.rethinksql.internal.migration.model.Entry;
import org.rethinksql.internal.migration.model.Mapping;
import org.rethinksql.internal.migration.model.Table;
import org.rethinksql.internal.migration.plan.Choices;
import org.rethinksql.internal.migration.store.ProgressListener;
import org.rethinksql.internal.migration.store.Source;
import org.rethinksql.internal.migration.store.Target;

/** Finds the entries of earlier runs that this run can continue. */
final class EarlierRuns {
    private final List<Entry> earlier;
    private final Source source;
    private final Target target;
    private final Choices choices;
    private final CopyOptions options;
    private final ProgressListener listener;

    EarlierRuns(
            List<Entry> earlier,
            Source source,
            Target target,
            Choices choices,
            CopyOptions options,
            ProgressListener listener) {
        this.earlier = earlier;
        this.source = source;
        this.target = target;
        this.choices = choices;
        this.options = options;
        this.listener = listener;
    }

    /** The entries of the job that --resume continues, or none if there is no such job. */
    List<Entry> resumable(boolean forSync) throws SQLException {
        List<Entry> ours = earlier.stream()
                .filter(entry -> entry.job().source().equals(source.label()))
                .toList();
        Set<String> jobs = ours.stream()
                .filter(Entry::unfinished)
                .map(entry -> entry.job().id())
                .collect(Collectors.toSet());
        if (!jobs.isEmpty()) {
            listener.note("Going on with the tables and options of the run that began this copy");
            return ours.stream()
                    .filter(entry -> jobs.contains(entry.job().id()))
                    .toList();
        }
        for (Entry entry : earlier) {
            if (entry.unfinished() && options.existing() != CopyOptions.Existing.REPLACE) {
                throw new Failure("The unfinished copy in the target is from "
                        + entry.job().source() + ". Resume it with that URL");
            }
        }
        if (forSync) {
            List<String> existing = target.tables();
            return ours.stream()
                    .filter(entry -> existing.contains(entry.name())
                            && choices.selects(entry.mapping().source().name()))
                    .toList();
        }
        return options.existing() == CopyOptions.Existing.REPLACE ? List.of() : selected(ours, Entry.Stage.DONE);
    }

    /** The tables that {@code --schema-only} created for this copy, or none if any of them has rows. */
    List<Entry> prepared() throws SQLException {
        List<Entry> entries = selected(earlier, Entry.Stage.SCHEMA_ONLY);
        for (Table table : Mapping.targetTables(Entry.mappings(entries))) {
            if (!target.isEmpty(table.name())) {
                return List.of();
            }
        }
        return entries.stream()
                .map(entry -> entry.with(entry.mapping()
                        .withWhere(choices.conditions()
                                .get(entry.mapping().source().name()))))
                .toList();
    }

    /** The selected tables' entries at a stage, or none if any selected table lacks one or no longer exists. */
    private List<Entry> selected(List<Entry> candidates, Entry.Stage stage) throws SQLException {
        List<String> tables = choices.select(source.tables());
        List<String> existing = target.tables();
        List<Entry> entries = candidates.stream()
                .filter(entry -> entry.stage() == stage
                        && tables.contains(entry.mapping().source().name())
                        && existing.contains(entry.name()))
                .toList();
        Set<String> covered = new HashSet<>();
        entries.forEach(entry -> {
            entry.mapping().pairs().forEach(pair -> covered.add(pair.source().name()));
            covered.addAll(entry.job().leftOut());
        });
        return covered.containsAll(tables) ? entries : List.of();
    }
}
