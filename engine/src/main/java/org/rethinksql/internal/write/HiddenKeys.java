package org.rethinksql.internal.write;

import java.util.UUID;
import java.util.concurrent.atomic.AtomicLong;

/** Makes the keys of a table that declares none. They are UUIDs of version 7, so one JVM's keys sort in the order of insertion. */
final class HiddenKeys {
    private static final int COUNTER_BITS = 12;
    private static final AtomicLong LAST = new AtomicLong();

    private HiddenKeys() {}

    static String next() {
        long now = System.currentTimeMillis() << COUNTER_BITS;
        long tick = LAST.updateAndGet(last -> Math.max(last + 1, now));
        long high = ((tick >>> COUNTER_BITS) << 16) | 0x7000 | (tick & 0xfff);
        return new UUID(high, UUID.randomUUID().getLeastSignificantBits()).toString();
    }
}
