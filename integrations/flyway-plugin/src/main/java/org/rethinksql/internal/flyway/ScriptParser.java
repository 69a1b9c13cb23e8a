package org.rethinksql.internal.flyway;

import java.io.IOException;
import java.util.regex.Pattern;
import org.flywaydb.core.api.configuration.Configuration;
import org.flywaydb.core.internal.parser.Parser;
import org.flywaydb.core.internal.parser.ParserContext;
import org.flywaydb.core.internal.parser.ParsingContext;
import org.flywaydb.core.internal.parser.PeekingReader;
import org.flywaydb.core.internal.parser.Token;
import org.flywaydb.core.internal.parser.TokenType;

/** Splits a script into statements. A semicolon inside backticks, $tag$...$tag$ or E'...' does not end one. */
final class ScriptParser extends Parser {
    private static final int LOOKAHEAD = 66;

    /** PostgreSQL's names, and so the tags of its dollar quotes, have at most 63 bytes. */
    private static final Pattern OPENING = Pattern.compile("\\$(?:[A-Za-z_]\\w*)?\\$|[eE]'");

    ScriptParser(Configuration configuration, ParsingContext context) {
        super(configuration, context, LOOKAHEAD);
    }

    @Override
    protected char getAlternativeIdentifierQuote() {
        return '`';
    }

    @Override
    protected boolean isAlternativeStringLiteral(String ahead) {
        return OPENING.matcher(ahead).lookingAt();
    }

    @Override
    protected Token handleAlternativeStringLiteral(
            PeekingReader reader, ParserContext context, int position, int line, int column) throws IOException {
        if (reader.peek('$')) {
            reader.swallow();
            String tag = "$" + reader.readUntilIncluding('$');
            reader.swallowUntilExcluding(tag);
            reader.swallow(tag.length());
        } else {
            reader.swallow(2);
            reader.swallowUntilIncludingWithEscape('\'', true, '\\');
        }
        return new Token(TokenType.STRING, position, line, column, null, null, context.getParensDepth());
    }
}
