package org.rethinksql.internal.value;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.lex.TypeNames;

/** The stored forms here are released. A change that fails this test makes users' data unreadable. */
class StorageTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            BOOLEAN       | true                        | true
            INTEGER       | -42                         | -42
            BIGINT        | 9007199254740992            | 9007199254740992
            BIGINT        | 9007199254740993            | "9007199254740993"
            BIGINT        | -9223372036854775808        | "-9223372036854775808"
            DECIMAL(5,2)  | 1.50                        | 1.5
            DECIMAL       | 0.30000000000000004         | 0.30000000000000004
            DECIMAL       | 200000000000000000000000    | 2e23
            DECIMAL(30,22)| 0.1234567890123456789100    | "0.12345678901234567891"
            DOUBLE        | NaN                         | "NaN"
            DOUBLE        | -Infinity                   | "-Infinity"
            UUID          | A0EEBC999C0B4EF8BB6D6BB9BD380A11 | "a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11"
            DATE          | 0001-01-01                  | @0001-01-01T00:00Z
            TIMESTAMP     | 2024-02-29 13:45:00.123     | @2024-02-29T13:45:00.123Z
            TIMESTAMP(6)  | 2024-02-29 13:45:00.12345   | "2024-02-29T13:45:00.123450Z"
            TIMESTAMPTZ   | 2024-02-29 13:45+05:30      | @2024-02-29T13:45+05:30
            TIMESTAMPTZ(6)| 2024-02-29 13:45:00.000001Z | "2024-02-29T13:45:00.000001Z"
            DATE          | 0753-04-21 BC               | @-0752-04-21T00:00Z
            TIMESTAMP(6)  | 0753-04-21 0:0:0.000001 BC  | "0753-04-21T00:00:00.000001Z BC"
            TIMESTAMP(6)  | 290000-01-01 0:0:0.001      | "290000-01-01T00:00:00.001000Z"
            DECIMAL       | -Infinity                   | "-Infinity"
            TIME          | 24:00                       | "24:00:00.000000"
            TIME          | 9:05                        | "09:05:00.000000"
            INTERVAL      | P1Y2M-3DT4H5M6.5S           | "1 year 2 mons -3 days +04:05:06.5"
            JSON          | {"a": [1, null]}            | {"a": [1, null]}
            JSON          | null                        | {"$rethinksql_json$": "null"}
            JSON          | [9007199254740993]          | {"$rethinksql_json$": "[9007199254740993]"}
            JSON          | [{"$reql_type$": "GEOMETRY"}] | {"$rethinksql_json$": "[{\\"$reql_type$\\":\\"GEOMETRY\\"}]"}
            JSON          | {"a\\u0000b": 1}            | {"$rethinksql_json$": "{\\"a\\\\u0000b\\":1}"}
            JSON          | {"$rethinksql_json$": "1"}  | {"$rethinksql_json$": "{\\"$rethinksql_json$\\":\\"1\\"}"}
            """)
    void storesAndReadsBack(String typeName, String text, String stored) {
        SqlType type = TypeNames.parse(typeName);
        assertThat(Storage.encode(value(text, type), type)).isEqualTo(datum(stored));
        assertThat(Storage.decode(datum(stored), type)).isEqualTo(value(text, type));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            INTEGER      | 1.5
            INTEGER      | 3000000000
            BIGINT       | "42"
            BIGINT       | 1e19
            DECIMAL(5,2) | 1.005
            DOUBLE       | "1.5"
            VARCHAR      | 7
            BOOLEAN      | 1
            UUID         | "A0EEBC99-9C0B-4EF8-BB6D-6BB9BD380A11"
            DATE         | @2024-02-29T00:00+01:00
            TIMESTAMP    | "2024-02-29"
            TIME         | "9:05"
            """)
    void refusesWhatDoesNotFit(String typeName, String stored) {
        assertThatThrownBy(() -> Storage.decode(datum(stored), TypeNames.parse(typeName)))
                .isInstanceOfSatisfying(
                        SqlError.class, e -> assertThat(e.state()).isEqualTo(SqlState.STORED_TYPE_MISMATCH));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            BIGINT       | 9007199254740993
            BIGINT       | 9223372036854775807
            DECIMAL      | 0.12345678901234567891
            DOUBLE       | NaN
            TIMESTAMP(6) | 2024-02-29 13:45:00.000001
            DATE         | infinity
            TIMESTAMPTZ  | 10000-01-01
            JSON         | {"$reql_type$": "TIME"}
            JSON         | [9007199254740993]
            """)
    void anInferredFieldRefusesWhatItWouldChange(String typeName, String text) {
        SqlType type = TypeNames.parse(typeName);
        Object value = value(text, type);
        assertThatThrownBy(() -> Storage.encodeInferred(value, type))
                .isInstanceOf(SqlError.class)
                .hasMessageContaining("RethinkDB");
    }

    @ParameterizedTest
    @CsvSource({"DATE, infinity, 1e16", "TIMESTAMP(3), -infinity, -1e16", "TIMESTAMPTZ, infinity, 1e16"})
    void infinityIsATimeBeyondEveryDate(String typeName, String text, double seconds) {
        SqlType type = TypeNames.parse(typeName);
        Map<String, Object> stored = PseudoTypes.of((OffsetDateTime) Storage.encode(value(text, type), type));
        assertThat(((Number) stored.get("epoch_time")).doubleValue()).isEqualTo(seconds);
        assertThat(stored).containsEntry("timezone", "+00:00");
    }

    @Test
    void equalValuesAreStoredAlike() {
        assertThat(Storage.encode(-0.0, SqlType.DOUBLE)).isEqualTo((Object) 0.0);
        assertThat(Storage.encode(new BigDecimal("123456789012345678901.0"), SqlType.DECIMAL))
                .isEqualTo("123456789012345678901");
    }

    @Test
    void geometryReadsAsGeoJson() {
        Object place =
                Map.of("at", Map.of("$reql_type$", "GEOMETRY", "type", "Point", "coordinates", List.of(1.0, 2.5)));
        assertThat(Values.text(Storage.decode(place, SqlType.JSON)))
                .isEqualTo("{\"at\":{\"coordinates\":[1,2.5],\"type\":\"Point\"}}");
    }

    @Test
    void everyDecimalComesBack() {
        Random random = new Random(1);
        for (int i = 0; i < 20_000; i++) {
            BigInteger digits = new BigInteger(1 + random.nextInt(80), random);
            BigDecimal value = new BigDecimal(random.nextBoolean() ? digits : digits.negate(), random.nextInt(12));
            SqlType type = new SqlType(Kind.DECIMAL, Math.max(value.precision(), value.scale()), value.scale());
            Object datum = Storage.encode(value, type);
            assertThat(Storage.decode(datum, type)).isEqualTo(value);
            assertThat(datum instanceof Double || Storage.mayBeText(type)).isTrue();
        }
    }

    private static Object value(String text, SqlType type) {
        return Casts.cast(text, SqlType.UNKNOWN, type, Casts.Mode.ASSIGNMENT, ZoneOffset.UTC);
    }

    /** JSON, or a time after an at sign. */
    private static Object datum(String text) {
        return text.startsWith("@") ? OffsetDateTime.parse(text.substring(1)) : JsonText.parse(text);
    }
}
