package org.rethinksql.internal.flyway;

import java.io.IOException;
import org.flywaydb.core.api.configuration.Configuration;
import org.flywaydb.core.internal.parser.Parser;
import org.flywaydb.core.internal.parser.ParserContext;
import org.flywaydb.core.internal.parser.ParsingContext;
import org.flywaydb.core.internal.parser.PeekingReader;
import org.flywaydb.core.internal.parser.Token;
import org.flywaydb.core.internal.parser.TokenType;

/** Splits a script by MySQL's rules: backslashes escape, double quotes hold strings, and # starts a comment. */
final class MySqlScriptParser extends Parser {
    private static final int LOOKAHEAD = 3;

    MySqlScriptParser(Configuration configuration, ParsingContext context) {
        super(configuration, context, LOOKAHEAD);
    }

    @Override
    protected char getIdentifierQuote() {
        return '`';
    }

    @Override
    protected char getAlternativeStringLiteralQuote() {
        return '"';
    }

    /** Two dashes start a comment only before white space. */
    @Override
    protected boolean isSingleLineComment(String ahead, ParserContext context, int column) {
        return ahead.startsWith("#")
                || ahead.equals("--")
                || (ahead.startsWith("--") && Character.isWhitespace(ahead.charAt(2)));
    }

    /** A comment that starts with an exclamation mark is run, so it must not be dropped. */
    @Override
    protected boolean isCommentDirective(String ahead) {
        return ahead.startsWith("/*!");
    }

    @Override
    protected Token handleCommentDirective(
            PeekingReader reader, ParserContext context, int position, int line, int column) throws IOException {
        reader.swallow(2);
        String text = reader.readUntilExcluding("*/");
        reader.swallow(2);
        return new Token(
                TokenType.MULTI_LINE_COMMENT_DIRECTIVE, position, line, column, text, text, context.getParensDepth());
    }

    @Override
    protected Token handleStringLiteral(PeekingReader reader, ParserContext context, int position, int line, int column)
            throws IOException {
        reader.swallowUntilIncludingWithEscape((char) reader.read(), true, '\\');
        return new Token(TokenType.STRING, position, line, column, null, null, context.getParensDepth());
    }

    @Override
    protected Token handleAlternativeStringLiteral(
            PeekingReader reader, ParserContext context, int position, int line, int column) throws IOException {
        return handleStringLiteral(reader, context, position, line, column);
    }
}
