package org.rethinksql.internal.migration.plan;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.access.ExportJson;
import org.rethinksql.internal.migration.model.Table;
import org.rethinksql.internal.migration.rethink.RethinkSource;
import org.rethinksql.internal.migration.sort.KeyGrouper;
import org.rethinksql.internal.migration.store.ProgressListener;
import org.rethinksql.internal.migration.store.Source;
import org.rethinksql.internal.value.Storage;

/** Checks the foreign keys that were guessed from column names against every row, and keeps those that hold. */
final class ForeignKeyGuesses {
    private final RethinkSource source;
    private final ProgressListener listener;
    private final boolean keepsBroken;
    private final List<Guess> guesses = new ArrayList<>();

    private static final class Guess {
        private final Table table;
        private final Table.ForeignKey key;
        private long matches;
        private long orphans;

        Guess(Table table, Table.ForeignKey key) {
            this.table = table;
            this.key = key;
        }
    }

    /** With {@code keepsBroken}, a key that a minority of the rows break is kept too. */
    ForeignKeyGuesses(RethinkSource source, ProgressListener listener, boolean keepsBroken) {
        this.source = source;
        this.listener = listener;
        this.keepsBroken = keepsBroken;
    }

    List<Source.Description> confirm(List<Source.Description> descriptions) {
        descriptions.stream()
                .flatMap(description -> description.tables().stream())
                .forEach(table -> table.foreignKeys().stream()
                        .filter(Table.ForeignKey::inferred)
                        .forEach(key -> guesses.add(new Guess(table, key))));
        try (KeyGrouper grouper = KeyGrouper.oneOf(1)) {
            for (Source.Description description : descriptions) {
                collect(description, grouper);
            }
            grouper.forEachGroup(group -> {
                Guess guess = guesses.get(
                        Integer.parseInt(group.key().substring(0, group.key().indexOf(' '))));
                guess.matches += group.firsts() > 0 ? group.seconds() : 0;
                guess.orphans += group.firsts() > 0 ? 0 : group.seconds();
            });
        }
        return descriptions.stream()
                .map(description -> description.withTables(
                        description.tables().stream().map(this::confirmed).toList()))
                .toList();
    }

    private void collect(Source.Description description, KeyGrouper grouper) {
        List<Consumer<Map<?, ?>>> collectors = new ArrayList<>();
        for (int i = 0; i < guesses.size(); i++) {
            Guess guess = guesses.get(i);
            String prefix = i + " ";
            if (guess.key.parent().equals(description.root().name())) {
                collectors.add(document ->
                        grouper.add(prefix + ExportJson.write(document.get(description.keyField())), true, ""));
            }
            if (description.tables().contains(guess.table)) {
                List<String> path =
                        guess.table.column(guess.key.columns().get(0)).path();
                collectors.add(document -> visit(
                        document,
                        guess.table.arrays(),
                        path,
                        value -> grouper.add(prefix + ExportJson.write(value), false, "")));
            }
        }
        if (!collectors.isEmpty()) {
            String name = description.root().name();
            try (ProgressListener.Meter meter =
                    listener.meter("Checking the keys of " + name, 0, description.estimatedRows())) {
                source.documents().scan(name).drain(document -> {
                    collectors.forEach(collector -> collector.accept(document));
                    meter.add(1);
                });
            }
        }
    }

    private static void visit(
            @Nullable Object holder, List<List<String>> arrays, List<String> path, Consumer<Object> values) {
        Object datum = Storage.read(holder, arrays.isEmpty() ? path : arrays.get(0));
        if (arrays.isEmpty() && datum != null) {
            values.accept(datum);
        } else if (datum instanceof List<?> elements) {
            elements.forEach(element -> visit(element, arrays.subList(1, arrays.size()), path, values));
        }
    }

    /** Each column keeps the guess with the fewest orphans, if most of its values have a parent. */
    private Table confirmed(Table table) {
        List<Table.ForeignKey> keys = new ArrayList<>(table.foreignKeys());
        keys.removeIf(Table.ForeignKey::inferred);
        Set<List<String>> settled = new HashSet<>();
        guesses.stream()
                .filter(guess -> guess.table.equals(table) && guess.matches > 0 && guess.matches >= guess.orphans)
                .sorted(Comparator.comparingLong(guess -> guess.orphans))
                .forEachOrdered(guess -> {
                    if (!settled.add(guess.key.columns())) {
                        return;
                    }
                    if (guess.orphans == 0 || keepsBroken) {
                        keys.add(guess.key);
                    }
                    if (guess.orphans > 0) {
                        listener.warn(guess.key.brokenBy(table.name(), guess.orphans, keepsBroken));
                    }
                });
        return table.withForeignKeys(keys);
    }
}
