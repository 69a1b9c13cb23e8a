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
import org.rethinksql.internal.migration.sort.KeyGrouper;
import org.rethinksql.internal.migration.store.ProgressListener;

/** Compares one mapping's rows. Both sides are sorted here, by bytes, so that no database's collation matters. */
final class TableComparison {
    private static final char SEPARATOR = '\u001f';
    private static final int MAX_CELL_LENGTH = 200;

    private final Mapping mapping;
    private final boolean allowsExtraRows;
    private final int maxExamples;
    private final List<Counts> countsByTable = new ArrayList<>();

    private static final class Counts {
        private final List<String> examples = new ArrayList<>();
        private long sourceRows;
        private long targetRows;
        private long missing;
        private long extra;
        private long different;
    }

    TableComparison(Mapping mapping, boolean allowsExtraRows, int maxExamples) {
        this.mapping = mapping;
        this.allowsExtraRows = allowsExtraRows;
        this.maxExamples = maxExamples;
        mapping.pairs().forEach(pair -> countsByTable.add(new Counts()));
    }

    List<Verifier.Result> run(Side source, Side target, KeyGrouper grouper, ProgressListener.Meter meter)
            throws SQLException {
        source.read(mapping, sink(grouper, true, meter));
        target.read(mapping, sink(grouper, false, meter));
        grouper.forEachGroup(this::compare);
        List<Verifier.Result> results = new ArrayList<>();
        for (Counts counts : countsByTable) {
            Mapping.Pair pair = mapping.pairs().get(results.size());
            results.add(new Verifier.Result(
                    pair.source().name(),
                    mapping.targetName(pair),
                    counts.sourceRows,
                    counts.targetRows,
                    counts.missing,
                    counts.extra,
                    counts.different,
                    counts.examples));
        }
        return results;
    }

    /** In a table with no primary key, the whole row is the key, so that duplicates are counted. */
    private Side.Sink sink(KeyGrouper grouper, boolean ofSource, ProgressListener.Meter meter) {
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
            grouper.add(key.toString(), ofSource, value.toString());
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

    /** Appends a cell. It is replaced by a hash if it is long, holds the separator, or might not survive UTF-8. */
    private static StringBuilder append(StringBuilder text, String cell) {
        boolean plain = cell.length() <= MAX_CELL_LENGTH;
        for (int i = 0; plain && i < cell.length(); i++) {
            plain = cell.charAt(i) != SEPARATOR && !Character.isSurrogate(cell.charAt(i));
        }
        if (plain) {
            return text.append(SEPARATOR).append(cell);
        }
        String start =
                cell.substring(0, Math.min(cell.length(), MAX_CELL_LENGTH / 4)).replace(SEPARATOR, ' ');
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

    private void compare(KeyGrouper.Group group) {
        int pair = Integer.parseInt(group.key(), 0, group.key().indexOf(SEPARATOR), 10);
        Counts counts = countsByTable.get(pair);
        counts.sourceRows += group.firsts();
        counts.targetRows += group.seconds();
        long surplus = group.seconds() - group.firsts();
        if (surplus < 0) {
            counts.missing -= surplus;
            example(pair, group, () -> "missing from the target" + times(-surplus));
        } else if (surplus > 0 && !allowsExtraRows) {
            counts.extra += surplus;
            example(
                    pair,
                    group,
                    () -> (group.firsts() == 0 ? "only in the target" : "repeated in the target") + times(surplus));
        }
        if (group.firsts() > 0 && group.seconds() > 0 && !group.firstValue().equals(group.secondValue())) {
            counts.different++;
            example(pair, group, () -> differences(pair, group));
        }
    }

    private static String times(long count) {
        return count == 1 ? "" : ", " + count + " times";
    }

    private void example(int pair, KeyGrouper.Group group, Supplier<String> what) {
        List<String> examples = countsByTable.get(pair).examples;
        if (examples.size() < maxExamples) {
            List<String> names = names(pair);
            int[] columns = keyColumns(mapping.pairs().get(pair).source());
            List<String> key = split(group.key());
            examples.add(IntStream.range(0, columns.length)
                            .mapToObj(i -> names.get(columns[i]) + " = " + key.get(i))
                            .collect(Collectors.joining(", "))
                    + ": " + what.get());
        }
    }

    private String differences(int pair, KeyGrouper.Group group) {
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
