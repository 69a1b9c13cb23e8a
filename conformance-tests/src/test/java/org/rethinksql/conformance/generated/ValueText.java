package org.rethinksql.conformance.generated;

import java.math.BigDecimal;
import java.time.OffsetDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.temporal.ChronoField;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.rethinksql.conformance.generated.ValueRule.Binary;

/** The model's values as text: in a result, in SQL, and on the wire. */
final class ValueText {
    static final String PSEUDO_TYPE = "$reql_type$";

    private static final DateTimeFormatter TIME = new DateTimeFormatterBuilder()
            .appendPattern("uuuu-MM-dd HH:mm:ss")
            .appendFraction(ChronoField.NANO_OF_SECOND, 0, 6, true)
            .appendOffset("+HH:mm", "+00")
            .toFormatter(Locale.ROOT);

    private static final DateTimeFormatter TIME_IN_JSON = new DateTimeFormatterBuilder()
            .append(DateTimeFormatter.ISO_LOCAL_DATE_TIME)
            .appendOffset("+HH:MM", "+00:00")
            .toFormatter(Locale.ROOT);

    private ValueText() {}

    /** What {@code getString} and a cast to text give. */
    static String shown(Object value) {
        if (value == null) {
            return null;
        }
        return switch (ValueRule.typeOf(value)) {
            case TEXT, BOOLEAN -> value.toString();
            case TIME -> TIME.format(((OffsetDateTime) value).atZoneSameInstant(ValueRule.ZONE));
            case BINARY -> "\\x" + ((Binary) value).hex();
            case NUMBER ->
                BigDecimal.valueOf((Double) value).stripTrailingZeros().toPlainString();
            case JSON -> json(value, false);
        };
    }

    /** A constant in SQL. */
    static String literal(Object value) {
        if (value == null) {
            return "NULL";
        }
        return switch (ValueRule.typeOf(value)) {
            case TEXT -> "'" + value + "'";
            case TIME -> "TIMESTAMPTZ '" + TIME.format((OffsetDateTime) value) + "'";
            case NUMBER, BOOLEAN -> shown(value);
            case BINARY -> "CAST('" + shown(value) + "' AS BYTEA)";
            case JSON -> "CAST('" + shown(value) + "' AS JSON)";
        };
    }

    /** JSON with RethinkDB's forms for times, binary and geometry. It keeps everything that is stored. */
    static String stored(Object value) {
        return json(value, true);
    }

    private static String json(Object value, boolean stored) {
        if (value instanceof List<?> elements) {
            return elements.stream().map(element -> json(element, stored)).collect(Collectors.joining(",", "[", "]"));
        } else if (value instanceof Map<?, ?> fields) {
            return new TreeMap<Object, Object>(fields)
                    .entrySet().stream()
                            .filter(field -> stored || !field.getKey().equals(PSEUDO_TYPE))
                            .map(field -> json(field.getKey(), stored) + ":" + json(field.getValue(), stored))
                            .collect(Collectors.joining(",", "{", "}"));
        } else if (value instanceof OffsetDateTime time) {
            return json(stored ? storedTime(time) : TIME_IN_JSON.format(time), stored);
        } else if (value instanceof Binary binary) {
            String base64 = Base64.getEncoder().encodeToString(HexFormat.of().parseHex(binary.hex()));
            return json(stored ? Map.of(PSEUDO_TYPE, "BINARY", "data", base64) : base64, stored);
        } else if (value instanceof String text) {
            return '"' + text.replace("\\", "\\\\").replace("\"", "\\\"").replace("\0", "\\u0000") + '"';
        }
        return value == null ? "null" : shown(value);
    }

    private static Object storedTime(OffsetDateTime time) {
        double seconds = time.toInstant().toEpochMilli() / 1000.0;
        String offset = time.getOffset().getId().replace("Z", "+00:00");
        return Map.of(PSEUDO_TYPE, "TIME", "epoch_time", seconds, "timezone", offset);
    }
}
