package org.rethinksql.internal.parse;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.define.Definition;
import org.rethinksql.internal.define.DefinitionParser;
import org.rethinksql.internal.lex.Token;
import org.rethinksql.internal.lex.TokenCursor;

/** Reads {@code SELECT … INTO name …} as {@code CREATE TABLE name AS SELECT …}. */
final class SelectInto {
    private static final Set<String> KINDS = Keywords.words("TEMP TEMPORARY LOCAL GLOBAL UNLOGGED");

    private SelectInto() {}

    /** The definition, or null if the statement's first SELECT has no INTO. */
    static @Nullable Definition definition(String sql, List<Token> tokens) {
        int into = indexOfInto(tokens);
        if (into < 0) {
            return null;
        }
        Token keyword = tokens.get(into);
        TokenCursor in = new TokenCursor(tokens).fork(into + 1);
        List<Token> create = new ArrayList<>(List.of(word("CREATE", keyword)));
        while (in.peek().type() == Token.Type.WORD
                && KINDS.contains(Keywords.upper(in.peek()))
                && in.peek(1).isName()
                && (in.peek(1).is("TABLE") || !Keywords.isReserved(in.peek(1)))) {
            create.add(in.next());
        }
        in.accept("TABLE");
        create.add(word("TABLE", keyword));
        int name = in.index();
        if (Keywords.isReserved(in.peek())) {
            throw in.expected("the name of a new table");
        }
        in.qualifiedName();
        if (!in.atEnd() && !Keywords.isReserved(in.peek())) {
            throw in.expected("FROM");
        }
        create.addAll(tokens.subList(name, in.index()));
        create.add(word("AS", keyword));
        create.addAll(tokens.subList(0, into));
        create.addAll(tokens.subList(in.index(), tokens.size()));
        // The definition cuts its query out of the text. Spaces in place of the clause keep the positions of errors.
        int end = in.peek(-1).end();
        String blank = sql.substring(keyword.start(), end).replaceAll("[^\\r\\n]", " ");
        return DefinitionParser.parse(
                sql.substring(0, keyword.start())
                        + " ".repeat(end - keyword.start() - blank.length())
                        + blank
                        + sql.substring(end),
                create);
    }

    private static int indexOfInto(List<Token> tokens) {
        boolean inSelectList = false;
        int depth = 0;
        for (int i = 0;
                i < tokens.size()
                        && (tokens.get(0).is("SELECT") || tokens.get(0).is("WITH"));
                i++) {
            Token token = tokens.get(i);
            depth += token.is("(") ? 1 : token.is(")") ? -1 : 0;
            boolean isName =
                    i > 0 && (tokens.get(i - 1).is("AS") || tokens.get(i - 1).is("."));
            if (depth > 0 || isName) {
                continue;
            } else if (token.is("INTO")) {
                return inSelectList ? i : -1;
            } else if ((token.is("FROM") && !tokens.get(i - 1).is("DISTINCT"))
                    || (token.is("SELECT") && inSelectList)) {
                return -1;
            }
            inSelectList |= token.is("SELECT");
        }
        return -1;
    }

    private static Token word(String text, Token at) {
        return new Token(Token.Type.WORD, text, at.start(), at.end(), at.position(), at.mode());
    }
}
