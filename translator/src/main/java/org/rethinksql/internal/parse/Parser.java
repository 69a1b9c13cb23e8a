package org.rethinksql.internal.parse;

import java.util.List;
import java.util.Objects;
import net.sf.jsqlparser.parser.CCJSqlParser;
import net.sf.jsqlparser.parser.CCJSqlParserConstants;
import net.sf.jsqlparser.parser.CCJSqlParserUtil;
import net.sf.jsqlparser.parser.ParseException;
import net.sf.jsqlparser.statement.select.Select;
import org.rethinksql.internal.define.Definition;
import org.rethinksql.internal.define.DefinitionParser;
import org.rethinksql.internal.define.Listings;
import org.rethinksql.internal.error.Position;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.lex.Lexer;
import org.rethinksql.internal.lex.Token;
import org.rethinksql.internal.syntax.Node;
import org.rethinksql.internal.syntax.Query;
import org.rethinksql.internal.syntax.Statement;
import org.rethinksql.internal.value.SqlMode;

/**
 * Turns one SQL statement into a syntax tree.
 *
 * <p>A query or a change takes three steps: the {@link TokenRewrite}s make text that JSqlParser reads correctly,
 * JSqlParser parses it, and the readers turn its tree into ours. Other statements are read straight from the tokens.
 */
public final class Parser {
    public static final int MAX_LENGTH = 16 * 1024 * 1024;

    private static final List<String> FIRST_WORDS =
            List.of("SELECT", "WITH", "VALUES", "TABLE", "INSERT", "UPDATE", "DELETE", "MERGE");

    private static final List<String> OUTCOMES =
            List.of("LAST_INSERT_ID", "SCOPE_IDENTITY", "LAST_INSERT_ROWID", "ROW_COUNT");

    private Parser() {}

    /**
     * A statement and the number of its question marks.
     *
     * @param assigns whether it may assign a user variable as it runs
     * @param readsOutcomes whether it may read what the statement before it has done, as LAST_INSERT_ID does
     */
    public record Parsed(Statement statement, int parameterCount, boolean assigns, boolean readsOutcomes) {}

    public static Parsed parse(String sql) {
        return parse(sql, SqlMode.NATIVE);
    }

    public static Parsed parse(String sql, SqlMode mode) {
        if (sql.length() > MAX_LENGTH) {
            throw new SqlError(SqlState.LIMIT_EXCEEDED, "The statement is longer than " + MAX_LENGTH + " characters");
        }
        List<Token> tokens = withoutSemicolon(Lexer.tokenize(sql, mode));
        int parameters = (int) tokens.stream()
                .filter(token -> token.type() == Token.Type.PARAMETER)
                .count();
        return new Parsed(
                Nesting.bounded(() -> statement(sql, tokens)),
                parameters,
                mode.has(SqlMode.Choice.MYSQL_STATEMENTS) && tokens.stream().anyMatch(token -> token.is(":=")),
                tokens.stream().anyMatch(Parser::readsOutcome));
    }

    private static boolean readsOutcome(Token token) {
        return token.is("@@") || (token.type() == Token.Type.WORD && OUTCOMES.contains(Keywords.upper(token)));
    }

    /** Reads the stored text of a view. */
    public static Query query(String sql, SqlMode mode) {
        if (parse(sql, mode).statement() instanceof Query query) {
            return query;
        }
        throw new SqlError(SqlState.SYNTAX_ERROR, "Not a query: " + sql);
    }

    /** Reads the stored text of a DEFAULT or a CHECK. */
    public static Node expression(String sql, SqlMode mode) {
        List<Token> tokens = Lexer.tokenize(sql, mode);
        // The brackets must pair up before ours are added, or "1) FROM (t" would parse.
        Brackets.match(tokens);
        Position end = tokens.get(tokens.size() - 1).position();
        tokens.add(tokens.size() - 1, new Token(Token.Type.SYMBOL, ")", 0, 0, end, mode));
        tokens.addAll(0, Lexer.tokenize("SELECT (", mode).subList(0, 2));
        return ((Query.Select) ((Query) Nesting.bounded(() -> statement(sql, tokens))).body())
                .items()
                .get(0)
                .value();
    }

