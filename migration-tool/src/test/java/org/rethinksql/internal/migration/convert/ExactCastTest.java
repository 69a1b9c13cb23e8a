package org.rethinksql.internal.migration.convert;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rethinksql.internal.lex.TypeNames;
import org.rethinksql.internal.migration.model.Column;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.Values;

class ExactCastTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            12                            | SMALLINT       | 12
            1.50                          | DECIMAL(4,3)   | 1.500
            0.1                           | DOUBLE         | 0.1
            1                             | BOOLEAN        | true
            😀😀                          | VARCHAR(2)     | 😀😀
            2024-02-29 00:00:00           | DATE           | 2024-02-29
            2024-02-29T10:00              | TIMESTAMP(0)   | 2024-02-29 10:00:00
            2024-02-29 10:00:00.123+05:45 | TIMESTAMPTZ(3) | 2024-02-29 10:00:00.123+05:45
            """)
    void converts(String text, String type, String expected) {
        assertThat(Values.text(ExactCast.cast(text, Kind.VARCHAR, TypeNames.parse(type))))
                .isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            40000                     | SMALLINT
            1.5                       | BIGINT
            01234                     | INTEGER
            1.005                     | DECIMAL(4,2)
            100                       | DECIMAL(4,2)
            9007199254740993          | DOUBLE
            2                         | BOOLEAN
            'ab '                     | VARCHAR(2)
            1-1-1-1-1                 | UUID
            2023-02-29                | DATE
            2024-02-29 00:00:01       | DATE
            2024-02-29 10:00:00.1234  | TIMESTAMP(3)
            2024-02-29 10:00:00+02:00 | TIMESTAMP
            10:00:00.5                | TIME(0)
            {"a":                     | JSON
            """)
    void refusesWhatWouldChange(String text, String type) {
        assertThatThrownBy(() -> ExactCast.cast(text, Kind.VARCHAR, TypeNames.parse(type)))
                .isInstanceOf(RejectedRow.class)
                .hasMessageContaining("does not fit");
    }

    @Test
    void aRealTakesOnlyWhatItPrintsBack() {
        assertThat(ExactCast.cast(0.1, Kind.DOUBLE, Column.SINGLE)).isEqualTo(0.1);
        assertThatThrownBy(() -> ExactCast.cast(0.123456789, Kind.DOUBLE, Column.SINGLE))
                .isInstanceOf(RejectedRow.class);
    }
}
