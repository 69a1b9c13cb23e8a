package org.rethinksql.internal.value;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rethinksql.internal.value.Casts.Mode;

/** Casts that cannot be compared with PostgreSQL through an expression: assignments, and those of inferred fields. */
class CastsTest {
    @ParameterizedTest
    @CsvSource({
        "SMALLINT, BIGINT, BIGINT",
        "BIGINT, DECIMAL, DECIMAL",
        "INTEGER, WHOLE, WHOLE",
        "DECIMAL, WHOLE, DOUBLE",
        "DATE, TIMESTAMPTZ, TIMESTAMPTZ",
        "UNKNOWN, JSON, JSON",
        "UUID, VARCHAR, VARCHAR",
        "MIXED, JSON, JSON",
        "MIXED, UNKNOWN, MIXED",
        "VARCHAR, INTEGER,",
        "BOOLEAN, INTEGER,",
        "TIME, DATE,"
    })
    void findsTheCommonTypeInEitherOrder(Kind a, Kind b, Kind common) {
        SqlType expected = common == null ? null : SqlType.of(common);
        assertThat(Casts.common(SqlType.of(a), SqlType.of(b))).isEqualTo(expected);
        assertThat(Casts.common(SqlType.of(b), SqlType.of(a))).isEqualTo(expected);
    }

    @Test
    void aLiteralIsNotCutToTheSizeOfWhatItIsComparedWith() {
        assertThat(Casts.common(new SqlType(Kind.DECIMAL, 5, 2), SqlType.UNKNOWN))
                .isEqualTo(SqlType.DECIMAL);
    }

    @Test
    void assignmentCutsOffOnlySpaces() {
        SqlType two = new SqlType(Kind.VARCHAR, 2, SqlType.ANY);
        assertThat(cast("😀😀  ", SqlType.VARCHAR, two, Mode.ASSIGNMENT)).isEqualTo("😀😀");
        assertThatThrownBy(() -> cast("abc", SqlType.VARCHAR, two, Mode.ASSIGNMENT))
                .hasMessage("\"abc\" is too long for VARCHAR(2)");
    }

    @Test
    void onlyZeroAndOneAreAssignedToABoolean() {
        assertThat(cast(1L, SqlType.INTEGER, SqlType.BOOLEAN, Mode.ASSIGNMENT)).isEqualTo(true);
        assertThatThrownBy(() -> cast(2L, SqlType.INTEGER, SqlType.BOOLEAN, Mode.ASSIGNMENT))
                .hasMessageContaining("not a valid BOOLEAN");
    }

    @Test
    void textInAMixedFieldIsANumberOnlyWhenCast() {
        assertThat(cast("12", SqlType.MIXED, SqlType.INTEGER, Mode.EXPLICIT)).isEqualTo(12L);
        assertThat(cast(12.0, SqlType.MIXED, SqlType.VARCHAR, Mode.IMPLICIT)).isEqualTo("12");
        assertThatThrownBy(() -> cast("12", SqlType.MIXED, SqlType.DOUBLE, Mode.IMPLICIT))
                .hasMessageContaining("not a valid DOUBLE");
    }

    @Test
    void anIntegerIsNotRoundedToMeetAnInferredOne() {
        assertThat(cast(1L << 60, SqlType.BIGINT, SqlType.WHOLE, Mode.IMPLICIT)).isEqualTo(0x1p60);
        assertThatThrownBy(() -> cast(9007199254740993L, SqlType.BIGINT, SqlType.WHOLE, Mode.IMPLICIT))
                .hasMessageContaining("exactly");
    }

    @Test
    void aFractionInAnInferredFieldIsNotTakenForAnInteger() {
        assertThatThrownBy(() -> Casts.cast(2.5, SqlType.WHOLE, SqlType.INTEGER, Mode.IMPLICIT, ZoneOffset.UTC))
                .hasMessageContaining("not a valid INTEGER");
    }

    @Test
    void theLastMomentDoesNotRoundIntoTheNextDayOrEra() {
        assertThat(cast("23:59:59.9", SqlType.UNKNOWN, new SqlType(Kind.TIME, 0, SqlType.ANY), Mode.ASSIGNMENT))
                .isEqualTo(LocalTime.of(23, 59, 59));
        assertThat(cast(
                        "9999-12-31 23:59:59.999999",
                        SqlType.UNKNOWN,
                        new SqlType(Kind.TIMESTAMP, 3, SqlType.ANY),
                        Mode.ASSIGNMENT))
                .isEqualTo(LocalDateTime.parse("9999-12-31T23:59:59.999"));
    }

    @Test
    void aDateThatCouldBeMisreadIsRefused() {
        assertThatThrownBy(() -> cast("1/2/2021", SqlType.UNKNOWN, SqlType.DATE, Mode.IMPLICIT))
                .hasMessageContaining("like 2024-12-31");
    }

    private static Object cast(Object value, SqlType from, SqlType to, Mode mode) {
        assertThat(Casts.allowed(from, to, mode)).isTrue();
        return Casts.cast(value, from, to, mode, ZoneOffset.UTC);
    }
}
