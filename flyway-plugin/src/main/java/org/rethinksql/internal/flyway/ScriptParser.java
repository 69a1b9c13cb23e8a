package org.rethinksql.internal.flyway;

import java.io.IOException;
import org.flywaydb.core.api.configuration.Configuration;
import org.flywaydb.core.internal.parser.Parser;
import org.flywaydb.core.internal.parser.ParserContext;
import org.flywaydb.core.internal.parser.ParsingContext;
import org.flywaydb.core.internal.parser.PeekingReader;
import org.flywaydb.core.internal.parser.Token;
import org.flywaydb.core.internal.parser.TokenType;

/** Splits a script into statements. A semicolon inside backticks, $$...$$ or E'...' does not end one. */
final class ScriptParser extends Parser {
    private static final int LOOKAHEAD = 3;

    ScriptParser(Configuration configuration, ParsingContext context) {
        super(configuration, context, LOOKAHEAD);
    }

    @Override
    protected char getAlternativeIdentifierQuote() {
        return '`';
    }

    @Override
    protected boolean isAlternativeStringLiteral(String ahead) {
        return ahead.startsWith("$$") || ahead.startsWith("e'");
    }

    @Override
    protected Token handleAlternativeStringLiteral(
            PeekingReader reader, ParserContext context, int position, int line, int column) throws IOException {
        boolean dollars = reader.peek('$');
        reader.swallow(2);
        if (dollars) {
            reader.swallowUntilExcluding("$$");
            reader.swallow(2);
        } else {
            reader.swallowUntilIncludingWithEscape('\'', true, '\\');
        }
        return new Token(TokenType.STRING, position, line, column, null, null, context.getParensDepth());
    }
}
