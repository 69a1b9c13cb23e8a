package org.rethinksql.internal.lex;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.rethinksql.internal.value.SqlMode;

class DelimitedStringsTest {
    @Test
    void oraclesQuotesEndAtTheirDelimiter() {
        assertThat(Lexer.tokenize("q'[it's]' NQ'!a]'b!' q'<>'"))
                .extracting(Token::text)
                .containsExactly("it's", "a]'b", "", "");
        assertThatThrownBy(() -> Lexer.tokenize("q'[a)'")).hasMessageContaining("never closed");
    }

    @Test
    void postgresqlHasNone() {
        assertThat(Lexer.tokenize("q'[a]'", SqlMode.POSTGRESQL))
                .extracting(Token::text)
                .containsExactly("q", "[a]", "");
    }
}
