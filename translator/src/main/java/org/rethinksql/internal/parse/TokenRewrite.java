package org.rethinksql.internal.parse;

import java.util.Set;
import org.rethinksql.internal.lex.Token;
import org.rethinksql.internal.value.SqlMode;

/**
 * One change that we make to a query's tokens before JSqlParser reads them. {@link TokenRewrites} has them all.
 *
 * @param texts the upper-case words and the symbols that can start it
 * @param types the types of token that can start it, whatever their text
 */
record TokenRewrite(Rule rule, Set<String> texts, Set<Token.Type> types) {
    @FunctionalInterface
    interface Rule {
        /** Rewrites what starts at the next token and returns true, or consumes nothing and returns false. */
        boolean apply(TokenRewriter rewriter);
    }

    TokenRewrite(Rule rule, String texts) {
        this(rule, Keywords.words(texts), Set.of());
    }

    TokenRewrite(Rule rule, Token.Type... types) {
        this(rule, Set.of(), Set.of(types));
    }

    /** This rewrite, for no mode but the one that accepts the spellings of every dialect. */
    TokenRewrite inNativeMode() {
        return new TokenRewrite(rewriter -> rewriter.in.mode() == SqlMode.NATIVE && rule.apply(rewriter), texts, types);
    }
}
