package org.rethinksql.internal.value;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.temporal.Temporal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Order, equality and text of SQL values and datums. */
public final class Values {
    private static final List<Class<?>> RANKS = List.of(
            String.class,
            LocalDate.class,
            LocalDateTime.class,
            OffsetDateTime.class,
            LocalTime.class,
            Interval.class,
            Bytes.class,
            Number.class,
            Boolean.class,
            Json.class,
            List.class,
            Map.class);

    private Values() {}

    /**
     * Compares two values of one kind: text by code point, times by instant, NaN above every number. MIXED values of
     * different kinds are ordered by kind.
     */
    public static int compare(Object a, Object b) {
        if (a instanceof Long x && b instanceof Long y) {
            return Long.compare(x, y);
        } else if (a instanceof Double x && b instanceof Double y) {
            return Double.compare(x + 0.0, y + 0.0); // Adding zero turns -0.0 into 0.0.
        } else if (a instanceof String x && b instanceof String y) {
            return compareText(x, y);
        } else if (a instanceof CollatedText x && b instanceof CollatedText y) {
            return x.compareTo(y);
        } else if (a instanceof Number x && b instanceof Number y) {
            return Numbers.isFinite(x) && Numbers.isFinite(y)
                    ? Numbers.decimal(x).compareTo(Numbers.decimal(y))
                    : Double.compare(
                            Numbers.isFinite(x) ? 0 : x.doubleValue(), Numbers.isFinite(y) ? 0 : y.doubleValue());
        } else if (a instanceof LocalDate x && b instanceof LocalDate y) {
            return x.compareTo(y);
        } else if (a instanceof LocalDateTime x && b instanceof LocalDateTime y) {
            return x.compareTo(y);
        } else if (a instanceof OffsetDateTime x && b instanceof OffsetDateTime y) {
            return OffsetDateTime.timeLineOrder().compare(x, y);
        } else if (a instanceof Boolean x && b instanceof Boolean y) {
            return x.compareTo(y);
        } else if (a instanceof LocalTime x && b instanceof LocalTime y) {
            return x.compareTo(y);
        } else if (a instanceof Bytes x && b instanceof Bytes y) {
            return x.compareTo(y);
        } else if (a instanceof Interval x && b instanceof Interval y) {
            return x.length().compareTo(y.length());
        } else if (a instanceof Json x && b instanceof Json y) {
            return Json.compare(x, y);
        } else if (a instanceof SqlArray x && b instanceof SqlArray y) {
            return SqlArray.compare(x, y);
        } else if (a instanceof List<?> x && b instanceof List<?> y) {
            return compareLists(x, y);
        } else if (a instanceof Map<?, ?> x && b instanceof Map<?, ?> y) {
            return compareLists(flatten(x), flatten(y));
        }
        return a instanceof PaddedText || b instanceof PaddedText
                ? compare(PaddedText.strip(a), PaddedText.strip(b))
                : Integer.compare(rank(a), rank(b));
    }

    /** Compares by code point, where {@link String#compareTo} would put U+10000 and above before U+E000. */
    public static int compareText(String a, String b) {
        int shared = Math.min(a.length(), b.length());
        for (int i = 0; i < shared; i++) {
            char x = a.charAt(i);
            char y = b.charAt(i);
            if (x != y) {
                boolean surrogate = Character.isSurrogate(x);
                return surrogate == Character.isSurrogate(y) ? x - y : (surrogate ? 1 : -1);
            }
        }
        return a.length() - b.length();
    }

    /** An object whose {@code equals} and {@code hashCode} agree with {@link #compare}. */
    public static Object key(Object value) {
        if (value instanceof String || value instanceof Long) {
            return value;
        } else if (value instanceof Double number) {
            return number == 0 ? (Object) 0.0 : value;
        } else if (value instanceof BigDecimal number) {
            return Numbers.trimmed(number);
        } else if (value instanceof OffsetDateTime time) {
            return time.toInstant();
        } else if (value instanceof Interval interval) {
            return interval.length();
        } else if (value instanceof Json json) {
            return json.key();
        } else if (value instanceof SqlArray array) {
            return array.map(Values::key);
        } else if (value instanceof List<?> list) {
            return list.stream().map(Values::keyOrNull).toList();
        } else if (value instanceof Map<?, ?> map) {
            Map<Object, @Nullable Object> keys = new HashMap<>();
            map.forEach((name, field) -> keys.put(name, keyOrNull(field)));
            return keys;
        }
        return PaddedText.strip(value);
    }

    /** The value as PostgreSQL prints it, except that an array is JSON, and a whole double within 64 bits is written out in full. */
    public static String text(Object value) {
        if (value instanceof String text) {
            return text;
        } else if (value instanceof Double number) {
            return Numbers.isLong(number) ? Long.toString(number.longValue()) : Numbers.text(number);
        } else if (value instanceof BigDecimal number) {
            return number.toPlainString();
        } else if (value instanceof Temporal time) {
            return TimeText.write(time);
        } else if (value instanceof Interval interval) {
            return IntervalText.write(interval);
        } else if (value instanceof Json json) {
            return json.toString();
        } else if (value instanceof SqlArray) {
            return JsonText.write(Json.datumOf(value));
        } else if (value instanceof List || value instanceof Map) {
            return JsonText.write(Json.ofStored(value).datum());
        }
        return CollatedText.plain(value).toString();
    }

    /** The start of a value's text, short enough for an error message. */
    public static String excerpt(Object value) {
        String text = text(value);
        boolean tooLong = text.codePointCount(0, text.length()) > 60;
        return '"' + (tooLong ? text.substring(0, text.offsetByCodePoints(0, 60)) + "..." : text) + '"';
    }

    private static @Nullable Object keyOrNull(@Nullable Object datum) {
        return datum == null ? null : key(datum);
    }

    private static int compareDatums(@Nullable Object a, @Nullable Object b) {
        return a == null || b == null ? Boolean.compare(a != null, b != null) : compare(a, b);
    }

    /** As in jsonb, the longer array is the greater. */
    private static int compareLists(List<?> a, List<?> b) {
        int order = Integer.compare(a.size(), b.size());
        for (int i = 0; order == 0 && i < a.size(); i++) {
            order = compareDatums(a.get(i), b.get(i));
        }
        return order;
    }

    private static List<@Nullable Object> flatten(Map<?, ?> object) {
        List<@Nullable Object> parts = new ArrayList<>();
        for (Map.Entry<String, @Nullable Object> field : Json.inJsonbOrder(object)) {
            parts.add(field.getKey());
            parts.add(field.getValue());
        }
        return parts;
    }

    /** The order of jsonb's types, with the other kinds that a MIXED value can have after text. */
    private static int rank(Object datum) {
        for (int i = 0; i < RANKS.size(); i++) {
            if (RANKS.get(i).isInstance(CollatedText.plain(datum))) {
                return i;
            }
        }
        throw new IllegalArgumentException("Compared a " + datum.getClass().getSimpleName() + " with another kind");
    }
}