    private static List<Token> withoutSemicolon(List<Token> tokens) {
        while (tokens.size() > 1 && tokens.get(tokens.size() - 2).is(";")) {
            tokens.remove(tokens.size() - 2);
        }
        for (Token token : tokens) {
            if (token.is(";")) {
                throw token.unexpected(": send one statement at a time");
            }
        }
        if (tokens.size() == 1) {
            throw new SqlError(SqlState.SYNTAX_ERROR, "The statement is empty");
        }
        return tokens;
    }

    private static Statement statement(String sql, List<Token> tokens) {
        Token first = tokens.get(0);
        Statement ofDialect = AssignStatements.read(sql, tokens);
        ofDialect = ofDialect == null ? SessionOptions.read(tokens) : ofDialect;
        ofDialect = ofDialect == null ? DialectChanges.read(sql, tokens) : ofDialect;
        if (ofDialect != null) {
            return ofDialect;
        } else if (first.is("(") || FIRST_WORDS.stream().anyMatch(first::is)) {
            Definition into = SelectInto.definition(sql, tokens);
            if (into != null) {
                return new Statement.Define(into);
            }
            return queryOrChange(sql, tokens);
        } else if (first.is("EXPLAIN")) {
            return ExplainOptions.explain(tokens, rest -> statement(sql, rest));
        } else if (VariableStatements.startsOne(tokens)) {
            return new VariableStatements(tokens).read();
        } else if (Listings.asQuery(tokens, "") != null) {
            return new Statement.Listing(
                    database -> query(Objects.requireNonNull(Listings.asQuery(tokens, database)), SqlMode.NATIVE));
        }
        Definition definition = DefinitionParser.parse(sql, tokens);
        return definition != null ? new Statement.Define(definition) : new ShortStatements(tokens).read();
    }

    static Statement queryOrChange(String sql, List<Token> tokens) {
        RewrittenSql rewritten = TokenRewriter.rewrite(sql, tokens);
        return read(parseWithJSqlParser(rewritten), rewritten);
    }

    /** Turns JSqlParser's tree into ours. */
    static Statement read(net.sf.jsqlparser.statement.Statement tree, RewrittenSql rewritten) {
        QueryReader queries = new QueryReader(rewritten);
        Statement statement = tree instanceof Select select
                ? queries.query(select)
                : new ChangeReader(rewritten, queries).change(tree);
        rewritten.checkAllPlaceholdersUsed();
        return statement;
    }

    static net.sf.jsqlparser.statement.Statement parseWithJSqlParser(RewrittenSql rewritten) {
        // Complex parsing allows a condition after THEN and ELSE. It also misreads ->>, which JSqlParser never sees.
        CCJSqlParser parser = CCJSqlParserUtil.newParser(rewritten.text()).withAllowComplexParsing(true);
        try {
            net.sf.jsqlparser.statement.Statement tree = parser.Statement();
            // JSqlParser may stop before the end without an error.
            net.sf.jsqlparser.parser.Token next = parser.getToken(1);
            if (next.kind != CCJSqlParserConstants.EOF) {
                throw rewritten.errorAt(next);
            }
            return tree;
        } catch (ParseException e) {
            throw rewritten.errorAt(
                    e.currentToken == null || e.currentToken.next == null ? parser.getToken(1) : e.currentToken.next);
        } catch (IllegalArgumentException
                | IllegalStateException
                | ClassCastException
                | UnsupportedOperationException
                | IndexOutOfBoundsException e) {
            // On some invalid SQL, JSqlParser throws one of these in place of a ParseException.
            throw rewritten.errorAt(parser.getToken(0));
        }
    }
}
