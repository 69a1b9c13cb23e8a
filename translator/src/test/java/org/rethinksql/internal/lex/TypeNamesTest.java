package org.rethinksql.internal.lex;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TypeNamesTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            int4                           | INTEGER
            INT(11)                        | INTEGER
            signed integer                 | BIGINT
            tinyint                        | SMALLINT
            bit                            | BOOLEAN
            numeric(10, 2)                 | DECIMAL(10,2)
            decimal(5)                     | DECIMAL(5,0)
            money                          | DECIMAL(19,4)
            float(53)                      | DOUBLE
            double precision               | DOUBLE
            character varying(20)          | VARCHAR(20)
            national character varying(3)  | VARCHAR(3)
            NVARCHAR(MAX)                  | VARCHAR
            varchar2(10 char)              | VARCHAR(10)
            longblob                       | VARBINARY
            uniqueidentifier               | UUID
            datetime2(7)                   | TIMESTAMP(6)
            timestamp(6) with time zone    | TIMESTAMP(6) WITH TIME ZONE
            timestamp without time zone    | TIMESTAMP
            int[][]                        | INTEGER[][]
            varchar(255) array             | VARCHAR(255)[]
            jsonb[][]                      | JSON[]
            char                           | VARCHAR
            jsonb                          | JSON
            """)
    void readsEachDialectsSpelling(String spelling, String type) {
        assertThat(TypeNames.parse(spelling)).hasToString(type);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            varchr(10)          | Did you mean "VARCHAR"
            varchar(0)          | VARCHAR(0) is not supported
            numeric(2,5)        | NUMERIC(2,5) is not supported
            double(8,2)         | DOUBLE(8,2) is not supported
            time with time zone | TIME WITH TIME ZONE is not supported
            int[3]              | fixed size
            int foo             | expected the end
            """)
    void refusesWhatItCannotHonour(String spelling, String message) {
        assertThatThrownBy(() -> TypeNames.parse(spelling)).hasMessageContaining(message);
    }
}
