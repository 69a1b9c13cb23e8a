package org.rethinksql.conformance.generated;

import java.nio.charset.StandardCharsets;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/**
 * How the values of inferred fields sort and compare, written from the manual and with no code of the product.
 *
 * <p>A value is null, a String, an OffsetDateTime, a {@link Binary}, a Double, a Boolean, a List or a Map. A Boolean
 * result that is null is SQL's unknown.
 */
final class ValueRule {
    /** The session's zone. It is not UTC, so that a time read or printed in UTC is a wrong answer. */
    static final ZoneId ZONE = ZoneId.of("Europe/Berlin");

    /** Ascending, with NULL last. Values are equal for grouping and joins where this gives 0. */
    static final Comparator<Object> ORDER = Comparator.nullsLast(ValueRule::order);

    static final Comparator<List<Object>> ROW_ORDER = (left, right) -> inTurn(left, right, ORDER);

    private static final Set<String> TRUE_WORDS = Set.of("true", "t", "yes", "y", "on", "1");
    private static final Set<String> FALSE_WORDS = Set.of("false", "f", "no", "n", "off", "0");

    /** In ascending order. */
    enum Type {
        TEXT,
        TIME,
        BINARY,
        NUMBER,
        BOOLEAN,
        JSON
    }

    record Binary(String hex) {}

    private ValueRule() {}

    static Type typeOf(Object value) {
        if (value instanceof String) {
            return Type.TEXT;
        } else if (value instanceof OffsetDateTime) {
            return Type.TIME;
        } else if (value instanceof Binary) {
            return Type.BINARY;
        } else if (value instanceof Double) {
            return Type.NUMBER;
        }
        return value instanceof Boolean ? Type.BOOLEAN : Type.JSON;
    }

    private static int order(Object left, Object right) {
        if (typeOf(left) != typeOf(right)) {
            return typeOf(left).compareTo(typeOf(right));
        }
        return switch (typeOf(left)) {
            case TEXT ->
                Arrays.compare(
                        ((String) left).codePoints().toArray(),
                        ((String) right).codePoints().toArray());
            case TIME -> OffsetDateTime.timeLineOrder().compare((OffsetDateTime) left, (OffsetDateTime) right);
            case BINARY -> ((Binary) left).hex().compareTo(((Binary) right).hex());
            case NUMBER -> Double.compare((Double) left, (Double) right);
            case BOOLEAN -> Boolean.compare((Boolean) left, (Boolean) right);
            case JSON -> orderJson(left, right);
        };
    }

    /** As in PostgreSQL's JSONB: arrays before objects, the smaller first, and a null inside before anything else. */
    private static int orderJson(Object left, Object right) {
        int byShape = Boolean.compare(left instanceof Map, right instanceof Map);
        return byShape != 0 ? byShape : inTurn(parts(left), parts(right), Comparator.nullsFirst(ValueRule::order));
    }

    private static List<?> parts(Object json) {
        if (json instanceof List<?> elements) {
            return elements;
        }
        List<Object> parts = new ArrayList<>();
        new TreeMap<Object, Object>((Map<?, ?>) json).forEach((key, value) -> {
            if (!key.equals(ValueText.PSEUDO_TYPE)) {
                parts.add(key);
                parts.add(value);
            }
        });
        return parts;
    }

    private static int inTurn(List<?> left, List<?> right, Comparator<Object> order) {
        int result = Integer.compare(left.size(), right.size());
        for (int i = 0; result == 0 && i < left.size(); i++) {
            result = order.compare(left.get(i), right.get(i));
        }
        return result;
    }

    /** A field against another field, or against an expression of type VARCHAR. */
    static Boolean compare(Object left, String operator, Object right) {
        if (left == null || right == null) {
            return null;
        } else if (typeOf(left) != typeOf(right)) {
            return ofOtherType(operator);
        }
        int order = order(left, right);
        return switch (operator) {
            case "=" -> order == 0;
            case "<>" -> order != 0;
            case "<" -> order < 0;
            case "<=" -> order <= 0;
            case ">" -> order > 0;
            case ">=" -> order >= 0;
            default -> throw new IllegalArgumentException(operator);
        };
    }

