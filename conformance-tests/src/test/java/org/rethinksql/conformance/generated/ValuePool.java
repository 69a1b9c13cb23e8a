package org.rethinksql.conformance.generated;

import java.time.OffsetDateTime;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.rethinksql.conformance.generated.ValueRule.Binary;
import org.rethinksql.conformance.generated.ValueRule.Type;

/** The values of generated documents and statements. They are few, so that they meet, and many look alike as text. */
final class ValuePool {
    /** Longer than an index key, so the server cuts the values that start with it to the same key. */
    private static final String LONG = "long".repeat(70);

    private static final OffsetDateTime NOON = OffsetDateTime.parse("2023-11-15T12:00:00Z");
    private static final Binary ONE_BYTE = new Binary("01");

    /** The only literals that hold an array or an object, so that the model needs no parser. */
    static final Map<String, Object> JSON_LITERALS = Map.of(
            "[1]", List.of(1.0),
            "[9, 10]", List.of(9.0, 10.0),
            "[]", List.of(),
            "{\"a\": 1}", Map.of("a", 1.0));

    private static final List<Object> NUMBERS = List.of(0.0, 1.0, 5.0, 9.0, 10.0, 20.0, 100.0, -3.0, 2.5, 3e9);
    private static final List<Object> TEXTS = List.of(
            "5",
            "20",
            "100",
            "1",
            "true",
            "",
            "b",
            "B",
            "n/a",
            "[1]",
            "{\"a\": 1}",
            "2024-01-01",
            "\\x01",
            "é",
            "～",
            "😀",
            LONG + "a",
            LONG + "b");
    private static final List<Object> TIMES = List.of(
            NOON,
            OffsetDateTime.parse("2023-11-15T17:30:00+05:30"),
            OffsetDateTime.parse("2023-11-15T09:00:00-08:00"),
            OffsetDateTime.parse("2023-12-31T23:00:00Z"),
            OffsetDateTime.parse("2024-07-01T00:00:00.25+02:00"),
            OffsetDateTime.parse("1969-07-20T20:17:00Z"));
    private static final List<Object> BINARIES =
            List.of(ONE_BYTE, new Binary(""), new Binary("35"), new Binary("62"), new Binary("ff00"));
    private static final List<Object> JSON = List.of(
            List.of(),
            List.of(1.0),
            List.of("5"),
            List.of(9.0, 10.0),
            List.of(10.0, 9.0),
            Arrays.asList(1.0, null),
            List.of(List.of(1.0), "b"),
            List.of(Map.of("a", 1.0)),
            Map.of(),
            Map.of("a", 1.0),
            Map.of("a", "5"),
            Map.of("a", 1.0, "b", Map.of("a", true)),
            Map.of(ValueText.PSEUDO_TYPE, "GEOMETRY", "type", "Point", "coordinates", List.of(10.0, 59.5)));

    private static final List<String> OTHER_SPELLINGS = List.of("5.0", "1e1", "2.5", "-3", "0", "t", "no", "FALSE");
    private static final List<String> TIME_LITERALS =
            List.of("2024-01-01", "2023-11-15 13:00:00", "2023-11-15 17:30:00+05:30", "2023-11-15T17:00:00Z");

    private ValuePool() {}

    static Object value(Dice dice, Type type) {
        return dice.of(
                switch (type) {
                    case TEXT -> TEXTS;
                    case TIME -> TIMES;
                    case BINARY -> BINARIES;
                    case NUMBER -> NUMBERS;
                    case BOOLEAN -> List.<Object>of(true, false);
                    case JSON -> JSON;
                });
    }

    /** Numbers and text are the most common, as they are in real collections. */
    static Type type(Dice dice) {
        return dice.oneIn(2) ? dice.of(List.of(Type.NUMBER, Type.TEXT)) : dice.of(List.of(Type.values()));
    }

    static Object any(Dice dice) {
        return value(dice, dice.of(List.of(Type.values())));
    }

    /** A quoted literal, which can often be read as the given type. */
    static String literal(Dice dice, Type type) {
        if (dice.oneIn(5)) {
            return dice.of(OTHER_SPELLINGS);
        }
        return switch (type) {
            case TIME -> dice.of(TIME_LITERALS);
            case JSON -> dice.of(JSON_LITERALS.keySet().stream().sorted().toList());
            case TEXT, BINARY, NUMBER, BOOLEAN -> ValueText.shown(value(dice, type));
        };
    }

    /** A quoted literal, or a typed number, boolean or time. It is more often than not of the given type. */
    static Object constant(Dice dice, Type likely) {
        Type type = dice.oneIn(3) ? type(dice) : likely;
        if (type == Type.BOOLEAN && dice.oneIn(3)) {
            return (double) dice.below(2);
        }
        boolean hasTypedForm = Stream.of(Type.NUMBER, Type.BOOLEAN, Type.TIME).anyMatch(type::equals);
        return hasTypedForm && dice.oneIn(2) ? value(dice, type) : literal(dice, type);
    }
}
