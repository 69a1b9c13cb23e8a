package org.rethinksql.internal.spill;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;

class KeySetTest {
    /** Enough keys that every part moves to a file. */
    @Test
    void agreesWithAHashSet() {
        Random random = new Random(1);
        KeySet keys = new KeySet();
        Set<Object> expected = new HashSet<>();
        int differences = 0;
        for (int i = 0; i < 400_000; i++) {
            int n = random.nextInt(100_000);
            Object key = List.of((double) n, "" + n, List.of((double) (n / 300), "" + n % 300))
                    .get(i % 3);
            differences += keys.add(key) == expected.add(key) ? 0 : 1;
        }
        assertThat(expected).hasSizeGreaterThan(200_000);
        assertThat(differences).isZero();
    }
}
