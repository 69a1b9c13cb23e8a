package org.rethinksql.internal.catalog.pg;

import java.nio.charset.StandardCharsets;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.zip.CRC32;

/**
 * Numbers objects of one sort by a hash of their names, so that every connection gives an object the same OID for as long
 * as it keeps its name. Of two names with one hash, the later takes the next free number.
 */
final class Oids {
    /** Each sort has a range of its own, so that one can be numbered without listing the others. */
    enum Sort {
        NAMESPACE,
        RELATION,
        CONSTRAINT,
        DEFAULT,
        TYPE,
        LABEL,
        RULE,
        DATABASE
    }

    /** PostgreSQL keeps the numbers below this for built-in objects. */
    private static final long FIRST = 16_384;

    /** Eight of these stay below 2^31, for clients that read an OID as an int. */
    private static final long RANGE = 250_000_000;

    private final Set<Long> taken = new HashSet<>();
    private final long start;

    Oids(Sort sort) {
        start = FIRST + RANGE * List.of(Sort.values()).indexOf(sort);
    }

    long next(String... name) {
        CRC32 hash = new CRC32();
        hash.update(String.join("\0", name).getBytes(StandardCharsets.UTF_8));
        long offset = hash.getValue() % RANGE;
        while (!taken.add(offset)) {
            offset = (offset + 1) % RANGE;
        }
        return start + offset;
    }
}
