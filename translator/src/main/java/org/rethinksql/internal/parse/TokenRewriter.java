package org.rethinksql.internal.parse;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.rethinksql.internal.lex.Token;
import org.rethinksql.internal.lex.TokenCursor;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.syntax.Node;
import org.rethinksql.internal.syntax.Query;
import org.rethinksql.internal.value.SqlType;

/**
 * Turns a statement's tokens into text that JSqlParser reads correctly, by applying the {@link TokenRewrite}s from left
 * to right. A rewrite reads from {@link #in}, asks {@link #context} where it is, and calls the write methods.
 */
final class TokenRewriter {
    final TokenCursor in;
    final ClauseContext context = new ClauseContext();

    final RewrittenSql out;

    private final String sql;
    private final int end;
    private final int[] closers;

    private final List<Token> statement;
    private int parameters;

    /** {@code tokens} are all those of the statement, or a part that is read on its own. */
    private TokenRewriter(String sql, List<Token> tokens, List<Token> statement) {
        this.statement = statement;
        this.sql = sql;
        this.in = new TokenCursor(tokens);
        this.end = tokens.size() - 1;
        this.closers = Brackets.match(tokens);
        this.out = new RewrittenSql(sql, tokens);
    }

    static RewrittenSql rewrite(String sql, List<Token> tokens) {
        TokenRewriter rewriter = new TokenRewriter(sql, tokens, tokens);
        rewriter.rewriteUntil(rewriter.end);
        rewriter.out.moveTo(rewriter.end);
        return rewriter.out;
    }

    /** Rewrites the tokens that come before this index. */
    void rewriteUntil(int index) {
        while (in.index() < Math.min(index, end)) {
            out.moveTo(in.index());
            if (!TokenRewrites.applyFirst(this)) {
                throw in.peek().unexpected("");
            }
        }
    }

    /** Consumes the tokens that come before this index, and writes nothing for them. */
    void skipUntil(int index) {
        while (in.index() < Math.min(index, end)) {
            if (in.peek().type() == Token.Type.PARAMETER) {
                throw in.peek().unexpected(": a hint takes no parameter");
            }
            in.next();
        }
    }

    /** The index of the token this far ahead or, if that token opens a bracket, of the one that closes it. */
    int endOf(int ahead) {
        int start = Math.min(in.index() + ahead, end);
        return Math.max(start, closers[start]);
    }

    /** The statement's text between two offsets. */
    String source(int from, int to) {
        return sql.substring(from, to);
    }

    /** Consumes the tokens before this index, and parses them on their own as the items of a select list. */
    List<Query.Item> readApart(int index) {
        Token first = in.peek();
        List<Token> part = new ArrayList<>();
        part.add(new Token(Token.Type.WORD, "SELECT", first.start(), first.start(), first.position(), in.mode()));
        while (in.index() < Math.min(index, end)) {
            part.add(in.next());
        }
        Token last = in.peek();
        part.add(new Token(Token.Type.END, "", last.start(), last.start(), last.position(), in.mode()));
        TokenRewriter inner = new TokenRewriter(sql, part, statement);
        inner.parameters = parameters;
        inner.out.isPart = true;
        inner.rewriteUntil(inner.end);
        inner.out.moveTo(inner.end);
        parameters = inner.parameters;
        return QueryReader.onlyItems(Parser.read(Parser.parseWithJSqlParser(inner.out), inner.out), first);
    }

    boolean hasConnectBy() {
        return IntStream.range(1, statement.size())
                .anyMatch(i -> statement.get(i).is("BY") && statement.get(i - 1).is("CONNECT"));
    }

    int nextParameterIndex() {
        return parameters++;
    }

    /** Writes upper-case keywords or symbols, which JSqlParser sees as they are. */
    void writeKeywords(String... keywords) {
        for (String keyword : keywords) {
            out.append(keyword);
            context.addKeyword(keyword);
        }
    }

    void writeName(Name name) {
        out.appendPlaceholder(name);
        context.addPlaceholder(true);
    }

    /** Writes an alias and its list of columns, and keeps the columns' types aside. */
    void writeAlias(Name alias, List<Name> columns, List<SqlType> types) {
        out.putColumnTypes(alias, types);
        writeName(alias);
        for (Name column : columns) {
            writeKeywords(column.equals(columns.get(0)) ? "(" : ",");
            writeName(column);
        }
        writeKeywords(")");
    }

    void writeValue(Node value) {
        out.appendPlaceholder(new Precedence.Operand(value));
        context.addPlaceholder(true);
    }

    void writeOperator(Precedence.Item operator) {
        out.appendPlaceholder(operator);
        context.addPlaceholder(operator instanceof Precedence.Postfix);
    }
}
