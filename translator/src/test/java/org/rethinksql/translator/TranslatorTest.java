package org.rethinksql.translator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The library with no connection. That these queries give SQL's answers is checked on servers, in the conformance tests. */
class TranslatorTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            SELECT * FROM users | r.db('test').table('users')
            SELECT user_id, name FROM shop.users | r.db('shop').table('users').pluck('user_id', 'name')
            SELECT * FROM users WHERE name = "Peter" | r.db('test').table('users').filter(row => row('name').eq('Peter'))
            SELECT * FROM users WHERE id = 7 | r.db('test').table('users').get(7)
            SELECT * FROM users WHERE id IN (7, 8, 7) | r.db('test').table('users').getAll(7, 8)
            SELECT * FROM users LIMIT 5 SKIP 10 | r.db('test').table('users').skip(10).limit(5)
            SELECT COUNT(*) FROM users | r.db('test').table('users').count()
            INSERT INTO users (age) VALUES (30) | r.db('test').table('users').insert({age: 30})
            TRUNCATE TABLE users | r.db('test').table('users').delete()
            """)
    void givesTheCheatSheetsShape(String sql, String reql) {
        assertThat(Translator.translate(sql, Language.JS)).isEqualTo(reql);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            SELECT * FORM users | 42601 | Did you mean "FROM"? (line 1, column 10)
            SELECT name FROM a JOIN b ON a.x = b.y | 42702 | which table has "name"
            SELECT rank() OVER (ORDER BY age) FROM users | 42000 | window rank
            SELECT * FROM users WHERE id = ? | 07001 | Parameter 1
            DELETE FROM users PARTITION (p0) | 42000 | PARTITION
            """)
    void refusesWithTheCause(String sql, String state, String message) {
        assertThatThrownBy(() -> Translator.translate(sql, Language.JS))
                .isInstanceOfSatisfying(
                        TranslationException.class,
                        e -> assertThat(e.sqlState()).isEqualTo(state))
                .hasMessageContaining(message);
    }
}
