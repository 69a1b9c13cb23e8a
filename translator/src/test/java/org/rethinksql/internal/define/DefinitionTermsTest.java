package org.rethinksql.internal.define;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rethinksql.internal.emit.SourceText;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.lex.Lexer;
import org.rethinksql.translator.Language;

class DefinitionTermsTest {
    private static String reql(String sql) {
        Term term = DefinitionTerms.of(DefinitionParser.parse(sql, Lexer.tokenize(sql)), "d");
        return SourceText.render(term, Language.JS).replaceAll("\\n\\s*", "");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            CREATE DATABASE shop                              | r.dbCreate('shop')
            DROP DATABASE shop                                | r.dbDrop('shop')
            CREATE TABLE t (id INT IDENTITY(1,1) PRIMARY KEY) | r.db('d').tableCreate('t')
            CREATE TABLE t (Sku TEXT, PRIMARY KEY (sku))      | r.db('d').tableCreate('t', {primaryKey: 'Sku'})
            CREATE TABLE e.t (a INT)                          | r.db('e').tableCreate('t', {primaryKey: '_key'})
            DROP TABLE t                                      | r.db('d').tableDrop('t')
            CREATE INDEX age ON t (age)                       | r.db('d').table('t').indexCreate('age')
            CREATE INDEX i ON t (a DESC, b.c)                 | [row('a'), row('b')('c')]
            DROP INDEX i ON t                                 | r.db('d').table('t').indexDrop('i')
            """)
    void givesTheReqlOfAStatement(String sql, String expected) {
        assertThat(reql(sql)).contains(expected);
    }

    @Test
    void doesNotPassOffAPlainIndexAsAUniqueOne() {
        assertThatThrownBy(() -> reql("CREATE UNIQUE INDEX i ON t (a)")).hasMessageContaining("no ReQL form");
    }
}
