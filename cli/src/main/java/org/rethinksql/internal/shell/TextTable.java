package org.rethinksql.internal.shell;

import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jline.utils.WCWidth;
import org.rethinksql.internal.migration.message.Messages;

/** Lays out rows in aligned columns. The rows that it is given first set the widths. */
public final class TextTable {
    /** One long value should not push every other row's cells off the screen. */
    private static final int MAX_COLUMN_WIDTH = 80;

    private final List<String> labels;
    private final IntPredicate alignsRight;
    private final int[] widths;

    public TextTable(List<String> labels, IntPredicate alignsRight, List<List<String>> firstRows) {
        this.labels = labels;
        this.alignsRight = alignsRight;
        widths = new int[labels.size()];
        measure(labels);
        firstRows.forEach(this::measure);
    }

    /** A whole table, without a final line break. */
    public static String of(List<String> labels, IntPredicate alignsRight, List<List<String>> rows) {
        TextTable table = new TextTable(labels, alignsRight, rows);
        return Stream.concat(Stream.of(table.header()), rows.stream().map(table::line))
                .collect(Collectors.joining("\n"));
    }

    public String header() {
        return line(labels) + "\n" + Arrays.stream(widths).mapToObj("-"::repeat).collect(Collectors.joining("-+-"));
    }

    public String line(List<String> cells) {
        StringJoiner line = new StringJoiner(" | ");
        for (int i = 0; i < widths.length; i++) {
            String cell = Messages.printable(cells.get(i));
            String padding = " ".repeat(Math.max(0, widths[i] - width(cell)));
            line.add(alignsRight.test(i) ? padding + cell : i == widths.length - 1 ? cell : cell + padding);
        }
        return line.toString();
    }

    private void measure(List<String> cells) {
        for (int i = 0; i < widths.length; i++) {
            widths[i] = Math.max(widths[i], Math.min(MAX_COLUMN_WIDTH, width(Messages.printable(cells.get(i)))));
        }
    }

    private static int width(String text) {
        return text.codePoints()
                .map(c -> c < 0x80 ? 1 : Math.max(0, WCWidth.wcwidth(c)))
                .sum();
    }
}
