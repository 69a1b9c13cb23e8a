package org.rethinksql.conformance.generated;

import java.time.OffsetDateTime;
import java.util.List;
import org.rethinksql.internal.value.JsonText;

/**
 * A set of values of one type. They are few, so that rows often match, and are chosen where ReQL and SQL could differ.
 */
enum Domain {
    INTEGER("INT", "-7", "-1", "0", "1", "2", "3", "5", "8", "20"),
    BIGINT(
            "BIGINT",
            "-9223372036854775807",
            "-4129185418512589291",
            "-9007199254740993",
            "-1",
            "0",
            "3",
            "2147483648",
            "9007199254740991",
            "9007199254740992",
            "9007199254740993",
            "9223372036854775807"),
    MONEY("DECIMAL(12,2)", "-2.50", "-0.10", "0.00", "0.10", "0.20", "0.30", "1.00", "1.15", "3.00", "19.99"),
    WIDE_DECIMAL(
            "DECIMAL(36,8)",
            "-12345678901234567890.00000001",
            "-1",
            "0",
            "0.1",
            "0.3",
            "3",
            "99999999.99999999",
            "100000000",
            "9007199254740993",
            "12345678901234567890.12345678"),
    /** Binary fractions, so that a sum does not depend on its order. */
    DOUBLE("DOUBLE PRECISION", "0.5", "-2.5", "-1", "0", "0.25", "1", "2", "3", "7.75", "1024.5"),
    /** The whole numbers of an inferred table, which divide as reals. */
    WHOLE("DOUBLE PRECISION", "-7", "-1", "0", "1", "2", "3", "5", "8", "20"),
    TEXT(
            "VARCHAR(2000)",
            "",
            " ",
            "a",
            "A",
            "ab",
            "a b",
            "a%",
            "a_b",
            "a\nb",
            "a\\b",
            "a+b@x.com",
            "it's",
            "10",
            "9",
            "é",
            "Éa",
            "\uFFFD",
            "😀",
            "a😀b",
            // An index key keeps only the start of a long string.
            "z".repeat(300) + "a",
            "z".repeat(300) + "b"),
    BOOLEAN("BOOLEAN", "true", "false"),
    /** Text that MySQL's collation finds equal, and text that it reads as numbers. */
    MYSQL_TEXT(
            "VARCHAR(200)",
            "",
            " ",
            "a",
            "A",
            "a ",
            "ab",
            "Ab",
            "a b",
            "a%",
            "a_b",
            "a,b",
            "a\\b",
            "it's",
            "B",
            "e",
            "é",
            "É",
            "10",
            "9",
            "3",
            "3x",
            "-1",
            "0.5",
            " 2"),
    MYSQL_DATETIME(
            "DATETIME",
            "1969-12-31 23:59:59",
            "2024-02-29 00:00:00",
            "2024-02-29 12:00:01",
            "2024-03-01 00:00:00",
            "2024-12-31 23:59:59"),
    JSON_OBJECT(
            "JSONB",
            "{}",
            "{\"a\": 1}",
            "{\"a\": null}",
            "{\"a\": \"a\", \"b\": [1, 2.5]}",
            "{\"a\": 1, \"tags\": [\"a\", \"b\"], \"o\": {\"a\": 1, \"b\": null}}",
            "{\"o\": {\"a\": 1}}",
            "{\"tags\": [\"a\"]}",
            "{\"o\": [{\"a\": 1}], \"tags\": \"a\", \"b\": true}"),
    JSON_ARRAY(
            "JSONB",
            "[]",
            "[1]",
            "[\"a\"]",
            "[null]",
            "[1, 2, \"a\", null]",
            "[[1], [\"a\", 2]]",
            "[[]]",
            "[{\"a\": 1}]",
            "[{\"a\": 1, \"b\": 2}, \"b\", false]"),
    /** Some of these are stored as text, because RethinkDB cannot hold them. */
    JSON_VALUE(
            "JSONB",
            "null",
            "1",
            "\"a\"",
            "\"[1]\"",
            "true",
            "[1, \"a\"]",
            "{\"a\": 1, \"b\": 2}",
            "[1, 9007199254740993]",
            "{\"a\": 1, \"$reql_type$\": \"TIME\"}"),
    INTEGERS("INT[]", "{}", "{1}", "{2,1}", "{1,2,3}", "{3,NULL}", "{NULL}", "{{1,2},{3,NULL}}"),
    TEXTS("TEXT[]", "{}", "{a}", "{a,a}", "{\"b c\",a}", "{\"\",NULL}", "{\"NULL\",é}"),
    DATE("DATE", "0999-12-31", "1969-12-31", "1970-01-01", "2024-02-29", "2024-03-01", "2024-12-31"),
    /** Finer than RethinkDB's milliseconds. */
    TIMESTAMP(
            "TIMESTAMP(6)",
            "1969-12-31 23:59:59.999",
            "2024-02-29 00:00:00",
            "2024-02-29 12:00:01.001",
            "2024-02-29 12:00:01.001001",
            "2024-02-29 12:00:01.002",
            "2024-12-31 23:59:59.999999"),
    INSTANT(
            "TIMESTAMP WITH TIME ZONE",
            "1969-12-31T23:59:59.999+00:00",
            "2024-02-29T00:00:00.000+00:00",
            "2024-02-29T05:30:00.000+05:30",
            "2024-02-29T12:00:01.001+00:00",
            "2024-02-29T20:00:00.000-08:00",
            "2024-12-31T23:30:00.000-01:00");

    final String sqlType;
    final List<String> values;

    Domain(String sqlType, String... values) {
        this.sqlType = sqlType;
        this.values = List.of(values);
    }

    boolean isNumber() {
        return ordinal() <= WHOLE.ordinal();
    }

    boolean isTime() {
        return ordinal() >= DATE.ordinal();
    }

    boolean comparesWith(Domain other) {
        return this == other || isNumber() && other.isNumber() || isTime() && other.isTime();
    }

    /** A value as SQL. */
    String literal(String value) {
        return switch (this) {
            case TEXT, JSON_OBJECT, JSON_ARRAY, JSON_VALUE, INTEGERS, TEXTS -> "'" + value.replace("'", "''") + "'";
            case MYSQL_TEXT, MYSQL_DATETIME -> "'" + value.replace("\\", "\\\\").replace("'", "''") + "'";
            case DATE -> "DATE '" + value + "'";
            case TIMESTAMP -> "TIMESTAMP '" + value + "'";
            case INSTANT -> "TIMESTAMP WITH TIME ZONE '" + value.replace('T', ' ') + "'";
            default -> value;
        };
    }

    /** A value as a ReQL application would store it. */
    Object datum(String value) {
        return switch (this) {
            case TEXT, MYSQL_TEXT -> value;
            case BOOLEAN -> Boolean.valueOf(value);
            case INSTANT -> OffsetDateTime.parse(value);
            case MYSQL_DATETIME -> OffsetDateTime.parse(value.replace(' ', 'T') + "Z");
            case JSON_OBJECT, JSON_ARRAY -> JsonText.parse(value);
            default -> Double.valueOf(value);
        };
    }
}
