package org.rethinksql.internal.emit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Source text whose lines are not yet broken. A part is broken only if it does not fit on its line. */
sealed interface Layout {
    int LINE_WIDTH = 100;

    /** Its length on one line. */
    int width();

    record Word(String text) implements Layout {
        @Override
        public int width() {
            return text.length();
        }
    }

    /** Parts that follow each other with no break between them. */
    record Row(List<Layout> parts, int width) implements Layout {}

    /** A receiver and the calls on it, which break before each call. */
    record Chain(List<Layout> links, int width) implements Layout {}

    /** Items between brackets, which break after each comma. */
    record Items(List<Layout> items, int width) implements Layout {}

    /** Joins layouts and strings. */
    static Layout row(Object... parts) {
        List<Layout> all = Arrays.stream(parts)
                .map(part -> part instanceof Layout layout ? layout : new Word((String) part))
                .toList();
        return new Row(all, width(all));
    }

    static Layout items(String open, List<Layout> items, String close) {
        return row(open, new Items(items, width(items) + 2 * Math.max(0, items.size() - 1)), close);
    }

    /** This with a call on it, before which a line may break. */
    default Layout then(Layout call) {
        List<Layout> links = new ArrayList<>(this instanceof Chain chain ? chain.links() : List.of(this));
        links.add(call);
        return new Chain(links, width() + call.width());
    }

    /** This with something that must stay on the line where it ends. */
    default Layout followedBy(Layout suffix) {
        if (!(this instanceof Chain chain)) {
            return row(this, suffix);
        }
        List<Layout> links = new ArrayList<>(chain.links());
        links.add(row(links.remove(links.size() - 1), suffix));
        return new Chain(links, width() + suffix.width());
    }

    private static int width(List<Layout> parts) {
        return parts.stream().mapToInt(Layout::width).sum();
    }

    default String print(String indentation) {
        Printer printer = new Printer(indentation);
        printer.print(this, 0);
        return printer.text.toString();
    }

    final class Printer {
        /** A start this short, such as a variable or a database, keeps the next call on its line. */
        private static final int SHORT = 40;

        private final StringBuilder text = new StringBuilder();
        private final String indentation;
        private int lineStart;

        private Printer(String indentation) {
            this.indentation = indentation;
        }

        private void print(Layout layout, int depth) {
            boolean fits = fits(layout) || layout.width() <= SHORT;
            if (layout instanceof Word word) {
                text.append(word.text());
            } else if (layout instanceof Row row) {
                row.parts().forEach(part -> print(part, depth));
            } else if (layout instanceof Chain chain) {
                printChain(chain.links(), fits, depth);
            } else if (layout instanceof Items items) {
                printItems(items.items(), fits || items.items().size() == 1, depth);
            }
        }

        private void printChain(List<Layout> links, boolean fits, int depth) {
            int unbroken =
                    fits ? links.size() : (links.get(0).width() + links.get(1).width() <= SHORT ? 2 : 1);
            for (int i = 0; i < links.size(); i++) {
                if (i >= unbroken) {
                    newLine(depth + 1);
                }
                print(links.get(i), i < unbroken ? depth : depth + 1);
            }
        }

        private void printItems(List<Layout> items, boolean fits, int depth) {
            boolean fill = items.stream().allMatch(Word.class::isInstance);
            for (int i = 0; i < items.size(); i++) {
                text.append(i == 0 ? "" : ",");
                if (fits || (fill && fits(items.get(i)))) {
                    text.append(i == 0 ? "" : " ");
                } else {
                    newLine(depth + 1);
                }
                print(items.get(i), fits ? depth : depth + 1);
            }
        }

        private boolean fits(Layout layout) {
            return text.length() - lineStart + layout.width() <= LINE_WIDTH;
        }

        private void newLine(int depth) {
            lineStart = text.append('\n').length();
            text.append(indentation.repeat(depth));
        }
    }
}
