package org.rethinksql.internal.write;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.rethinksql.internal.value.Bytes;

class DatumsTest {
    private static final List<Object> EVERY_KIND = List.of(
            true,
            -1.5,
            "a\0\ud800é",
            OffsetDateTime.parse("1969-12-31T23:59:58.001+05:30"),
            new Bytes(new byte[] {0, -1}),
            Arrays.asList(null, false, List.of()),
            Map.of("outer", Collections.singletonMap("inner", null)));

    @Test
    void aSpoolGivesBackWhatItMovedToAFile() {
        try (Spool spool = new Spool(100)) {
            EVERY_KIND.forEach(spool::add);
            spool.add("last");
            for (int reading = 0; reading < 2; reading++) {
                assertThat(spool.read().toList())
                        .startsWith(EVERY_KIND.toArray())
                        .endsWith("last")
                        .hasSize(8);
            }
        }
    }

    /** An undo log must outlast the interrupt that cancels its statement. */
    @Test
    void aSpoolWorksOnAnInterruptedThread() {
        Thread.currentThread().interrupt();
        try (Spool spool = new Spool(1)) {
            spool.add("kept");
            assertThat(spool.read().toList()).containsExactly("kept");
        } finally {
            Thread.interrupted();
        }
    }

    @Test
    void datumsAreTheSameWhereReqlFindsThemEqual() {
        OffsetDateTime time = OffsetDateTime.parse("2024-01-31T10:00Z");
        assertThat(Datums.same(List.of(0.0, time), List.of(-0.0, time.withOffsetSameInstant(ZoneOffset.MAX))))
                .isTrue();
        assertThat(Datums.same(Map.of(), Collections.singletonMap("a", null))).isFalse();
    }
}
