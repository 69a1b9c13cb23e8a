package org.rethinksql.internal.migration.verify;

import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rethinksql.internal.migration.model.Mapping;
import org.rethinksql.internal.migration.model.Table;
import org.rethinksql.internal.migration.sort.Sorter;
import org.rethinksql.internal.migration.store.Observer;

/** Compares one mapping's rows. Both sides are sorted here, by bytes, so no store's collation has a say. */
final class Comparison {
    private static final char SEPARATOR = '\u001f';
    private static final int LONGEST_CELL = 200;

    private final Mapping mapping;
    private final boolean allowsExtraRows;
    private final int mostExamples;
    private final List<Tally> tallies = new ArrayList<>();

    private static final class Tally {
        private final List<String> examples = new ArrayList<>();
        private long sourceRows;
        private long targetRows;
        private long missing;
        private long extra;
        private long different;
    }

    Comparison(Mapping mapping, boolean allowsExtraRows, int mostExamples) {
        this.mapping = mapping;
        this.allowsExtraRows = allowsExtraRows;
        this.mostExamples = mostExamples;
        mapping.pairs().forEach(pair -> tallies.add(new Tally()));
    }

    List<Verifier.Result> run(Side source, Side target, Sorter sorter, Observer.Meter meter) throws SQLException {
        source.read(mapping, sink(sorter, true, meter));
        target.read(mapping, sink(sorter, false, meter));
        sorter.forEachGroup(this::compare);
        List<Verifier.Result> results = new ArrayList<>();
        for (Tally tally : tallies) {
            Mapping.Pair pair = mapping.pairs().get(results.size());
            results.add(new Verifier.Result(
                    pair.source().name(),
                    mapping.targetName(pair),
                    tally.sourceRows,
                    tally.targetRows,
                    tally.missing,
                    tally.extra,
                    tally.different,
                    tally.examples));
        }
        return results;
    }

    /** A row with no primary key is its own key, so that equal rows are counted. */
    private Side.Sink sink(Sorter sorter, boolean ofSource, Observer.Meter meter) {
        List<int[]> keys =
                mapping.pairs().stream().map(pair -> keyColumns(pair.source())).toList();
        return (pair, cells, extras) -> {
            StringBuilder key = new StringBuilder().append(pair);
            for (int column : keys.get(pair)) {
                append(key, cells.get(column));
            }
            StringBuilder value = new StringBuilder();
            cells.forEach(cell -> append(value, cell));
            extras.forEach((name, cell) -> append(append(value, name), cell));
            sorter.add(key.toString(), ofSource, value.toString());
            meter.add(pair == 0 ? 1 : 0);
        };
    }

    private int[] keyColumns(Table table) {
        if (mapping.flow() == Mapping.Flow.DOCUMENTS) {
            return new int[] {0};
        }
        List<String> names = table.primaryKey().isEmpty() ? table.columnNames() : table.primaryKey();
        return names.stream().mapToInt(table.columnNames()::indexOf).toArray();
    }

    /** A long cell, or one that could be confused with others once it is joined and encoded, goes in as a digest. */
    private static StringBuilder append(StringBuilder text, String cell) {
        boolean plain = cell.length() <= LONGEST_CELL;
        for (int i = 0; plain && i < cell.length(); i++) {
            plain = cell.charAt(i) != SEPARATOR && !Character.isSurrogate(cell.charAt(i));
        }
        if (plain) {
            return text.append(SEPARATOR).append(cell);
        }
        String start =
                cell.substring(0, Math.min(cell.length(), LONGEST_CELL / 4)).replace(SEPARATOR, ' ');
        return text.append(SEPARATOR).append(start).append("... #").append(digest(cell));
    }

    private static String digest(String text) {
        try {
            ByteBuffer units = ByteBuffer.allocate(text.length() * 2);
            units.asCharBuffer().put(text);
            return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(units.array()), 0, 12);
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }

    private void compare(Sorter.Group group) {
        int pair = Integer.parseInt(group.key(), 0, group.key().indexOf(SEPARATOR), 10);
        Tally tally = tallies.get(pair);
        tally.sourceRows += group.firsts();
        tally.targetRows += group.seconds();
        long surplus = group.seconds() - group.firsts();
        if (surplus < 0) {
            tally.missing -= surplus;
            example(pair, group, () -> "missing from the target" + times(-surplus));
        } else if (surplus > 0 && !allowsExtraRows) {
            tally.extra += surplus;
            example(
                    pair,
                    group,
                    () -> (group.firsts() == 0 ? "only in the target" : "repeated in the target") + times(surplus));
        }
        if (group.firsts() > 0 && group.seconds() > 0 && !group.firstValue().equals(group.secondValue())) {
            tally.different++;
            example(pair, group, () -> differences(pair, group));
        }
    }

    private static String times(long count) {
        return count == 1 ? "" : ", " + count + " times";
    }

    private void example(int pair, Sorter.Group group, Supplier<String> what) {
        List<String> examples = tallies.get(pair).examples;
        if (examples.size() < mostExamples) {
            List<String> names = names(pair);
            int[] columns = keyColumns(mapping.pairs().get(pair).source());
            List<String> key = split(group.key());
            examples.add(IntStream.range(0, columns.length)
                            .mapToObj(i -> names.get(columns[i]) + " = " + key.get(i))
                            .collect(Collectors.joining(", "))
                    + ": " + what.get());
        }
    }

    private String differences(int pair, Sorter.Group group) {
        Map<String, String> source = byName(pair, group.firstValue());
        Map<String, String> target = byName(pair, group.secondValue());
        return Stream.concat(source.keySet().stream(), target.keySet().stream())
                .distinct()
                .filter(name -> !Objects.equals(source.get(name), target.get(name)))
                .map(name -> name + " is " + source.getOrDefault(name, "absent") + " in the source and "
                        + target.getOrDefault(name, "absent") + " in the target")
                .collect(Collectors.joining("; "));
    }

    private Map<String, String> byName(int pair, String value) {
        List<String> names = names(pair);
        List<String> parts = split(value);
        Map<String, String> cells = new LinkedHashMap<>();
        IntStream.range(0, names.size()).forEach(i -> cells.put(names.get(i), parts.get(i)));
        for (int i = names.size(); i < parts.size(); i += 2) {
            cells.put(parts.get(i), parts.get(i + 1));
        }
        return cells;
    }

    private List<String> names(int pair) {
        return mapping.flow() == Mapping.Flow.DOCUMENTS
                ? List.of(mapping.keyField())
                : mapping.pairs().get(pair).source().columnNames();
    }

    private static List<String> split(String joined) {
        return Arrays.stream(joined.split(String.valueOf(SEPARATOR), -1))
                .skip(1)
                .toList();
    }
}
