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

    private PseudoTypes() {}

    /** Keeps every digit and the whole offset. The caller checks that a server can store them. */
    public static Map<String, Object> of(OffsetDateTime time) {
        BigDecimal seconds = time.getNano() % 1_000_000 == 0
                ? BigDecimal.valueOf(time.getNano() / 1_000_000, 3)
                : BigDecimal.valueOf(time.getNano(), 9);
        Map<String, Object> fields = withType("TIME");
        fields.put("epoch_time", seconds.add(BigDecimal.valueOf(time.toEpochSecond())));
        fields.put(
                "timezone",
                time.getOffset().equals(ZoneOffset.UTC)
                        ? "+00:00"
                        : time.getOffset().getId());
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
