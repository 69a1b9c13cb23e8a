package org.rethinksql.internal.migration.sort;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class KeyGrouperTest {
    /** The sizes give no sorted run on disk, a few, and more than one merge pass can take. */
    @ParameterizedTest
    @ValueSource(longs = {10_000_000, 100_000, 2000})
    void groupsAsAMapWould(long memory) {
        Random random = new Random(memory);
        Map<String, long[]> counts = new TreeMap<>();
        List<KeyGrouper.Group> groups = new ArrayList<>();
        try (KeyGrouper grouper = new KeyGrouper(memory)) {
            for (int i = 0; i < 10_000; i++) {
                String key = "ké" + random.nextInt(4000);
                boolean first = random.nextBoolean();
                counts.computeIfAbsent(key, unused -> new long[2])[first ? 0 : 1]++;
                grouper.add(key, first, key + first);
            }
            grouper.forEachGroup(groups::add);
        }
        List<KeyGrouper.Group> expected = new ArrayList<>();
        counts.forEach((key, count) -> expected.add(new KeyGrouper.Group(
                key, count[0], count[0] > 0 ? key + true : "", count[1], count[1] > 0 ? key + false : "")));
        assertThat(groups).isEqualTo(expected);
    }
}
