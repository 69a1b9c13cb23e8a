package org.rethinksql.internal.parse;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.rethinksql.internal.lex.Token;

/** Pairs a statement's brackets. */
final class Brackets {
    private Brackets() {}

    /** Returns, for each token, the index of the bracket that closes it, or 0 if it is not an opening bracket. */
    static int[] match(List<Token> tokens) {
        int[] closers = new int[tokens.size()];
        Deque<Integer> open = new ArrayDeque<>();
        for (int i = 0; i < tokens.size(); i++) {
            Token token = tokens.get(i);
            if (token.type() != Token.Type.SYMBOL) {
                continue;
            }
            int closing = ")]}".indexOf(token.text());
            if ("([{".contains(token.text())) {
                open.push(i);
                if (open.size() > Nesting.MAX_DEPTH) {
                    throw Nesting.tooDeep().at(token.position());
                }
            } else if (closing >= 0) {
                if (open.isEmpty() || "([{".indexOf(tokens.get(open.element()).text()) != closing) {
                    throw token.unexpected(": it closes nothing");
                }
                closers[open.pop()] = i;
            }
        }
        if (!open.isEmpty()) {
            throw tokens.get(open.element()).unexpected(": it is never closed");
        }
        return closers;
    }
}
