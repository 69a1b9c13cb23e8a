package org.rethinksql.internal.parse;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.lex.Token;
import org.rethinksql.internal.lex.TokenCursor;
import org.rethinksql.internal.syntax.Node;
import org.rethinksql.internal.syntax.Query;
import org.rethinksql.internal.syntax.Statement;
import org.rethinksql.internal.value.Lists;

/**
 * A statement's tokens, for readers that find its clauses themselves and let JSqlParser parse the parts. The parts may be read in
 * any order, since each parameter is numbered first.
 */
final class Slices {
    private final String sql;
    private final List<Token> tokens;
    private final int[] closers;

    Slices(String sql, List<Token> written) {
        this.sql = sql;
        this.tokens = new ArrayList<>(written);
        this.closers = Brackets.match(written);
        int number = 0;
        for (int i = 0; i < tokens.size(); i++) {
            Token token = tokens.get(i);
            if (token.type() == Token.Type.PARAMETER && token.text().equals("?")) {
                tokens.set(
                        i,
                        new Token(
                                token.type(),
                                "?" + ++number,
                                token.start(),
                                token.end(),
                                token.position(),
                                token.mode()));
            }
        }
    }

    /** The {@link TokenRewrite} for a parameter that is already numbered. */
    static boolean numberedParameter(TokenRewriter rewriter) {
        Token token = rewriter.in.peek();
        if (token.text().equals("?")) {
            return false;
        }
        rewriter.writeValue(new Node.Parameter(
                Integer.parseInt(token.text().substring(1)) - 1,
                rewriter.in.next().position()));
        return true;
    }

    TokenCursor cursor() {
        return new TokenCursor(tokens);
    }

    /** Consumes the tokens before the first that passes a test and is in no bracket or CASE, or else up to a closing bracket or the end. */
    List<Token> until(TokenCursor in, Predicate<TokenCursor> test) {
        int start = in.index();
        int cases = 0;
        while (!in.atEnd() && !in.at(")") && (cases > 0 || in.peek(-1).is(".") || !test.test(in))) {
            if (!in.peek(-1).is(".")) {
                cases += in.at("CASE") ? 1 : in.at("END") && cases > 0 ? -1 : 0;
            }
            for (int last = Math.max(in.index(), closers[in.index()]); in.index() <= last; ) {
                in.next();
            }
        }
        return tokens.subList(start, in.index());
    }

    List<Token> until(TokenCursor in, String... words) {
        return until(in, at -> at.atAny(words));
    }

    List<Token> between(int start, int end) {
        return tokens.subList(start, end);
    }

    /** Parses a query or a change. Each part is a list of tokens, or a string of keywords and symbols with spaces between them. */
    Statement parse(Object... parts) {
        List<Token> all = join(parts);
        all.add(tokens.get(tokens.size() - 1));
        return Parser.queryOrChange(sql, all);
    }

    /** Puts parts together, as {@link #parse} does. */
    List<Token> join(Object... parts) {
        List<Token> all = new ArrayList<>();
        Token near = tokens.get(0);
        for (Object part : parts) {
            if (part instanceof String words) {
                for (String word : words.split(" ", -1)) {
                    Token.Type type = Character.isLetter(word.charAt(0)) ? Token.Type.WORD : Token.Type.SYMBOL;
                    all.add(new Token(type, word, near.end(), near.end(), near.position(), near.mode()));
                }
            } else {
                for (Object token : (List<?>) part) {
                    near = (Token) token;
                    all.add(near);
                }
            }
        }
        return all;
    }

    Statement.Change change(Object... parts) {
        return (Statement.Change) parse(parts);
    }

    /** Consumes a bracket with all that is in it. */
    List<Token> bracket(TokenCursor in) {
        int start = in.index();
        in.expect("(");
        until(in);
        in.expect(")");
        return between(start, in.index());
    }

    Query query(Object... parts) {
        if (parse(parts) instanceof Query query) {
            return query;
        }
        throw new SqlError(SqlState.SYNTAX_ERROR, "Syntax error: expected a query");
    }

    /** Consumes the items of a select list that ends before one of these words. */
    List<Query.Item> items(TokenCursor in, String... until) {
        Token first = in.peek();
        return QueryReader.onlyItems(parse("SELECT", some(in, until(in, until))), first);
    }

    /** Consumes an expression that ends before one of these words. */
    Node expression(TokenCursor in, String... until) {
        return expression(some(in, until(in, until)));
    }

    Node expression(List<Token> part) {
        return QueryReader.onlyItems(parse("SELECT (", part, ")"), part.isEmpty() ? tokens.get(0) : part.get(0))
                .get(0)
                .value();
    }

    private static List<Token> some(TokenCursor in, List<Token> part) {
        if (part.isEmpty()) {
            throw in.expected("an expression");
        }
        return part;
    }

    /** A SELECT of these values, with no other clause. */
    static Query select(List<Node> values) {
        return Query.of(new Query.Select(
                null, Lists.map(values, value -> new Query.Item(value, null)), null, null, null, null, List.of()));
    }
}
