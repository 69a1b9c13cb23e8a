package org.rethinksql.internal.memory;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class MemoryBudgetTest {
    private static final long MB = 1 << 20;

    private final MemoryBudget budget = new MemoryBudget(120 * MB);

    @Test
    void anOperatorSpillsAtItsOwnLimit() {
        Reservation sort = budget.spillable(MB);
        sort.add(MB);
        assertThat(sort.isFull()).isFalse();
        sort.add(1);
        assertThat(sort.isFull()).isTrue();
    }

    @Test
    void operatorsShareHalfOfTheHeapAndStayFullOnceRefused() {
        Reservation first = budget.spillable(50 * MB);
        Reservation second = budget.spillable(50 * MB);
        first.add(40 * MB);
        second.add(19 * MB);
        assertThat(second.isFull()).isFalse();
        second.add(2 * MB);
        assertThat(second.isFull()).isTrue();

        first.release();
        second.add(1);
        assertThat(second.isFull()).isTrue();
        second.release();
        assertThat(budget.reserved()).isZero();
    }

    @Test
    void pinnedDataMakesSortsSpillButSortsNeverRefuseIt() {
        Reservation sort = budget.spillable(100 * MB);
        sort.add(59 * MB);
        Reservation transaction = budget.pinned();
        transaction.add(79 * MB);
        assertThat(transaction.isFull()).isFalse();

        sort.release();
        sort.add(1000);
        assertThat(sort.isFull()).isFalse();
        sort.add(MB);
        assertThat(sort.isFull()).isTrue();

        Reservation another = budget.pinned();
        another.set(2 * MB);
        assertThat(another.isFull()).isTrue();
        transaction.set(MB);
        another.set(2 * MB);
        assertThat(another.isFull()).isFalse();
    }

    @Test
    void anAbandonedReservationComesBack() throws InterruptedException {
        budget.pinned().add(50 * MB);
        for (int i = 0; i < 500 && budget.reserved() > 0; i++) {
            System.gc();
            Thread.sleep(10);
        }
        assertThat(budget.reserved()).isZero();
    }
}
