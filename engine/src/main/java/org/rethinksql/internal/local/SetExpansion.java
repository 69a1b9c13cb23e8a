package org.rethinksql.internal.local;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.tree.Rel;
import org.rethinksql.internal.value.Cursor;
import org.rethinksql.internal.value.Lists;

/** Runs a {@link Rel.ProjectSet}. */
final class SetExpansion implements RowSource {
    private final RowSource input;
    private final List<Correlated> sets;
    private final List<Integer> widths;
    private final int width;

    SetExpansion(Rel.ProjectSet expansion, Operators operators) {
        this.input = operators.compile(expansion.input());
        this.sets = Lists.map(
                expansion.sets(), set -> new Correlated(set, expansion.input().outputs(), operators));
        this.widths = Lists.map(expansion.sets(), set -> set.outputs().size());
        this.width = expansion.outputs().size();
    }

    @Override
    public Cursor<@Nullable Object[]> open() {
        Cursor<@Nullable Object[]> rows = input.open();
        return Rows.chain(
                () -> {
                    @Nullable Object[] row = rows.next();
                    return row == null ? null : inStep(row);
                },
                rows::close);
    }

    private Cursor<@Nullable Object[]> inStep(@Nullable Object[] row) {
        List<Cursor<@Nullable Object[]>> open = Lists.map(sets, set -> set.open(row));
        boolean[] ended = new boolean[open.size()];
        long[] steps = {0};
        return Cursor.from(
                () -> {
                    @Nullable Object[] expanded = Arrays.copyOf(row, width);
                    boolean any = false;
                    int offset = row.length;
                    for (int i = 0; i < ended.length; i++) {
                        @Nullable Object[] part = ended[i] ? null : open.get(i).next();
                        ended[i] = part == null;
                        if (part != null) {
                            System.arraycopy(part, 0, expanded, offset, part.length);
                            any = true;
                        }
                        offset += widths.get(i);
                    }
                    expanded[offset] = ++steps[0];
                    return any ? expanded : null;
                },
                () -> open.forEach(Cursor::close));
    }
}
