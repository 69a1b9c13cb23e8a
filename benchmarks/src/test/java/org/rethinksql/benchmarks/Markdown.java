package org.rethinksql.benchmarks;

import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Prints tables a line at a time, as the figures come. */
final class Markdown {
    private Markdown() {}

    static void table(String title, String... columns) {
        System.out.printf("%n## %s%n%n", title);
        row((Object[]) columns);
        System.out.println("|---".repeat(columns.length) + "|");
    }

    /** A Double is printed as a ratio, to two places. */
    static void row(Object... cells) {
        System.out.println(Stream.of(cells)
                .map(cell -> cell instanceof Double ratio ? (ratio.isNaN() ? "" : "%.2f".formatted(ratio)) : "" + cell)
                .collect(Collectors.joining(" | ", "| ", " |")));
    }
}
