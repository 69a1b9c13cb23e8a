package org.rethinksql.internal.migration.verify;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.io.NumberOutput;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.TextNode;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.Base64;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.rethinksql.internal.value.Kind;

/**
 * Gives each value one text, whichever database it was read from. A value is a String, Boolean, BigDecimal, Double,
 * Instant, byte array or JSON tree. One that is not of the expected kind gets a text no valid value has.
 */
final class CanonicalText {
    static final String TYPE = "$reql_type$";
    static final JsonMapper JSON = JsonMapper.builder(JsonFactory.builder()
                    .streamReadConstraints(StreamReadConstraints.builder()
                            .maxStringLength(Integer.MAX_VALUE)
                            .maxNumberLength(Integer.MAX_VALUE)
                            .build())
                    .build())
            .build();

    private static final Pattern MOMENT =
            Pattern.compile("([-+]?\\d{4,})-(\\d\\d)-(\\d\\d)(?:[ T]([\\d:.]+))?(Z|[-+][\\d:]+)?( BC)?");
    private static final Pattern ESCAPE = Pattern.compile("␀(.?)", Pattern.DOTALL);
    private static final int MAX_PLAIN_SCALE = 30;

    /** A stored value that does not have its column's type. */
    record Mistyped(JsonNode value) {}

    private CanonicalText() {}

    static String of(Object value, Kind kind) {
        try {
            return value instanceof Mistyped stray ? "stray " + json(stray.value()) : text(value, kind);
        } catch (IllegalArgumentException | DateTimeException | ClassCastException e) {
            return "stray " + (value instanceof byte[] bytes ? HexFormat.of().formatHex(bytes) : value);
        }
    }

    private static String text(Object value, Kind kind) {
        return switch (kind) {
            case VARCHAR, UUID, INTERVAL, UNKNOWN -> "'" + (String) value + "'";
            case SMALLINT, INTEGER, BIGINT ->
                number(value instanceof Double real ? new BigDecimal(real) : decimal(value));
            case DECIMAL -> number(decimal(value));
            case DOUBLE, WHOLE -> real(value);
            case BOOLEAN ->
                switch (value instanceof BigDecimal number
                        ? number(number)
                        : value.toString().toLowerCase(Locale.ROOT)) {
                    case "true", "t", "1", "1.0" -> "true";
                    case "false", "f", "0", "0.0" -> "false";
                    default -> throw new IllegalArgumentException();
                };
            case VARBINARY -> "x'" + HexFormat.of().formatHex((byte[]) value) + "'";
            case DATE, TIMESTAMP, TIMESTAMPTZ ->
                (value instanceof Instant instant ? instant : instant((String) value)).toString();
            case TIME -> LocalTime.parse((String) value).toString();
            case JSON, ARRAY, MIXED -> value instanceof JsonNode node ? json(node) : scalarJson(value);
        };
    }

    private static BigDecimal decimal(Object value) {
        if (value instanceof Boolean truth) {
            return truth ? BigDecimal.ONE : BigDecimal.ZERO;
        }
        return value instanceof BigDecimal number
                ? number
                : new BigDecimal(value instanceof Double real ? NumberOutput.toString(real, true) : (String) value);
    }

    private static String real(Object value) {
        // An exact number is not rounded to a double, which could hide a difference.
        if (value instanceof BigDecimal || value instanceof Boolean) {
            return number(decimal(value));
        }
        Double real = value instanceof String text ? Double.valueOf(text) : (Double) value;
        return Double.isFinite(real) ? number(decimal(real)) : real.toString();
    }

    private static String number(BigDecimal number) {
        BigDecimal bare = number.stripTrailingZeros();
        return Math.abs(bare.scale()) > MAX_PLAIN_SCALE ? bare.toString() : bare.toPlainString();
    }

    /** A time with no offset is in UTC. */
    private static Instant instant(String text) {
        Matcher part = MOMENT.matcher(text);
        if (!part.matches()) {
            throw new IllegalArgumentException();
        }
        int year = Integer.parseInt(part.group(1));
        return LocalDate.of(
                        part.group(6) == null ? year : 1 - year,
                        Integer.parseInt(part.group(2)),
                        Integer.parseInt(part.group(3)))
                .atTime(part.group(4) == null ? LocalTime.MIDNIGHT : LocalTime.parse(part.group(4)))
                .toInstant(part.group(5) == null ? ZoneOffset.UTC : ZoneOffset.of(part.group(5)));
    }

    private static String scalarJson(Object value) {
        if (value instanceof byte[] bytes) {
            return json(JSON.createObjectNode()
                    .put(TYPE, "BINARY")
                    .put("data", Base64.getEncoder().encodeToString(bytes)));
        } else if (value instanceof String text) {
            return quoted(text);
        }
        return value instanceof Boolean ? value.toString() : number(decimal(value));
    }

    /** The tree of JSON text, with every digit of its numbers, or the text itself if it is not JSON. */
    static Object parse(String text) {
        try {
            JsonNode tree = JSON.reader()
                    .with(
                            DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS,
                            DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
                    .readTree(text);
            return tree.isMissingNode() ? new Mistyped(TextNode.valueOf(text)) : tree;
        } catch (JsonProcessingException e) {
            return new Mistyped(TextNode.valueOf(text));
        }
    }

    /** JSON with sorted keys and one spelling of each number. */
    static String json(JsonNode node) {
        StringBuilder text = new StringBuilder();
        append(node, text);
        return text.toString();
    }

    private static void append(JsonNode node, StringBuilder text) {
        String separator = "";
        if (node.isObject()) {
            Map<String, JsonNode> fields = new TreeMap<>();
            node.properties().forEach(field -> fields.put(field.getKey(), field.getValue()));
            if (node.path(TYPE).asText().equals("BINARY") && node.path("data").isTextual()) {
                fields.put("data", TextNode.valueOf(node.path("data").asText().replaceAll("[\r\n]", "")));
            }
            text.append('{');
            for (Map.Entry<String, JsonNode> field : fields.entrySet()) {
                append(
                        field.getValue(),
                        text.append(separator).append(quoted(field.getKey())).append(':'));
                separator = ",";
            }
            text.append('}');
        } else if (node.isArray()) {
            text.append('[');
            for (JsonNode element : node) {
                append(element, text.append(separator));
                separator = ",";
            }
            text.append(']');
        } else if (node.isNumber()) {
            text.append(number(node.isDouble() ? decimal(node.doubleValue()) : node.decimalValue()));
        } else {
            text.append(node.isTextual() ? quoted(node.asText()) : node.asText());
        }
    }

    private static String quoted(String text) {
        return '"' + text.replace("\\", "\\\\").replace("\"", "\\\"") + '"';
    }

    /** Reverses {@code --escape-nul}. In JSON text, NUL is written as its own escape. */
    static String unescaped(String text, boolean json) {
        return ESCAPE.matcher(text).replaceAll(escape -> switch (escape.group(1)) {
            case "0" -> json ? "\\\\u0000" : "\0";
            case "␀" -> "␀";
            default -> "␀(not escaped)$1";
        });
    }
}
