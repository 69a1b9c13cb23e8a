package org.rethinksql.internal.migration.verify;

import com.fasterxml.jackson.databind.JsonNode;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.HexFormat;
import java.util.StringJoiner;
import org.rethinksql.internal.value.Kind;

/** The text of a typed array that is compared. Each side may spell an element in its own way, as it may a column. */
final class CanonicalArrays {
    private CanonicalArrays() {}

    /** {@code value} is a JSON tree, or JSON text. */
    static String of(Object value, Kind element) {
        Object tree = value instanceof String text ? CanonicalText.parse(text) : value;
        return tree instanceof JsonNode array && array.isArray()
                ? items(array, element)
                : "stray " + CanonicalText.of(tree, Kind.JSON);
    }

    private static String items(JsonNode array, Kind kind) {
        StringJoiner text = new StringJoiner(",", "[", "]");
        for (JsonNode item : array) {
            if (item.isNull()) {
                text.add("null");
            } else if (kind == Kind.JSON) {
                text.add(CanonicalText.of(DocumentSide.unwrapped(item), kind));
            } else {
                text.add(item.isArray() ? items(item, kind) : CanonicalText.of(element(item, kind), kind));
            }
        }
        return text.toString();
    }

    private static Object element(JsonNode item, Kind kind) {
        JsonNode seconds = item.path("epoch_time");
        if (seconds.isBigDecimal()) {
            // JSON text keeps the microseconds that a stored time cannot.
            BigDecimal[] parts = seconds.decimalValue().divideAndRemainder(BigDecimal.ONE);
            return Instant.ofEpochSecond(
                    parts[0].longValue(), parts[1].movePointRight(9).longValue());
        } else if (kind == Kind.VARBINARY && item.asText().matches("\\\\x(\\p{XDigit}{2})*+")) {
            return HexFormat.of().parseHex(item.asText().substring(2));
        }
        return DocumentSide.scalar(item);
    }
}
