package org.rethinksql.internal.value;

import java.math.BigDecimal;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.Map;

/** Writes times and binary values as the JSON objects that stand for them in queries, replies and dumps. */
public final class PseudoTypes {
    /** The field that makes an object a time, a binary value or a geometry. */
    public static final String FIELD = "$reql_type$";

    /** The seconds of the time that stands for {@code infinity}. It is later than any date. */
    public static final long INFINITE_SECONDS = 10_000_000_000_000_000L;

    /** Beyond this many seconds from 1970, a double no longer tells milliseconds apart. */
    private static final long LARGEST_EXACT_SECOND = 1L << 42;

    private PseudoTypes() {}

    /** Whether a server keeps a time unchanged. It rounds the seconds to milliseconds, in doubles. */
    public static boolean isExact(OffsetDateTime time) {
        long seconds = time.toEpochSecond();
        if (Times.isInfinite(time)) {
            return true;
        } else if (Math.abs(seconds) <= LARGEST_EXACT_SECOND) {
            return time.getNano() % 1_000_000 == 0;
        }
        return time.getNano() == 0 && new BigDecimal(seconds * 1000.0).compareTo(BigDecimal.valueOf(seconds, -3)) == 0;
    }

    /** Keeps every digit and the whole offset. The caller checks that a server can store them. */
    public static Map<String, Object> of(OffsetDateTime time) {
        if (Times.isInfinite(time)) {
            return time(BigDecimal.valueOf(Times.infinity(time) * INFINITE_SECONDS), ZoneOffset.UTC);
        }
        BigDecimal seconds = time.getNano() % 1_000_000 == 0
                ? BigDecimal.valueOf(time.getNano() / 1_000_000, 3)
                : BigDecimal.valueOf(time.getNano(), 9);
        return time(seconds.add(BigDecimal.valueOf(time.toEpochSecond())), time.getOffset());
    }

    private static Map<String, Object> time(BigDecimal seconds, ZoneOffset offset) {
        Map<String, Object> fields = withType("TIME");
        fields.put("epoch_time", seconds);
        fields.put("timezone", offset.equals(ZoneOffset.UTC) ? "+00:00" : offset.getId());
        return fields;
    }

    public static Map<String, Object> of(Bytes bytes) {
        Map<String, Object> fields = withType("BINARY");
        fields.put("data", Base64.getEncoder().encodeToString(bytes.array()));
        return fields;
    }

    private static Map<String, Object> withType(String type) {
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put(FIELD, type);
        return fields;
    }
}
