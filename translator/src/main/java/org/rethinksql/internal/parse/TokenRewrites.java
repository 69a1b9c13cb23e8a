package org.rethinksql.internal.parse;

import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.rethinksql.internal.lex.Token;

/**
 * Every {@link TokenRewrite}, in the order in which they are tried. At each token, the first rule that applies consumes
 * some tokens and writes their replacement. To support a new spelling, add an entry with its reason to one of the families.
 */
final class TokenRewrites {
    /** These take every token that no family has taken. */
    private static final List<TokenRewrite> LAST = List.of(
            // JSqlParser sees only the keywords of clauses that we support. Keywords says which and where.
            new TokenRewrite(NameRewrites::keyword, Token.Type.WORD),
            // JSqlParser reserves words that PostgreSQL does not, and splits a quoted name at its dots.
            new TokenRewrite(NameRewrites::name, Token.Type.WORD, Token.Type.QUOTED_NAME),
            // JSqlParser has its own rules for escapes, and stops in silence at two blank lines.
            new TokenRewrite(ValueRewrites::literal, Token.Type.STRING, Token.Type.BINARY, Token.Type.NUMBER),
            // Parameters are numbered here, because only the tokens are certain to be in the order of the text.
            new TokenRewrite(ValueRewrites::parameter, Token.Type.PARAMETER),
            // JSqlParser reads these as they are. Any other symbol is a syntax error.
            new TokenRewrite(OperatorRewrites::plainSymbol, "( ) [ ] , . + - * / % = <> != < <= > >="));

    private static final List<TokenRewrite> ALL = Stream.of(
                    ClauseRewrites.FIRST,
                    VariableRewrites.ALL,
                    MySqlSelectRewrites.ALL,
                    OracleRewrites.ALL,
                    SqlServerRewrites.ALL,
                    NameRewrites.ALL,
                    OperatorRewrites.ALL,
                    ValueRewrites.ALL,
                    TimeRewrites.ALL,
                    ClauseRewrites.ALL,
                    LAST)
            .flatMap(List::stream)
            .toList();

    private static final Map<String, List<TokenRewrite>> BY_TEXT = new HashMap<>();
    private static final Map<Token.Type, List<TokenRewrite>> BY_TYPE = new EnumMap<>(Token.Type.class);

    static {
        for (Token.Type type : Token.Type.values()) {
            BY_TYPE.put(type, startingWith(type, ""));
        }
        for (TokenRewrite rewrite : ALL) {
            for (String text : rewrite.texts()) {
                Token.Type type = Character.isLetter(text.charAt(0)) ? Token.Type.WORD : Token.Type.SYMBOL;
                BY_TEXT.put(text, startingWith(type, text));
            }
        }
    }

    private TokenRewrites() {}

    /** Applies the first rewrite that fits the next token. Returns false if none does. */
    static boolean applyFirst(TokenRewriter rewriter) {
        Token token = rewriter.in.peek();
        List<TokenRewrite> candidates = Objects.requireNonNull(BY_TYPE.get(token.type()));
        if (token.type() == Token.Type.WORD || token.type() == Token.Type.SYMBOL) {
            candidates = BY_TEXT.getOrDefault(token.text().toUpperCase(Locale.ROOT), candidates);
        }
        for (TokenRewrite rewrite : candidates) {
            if (rewrite.rule().apply(rewriter)) {
                return true;
            }
        }
        return false;
    }

    private static List<TokenRewrite> startingWith(Token.Type type, String text) {
        return ALL.stream()
                .filter(rewrite ->
                        rewrite.types().contains(type) || rewrite.texts().contains(text))
                .toList();
    }
}