    private static Boolean ofOtherType(String operator) {
        return operator.equals("=") || operator.equals("<>") ? Boolean.valueOf(operator.equals("<>")) : null;
    }

    /** A field against a constant, of which a String is a quoted literal and any other is typed. */
    static Boolean compareWithConstant(Object stored, Type usual, String operator, Object constant) {
        if (stored == null || constant == null) {
            return null;
        } else if (constant instanceof String literal) {
            Object read = read(literal, typeOf(stored), usual);
            return read == null ? ofOtherType(operator) : compare(stored, operator, read);
        }
        boolean isBit = usual == Type.BOOLEAN && (constant.equals(0.0) || constant.equals(1.0));
        Object meant = isBit ? (Object) constant.equals(1.0) : constant;
        return typeOf(stored) == typeOf(meant) ? compare(stored, operator, meant) : null;
    }

    /** A quoted literal as a value of a type, or null if it cannot be read so. */
    static Object read(String literal, Type type, Type usual) {
        String word = literal.strip().toLowerCase(Locale.ROOT);
        return switch (type) {
            case TEXT -> literal;
            case TIME -> readTime(literal);
            case BINARY -> readBinary(literal, usual);
            case NUMBER -> word.matches("-?\\d+(\\.\\d+)?(e\\d)?") ? Double.valueOf(word) : null;
            case BOOLEAN -> TRUE_WORDS.contains(word) || FALSE_WORDS.contains(word) ? TRUE_WORDS.contains(word) : null;
            case JSON -> ValuePool.JSON_LITERALS.get(literal);
        };
    }

    private static OffsetDateTime readTime(String literal) {
        String iso = literal.replace(' ', 'T');
        if (iso.matches("\\d{4}-\\d\\d-\\d\\d")) {
            return readTime(iso + "T00:00");
        } else if (iso.matches("\\d{4}-\\d\\d-\\d\\dT[\\d:.]+")) {
            return LocalDateTime.parse(iso).atZone(ZONE).toOffsetDateTime();
        }
        return iso.matches("\\d{4}-\\d\\d-\\d\\dT.+") ? OffsetDateTime.parse(iso) : null;
    }

    private static Binary readBinary(String literal, Type usual) {
        if (literal.startsWith("\\x")) {
            return new Binary(literal.substring(2));
        }
        return usual == Type.BINARY
                ? new Binary(HexFormat.of().formatHex(literal.getBytes(StandardCharsets.UTF_8)))
                : null;
    }

    /** A constant that is written to a field. It is null for a quoted literal that does not fit the usual type. */
    static Object written(Object constant, Type usual) {
        if (!(constant instanceof String literal)) {
            return constant;
        } else if (usual == Type.JSON && !ValuePool.JSON_LITERALS.containsKey(literal)) {
            // Numbers and booleans are JSON too.
            return read(literal, literal.matches("true|false") ? Type.BOOLEAN : Type.NUMBER, usual);
        }
        return read(literal, usual, usual);
    }

    /** The operand of a subscript or an arrow, which read text that spells an array or an object as that JSON. */
    static Object asJson(Object value) {
        return value instanceof String text ? ValuePool.JSON_LITERALS.getOrDefault(text, text) : value;
    }

    /** A constant that stands beside a field in COALESCE, CASE or UNION. */
    static Object beside(Object constant, Type usual) {
        Object read = constant instanceof String literal ? read(literal, usual, usual) : null;
        return read == null ? constant : read;
    }

    static Boolean not(Boolean value) {
        return value == null ? null : Boolean.valueOf(!value);
    }

    static Boolean or(Boolean left, Boolean right) {
        if (Boolean.TRUE.equals(left) || Boolean.TRUE.equals(right)) {
            return true;
        }
        return left == null || right == null ? null : Boolean.FALSE;
    }

    static Boolean and(Boolean left, Boolean right) {
        return not(or(not(left), not(right)));
    }
}
