package org.rethinksql.internal.value;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.io.JsonStringEncoder;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.time.OffsetDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;

/** JSON as text. */
public final class JsonText {
    private static final JsonFactory FACTORY = JsonFactory.builder()
            .streamReadConstraints(StreamReadConstraints.builder()
                    .maxStringLength(Integer.MAX_VALUE)
                    .maxNumberLength(Numbers.MAX_INTEGER_DIGITS)
                    .build())
            .build();
    private static final DateTimeFormatter TIME = new DateTimeFormatterBuilder()
            .append(DateTimeFormatter.ISO_LOCAL_DATE_TIME)
            .appendOffset("+HH:MM:ss", "+00:00")
            .toFormatter(Locale.ROOT);

    private JsonText() {}

    /** Reads a datum. A number that a double cannot hold is an error. */
    public static @Nullable Object parse(String text) {
        Object datum = parseValue(text).datum();
        if (Json.any(datum, BigDecimal.class::isInstance)) {
            throw new SqlError(
                    SqlState.NUMERIC_OUT_OF_RANGE, Values.excerpt(text) + " has a number that RethinkDB would round");
        }
        return datum;
    }

    /** Reads a SQL value, which keeps every number exactly. */
    public static Json parseValue(String text) {
        try (JsonParser parser = FACTORY.createParser(text)) {
            if (parser.nextToken() == null) {
                throw invalid(text, "it is empty");
            }
            Object datum = read(parser);
            if (parser.nextToken() != null) {
                throw invalid(text, "more follows the value");
            }
            return new Json(datum);
        } catch (StreamConstraintsException e) {
            throw new SqlError(
                    SqlState.LIMIT_EXCEEDED,
                    Values.excerpt(text) + " is nested more than "
                            + FACTORY.streamReadConstraints().getMaxNestingDepth()
                            + " levels deep, or holds too long a number or field name",
                    e);
        } catch (JsonProcessingException e) {
            throw invalid(text, e.getOriginalMessage().replaceFirst("(?s)\\s*[(:].*", ""));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /**
     * The fields of an object or the elements of an array, each with its own text. They are in the order of the text,
     * which must be valid. A key may occur twice, and that of an element is empty.
     */
    public static List<Map.Entry<String, Json>> members(String text) {
        List<Map.Entry<String, Json>> members = new ArrayList<>();
        try (JsonParser parser = FACTORY.createParser(text.toCharArray())) {
            boolean isObject = parser.nextToken() == JsonToken.START_OBJECT;
            while (!parser.nextToken().isStructEnd()) {
                String key = isObject ? parser.currentName() : "";
                if (isObject) {
                    parser.nextToken();
                }
                int start = (int) parser.currentTokenLocation().getCharOffset();
                Object datum = read(parser);
                int end = (int) parser.currentLocation().getCharOffset();
                members.add(Map.entry(key, new Json(datum, text.substring(start, end), null)));
            }
            return members;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static @Nullable Object read(JsonParser parser) throws IOException {
        JsonToken token = parser.currentToken();
        if (token == JsonToken.START_OBJECT) {
            Map<String, @Nullable Object> fields = new LinkedHashMap<>();
            for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
                parser.nextToken();
                fields.put(name, read(parser));
            }
            return fields;
        } else if (token == JsonToken.START_ARRAY) {
            List<@Nullable Object> items = new ArrayList<>();
            while (parser.nextToken() != JsonToken.END_ARRAY) {
                items.add(read(parser));
            }
            return items;
        } else if (token.isNumeric()) {
            return Json.number(Numbers.checked(parser.getDecimalValue()));
        } else if (token.isBoolean()) {
            return parser.getBooleanValue();
        }
        return token == JsonToken.VALUE_NULL ? null : parser.getText();
    }

    private static SqlError invalid(String text, String why) {
        return new SqlError(SqlState.INVALID_CAST, Values.excerpt(text) + " is not valid JSON: " + why);
    }

    /** Compact JSON with sorted keys. A time is written as an ISO 8601 string, and binary as a Base64 one. */
    public static String write(@Nullable Object datum) {
        StringBuilder text = new StringBuilder();
        append(text, datum);
        return text.toString();
    }

    /** JSON as PostgreSQL prints {@code jsonb}: with spaces, with shorter keys first, and with every digit. */
    public static String jsonb(@Nullable Object datum) {
        StringBuilder text = new StringBuilder();
        appendAsJsonb(text, datum);
        return text.toString();
    }

    private static void appendAsJsonb(StringBuilder text, @Nullable Object datum) {
        String separator = "";
        if (datum instanceof Map<?, ?> object) {
            text.append('{');
            for (Map.Entry<String, @Nullable Object> field : Json.inJsonbOrder(object)) {
                appendAsJsonb(text.append(separator), field.getKey());
                appendAsJsonb(text.append(": "), field.getValue());
                separator = ", ";
            }
            text.append('}');
        } else if (datum instanceof List<?> items) {
            text.append('[');
            for (Object item : items) {
                appendAsJsonb(text.append(separator), item);
                separator = ", ";
            }
            text.append(']');
        } else if (datum instanceof Number number) {
            text.append(Numbers.decimal(number).toPlainString());
        } else if (datum instanceof String string) {
            text.append('"');
            for (int i = 0; i < string.length(); i++) {
                char c = string.charAt(i);
                int escape = "\"\\\b\f\n\r\t".indexOf(c);
                if (escape >= 0) {
                    text.append('\\').append("\"\\bfnrt".charAt(escape));
                } else if (c < ' ') {
                    text.append("\\u").append(HexFormat.of().toHexDigits(c));
                } else {
                    text.append(c);
                }
            }
            text.append('"');
        } else {
            append(text, datum);
        }
    }

    /** A datum as {@code ->>} gives it: a string without its quotes, anything else as JSON. */
    public static String unquoted(Object datum) {
        if (datum instanceof OffsetDateTime time) {
            return TIME.format(time);
        } else if (datum instanceof Bytes bytes) {
            return Base64.getEncoder().encodeToString(bytes.array());
        }
        return datum instanceof String string ? string : write(datum);
    }

    private static void append(StringBuilder text, @Nullable Object datum) {
        String separator = "";
        if (datum instanceof Map<?, ?> object) {
            text.append('{');
            for (Map.Entry<String, @Nullable Object> field : Json.sorted(object).entrySet()) {
                append(text.append(separator), field.getKey());
                append(text.append(':'), field.getValue());
                separator = ",";
            }
            text.append('}');
        } else if (datum instanceof List<?> items) {
            text.append('[');
            for (Object item : items) {
                append(text.append(separator), item);
                separator = ",";
            }
            text.append(']');
        } else if (datum instanceof String || datum instanceof OffsetDateTime || datum instanceof Bytes) {
            JsonStringEncoder.getInstance().quoteAsString(unquoted(datum), text.append('"'));
            text.append('"');
        } else if (datum instanceof Number number) {
            BigDecimal decimal = Numbers.trimmed(Numbers.decimal(number));
            boolean extreme = number instanceof Double && Math.abs(decimal.precision() - decimal.scale()) > 21;
            text.append(extreme ? Numbers.text(number.doubleValue()) : decimal.toPlainString());
        } else {
            text.append(datum);
        }
    }
}
