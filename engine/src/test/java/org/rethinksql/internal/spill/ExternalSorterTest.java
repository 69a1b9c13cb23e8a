package org.rethinksql.internal.spill;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rethinksql.internal.memory.MemoryBudget;

class ExternalSorterTest {
    private static final Comparator<Object[]> BY_KEY = Comparator.comparing(row -> (Long) row[0]);

    /** The limits give three merge passes, two, one, and no file at all. */
    @ParameterizedTest
    @ValueSource(longs = {1, 2_000, 200_000, 100_000_000})
    void sortsAsAStableSortInMemoryDoes(long limit) {
        MemoryBudget budget = new MemoryBudget(1L << 30);
        Random random = new Random(1);
        List<Object[]> rows = new ArrayList<>();
        ExternalSorter sorter = new ExternalSorter(BY_KEY, budget.spillable(limit));
        for (long place = 0; place < 5000; place++) {
            Object[] row = {(long) random.nextInt(300), place};
            rows.add(row);
            sorter.add(row);
        }
        rows.sort(BY_KEY);

        assertThat(sorter.sorted().map(Arrays::asList).toList())
                .isEqualTo(rows.stream().map(Arrays::asList).toList());
        assertThat(budget.reserved()).isZero();
    }
}
