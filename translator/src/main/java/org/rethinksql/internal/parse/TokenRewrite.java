package org.rethinksql.internal.parse;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.rethinksql.internal.lex.Token;

/**
 * Every change that we make to a query's tokens before JSqlParser reads them, each with its reason.
 *
 * <p>An entry names the tokens that can start it, and a rule. At each token the entries are tried in this order, and
 * the first rule that applies consumes some tokens and writes their replacement. To support a new spelling, add an
 * entry above {@link #KEYWORD}.
 */
enum TokenRewrite {
    // Names

    /** We read type names ourselves, in {@code json_to_record(a) AS t (id int)} too. The alias is optional there. */
    COLUMN_DEFINITIONS(ClauseRewrites::columnDefinitions, Token.Type.WORD, Token.Type.QUOTED_NAME),

    /** A word beside a dot or after AS is a name, even if it is spelt like a keyword. So is a string after AS. */
    QUALIFIED_NAME_OR_ALIAS(NameRewrites::qualifiedNameOrAlias, Token.Type.WORD, Token.Type.STRING),
    /** The lexer cannot always tell {@code [name]} from a subscript, because that depends on the clause. */
    BRACKETED_NAME(NameRewrites::bracketedName, "["),

    // Operators

    /** JSqlParser refuses {@code - -a}, and binds {@code ~a} tighter than PostgreSQL does. */
    PREFIX_OPERATOR(OperatorRewrites::prefix, "+ - ~ ~~"),
    /** JSqlParser lacks some of these, and lets {@code ->>} take in a following {@code ||}, {@code +} or AND. */
    SYMBOL_OPERATOR(OperatorRewrites::symbol, "|| -> ->> #> #>> #- @> <@ ? ?| ?& @? @@ && & | << >> # ^"),
    /** PostgreSQL's symbols for LIKE, ILIKE and regular expressions become calls of those functions. */
    PATTERN_OPERATOR(OperatorRewrites::pattern, "~ ~* ~~ ~~* !~ !~* !~~ !~~*"),
    /** JSqlParser refuses a slice with a missing or a computed bound, as in {@code a[:n + 1]}. */
    SLICE(OperatorRewrites::slice, ":"),
    /** MySQL's {@code <=>} means IS NOT DISTINCT FROM. */
    NULL_SAFE_EQUALS(OperatorRewrites::nullSafeEquals, "<=>"),
    /** JSqlParser refuses {@code a = b IS NULL} and {@code a > 1 IS TRUE}. */
    IS_TEST(OperatorRewrites::is, "IS"),
    /** These are PostgreSQL's one-word forms of IS NULL and IS NOT NULL. */
    ONE_WORD_NULL_TEST(OperatorRewrites::oneWordNullTest, "ISNULL NOTNULL"),
    /** JSqlParser lets no operator follow the closing bracket of IN. */
    IN(OperatorRewrites::in, "IN NOT"),
    /** AT TIME ZONE must take its place in PostgreSQL's order of operators. */
    AT_TIME_ZONE(OperatorRewrites::atTimeZone, "AT"),
    /** JSqlParser would take a following AND or OR into the escape character. */
    ESCAPE(OperatorRewrites::escape, "ESCAPE"),
    /** Text always compares by code point, so a collation that says so is dropped and any other is refused. */
    COLLATE(OperatorRewrites::collate, "COLLATE"),

    // Values with a syntax of their own

    /** We read type names ourselves, so that a cast and a column definition accept the same types. */
    CAST_OPERATOR(ValueRewrites::castOperator, "::"),
    /** CAST and CONVERT hold a type name too. */
    CAST_FUNCTION(ValueRewrites::castFunction, "CAST CONVERT"),
    /** {@code DATE '2024-02-29'} is a cast of the string. */
    TYPED_LITERAL(
            ValueRewrites::typedLiteral,
            "DATE TIME TIMESTAMP TIMESTAMPTZ UUID JSON JSONB BOOLEAN BOOL NUMERIC DECIMAL TEXT VARCHAR CHAR CHARACTER"
                    + " BYTEA SMALLINT INT INTEGER BIGINT INT2 INT4 INT8 REAL FLOAT FLOAT4 FLOAT8 DOUBLE"),
    /** {@code INTERVAL '1 day'} is a cast too, and MySQL's {@code INTERVAL n DAY} is a multiple of one. */
    INTERVAL(ValueRewrites::interval, "INTERVAL"),
    /** These functions are called without brackets, so they would be read as columns. */
    CALL_WITHOUT_BRACKETS(
            ValueRewrites::callWithoutBrackets,
            "CURRENT_DATE CURRENT_TIME CURRENT_TIMESTAMP LOCALTIME LOCALTIMESTAMP"
                    + " CURRENT_USER SESSION_USER CURRENT_SCHEMA CURRENT_CATALOG"),
    /** The standard's {@code NEXT VALUE FOR s} means {@code nextval('s')}. */
    NEXT_VALUE(ValueRewrites::nextValue, "NEXT"),
    /** After ON DUPLICATE KEY UPDATE, MySQL's {@code VALUES(a)} means {@code excluded.a}. */
    INSERTED_VALUE(ValueRewrites::insertedValue, "VALUES"),
    /** JSqlParser lacks three of JDBC's escapes, and reads {@code {d '2020-02-31'}} as 2 March. */
    JDBC_ESCAPE(ValueRewrites::jdbcEscape, "{"),

    // Clauses

    /** MySQL's {@code () VALUES ()} means DEFAULT VALUES. */
    EMPTY_INSERT(ClauseRewrites::emptyInsert, "("),
    /** The empty grouping set {@code ()} becomes a row of no values, so that it can stand wherever a key can. */
    EMPTY_GROUPING_SET(ClauseRewrites::emptyGroupingSet, "("),
    /** GROUPING SETS becomes a call like ROLLUP and CUBE, so that all three can be nested and mixed with keys. */
    GROUPING_SETS(ClauseRewrites::groupingSets, "GROUPING"),
    /** The select list starts after {@code TOP 1} or {@code DISTINCT ON (a)}, although those end like a value. */
    SELECT_LIST_PREFIX(ClauseRewrites::selectListPrefix, "TOP ON"),
    /** Table sampling and partition lists are refused here, or they would be read as an alias with its columns. */
    TABLE_SUBSET(ClauseRewrites::tableSubset, "PARTITION SUBPARTITION SAMPLE TABLESAMPLE"),
    /** JSqlParser lacks {@code OVER (w ORDER BY a)}, where {@code w} names another window. */
    BASE_WINDOW(ClauseRewrites::baseWindow, Token.Type.WORD, Token.Type.QUOTED_NAME),
    /** RethinkDB's cheat sheet writes {@code LIMIT 5 SKIP 10} for OFFSET. */
    SKIP(ClauseRewrites::skip, "SKIP"),
    /** All row locks mean the same here, so they become FOR UPDATE. FOR READ ONLY asks for nothing. */
    ROW_LOCK(ClauseRewrites::rowLock, "FOR"),

    // Everything else

    /** JSqlParser sees only the keywords of clauses that we support. {@link Keywords} says which and where. */
    KEYWORD(NameRewrites::keyword, Token.Type.WORD),
    /** JSqlParser reserves words that PostgreSQL does not, and splits a quoted name at its dots. */
    NAME(NameRewrites::name, Token.Type.WORD, Token.Type.QUOTED_NAME),
    /** JSqlParser has its own rules for escapes, and stops in silence at two blank lines. */
    LITERAL(ValueRewrites::literal, Token.Type.STRING, Token.Type.BINARY, Token.Type.NUMBER),
    /** Parameters are numbered here, because only the tokens are certain to be in the order of the text. */
    PARAMETER(ValueRewrites::parameter, Token.Type.PARAMETER),
    /** JSqlParser reads these as they are. Any other symbol is a syntax error. */
    PLAIN_SYMBOL(OperatorRewrites::plainSymbol, "( ) [ ] , . + - * / % = <> != < <= > >=");

    @FunctionalInterface
    interface Rule {
        /** Rewrites what starts at the next token and returns true, or consumes nothing and returns false. */
        boolean apply(TokenRewriter rewriter);
    }

    private static final Map<String, List<TokenRewrite>> BY_TEXT = new HashMap<>();
    private static final Map<Token.Type, List<TokenRewrite>> BY_TYPE = new EnumMap<>(Token.Type.class);

    static {
        for (Token.Type type : Token.Type.values()) {
            BY_TYPE.put(type, startingWith(type, ""));
        }
        for (TokenRewrite rewrite : values()) {
            for (String text : rewrite.texts) {
                Token.Type type = Character.isLetter(text.charAt(0)) ? Token.Type.WORD : Token.Type.SYMBOL;
                BY_TEXT.put(text, startingWith(type, text));
            }
        }
    }

    @SuppressWarnings("ImmutableEnumChecker") // Every rule is a static method.
    private final Rule rule;

    @SuppressWarnings("ImmutableEnumChecker") // Made by Set.of.
    private final Set<String> texts;

    @SuppressWarnings("ImmutableEnumChecker") // Made by Set.of.
    private final Set<Token.Type> types;

    /** A rewrite that starts with one of these upper-case words or symbols. */
    TokenRewrite(Rule rule, String texts) {
        this.rule = rule;
        this.texts = Keywords.words(texts);
        this.types = Set.of();
    }

    /** A rewrite that starts with any token of these types. */
    TokenRewrite(Rule rule, Token.Type... types) {
        this.rule = rule;
        this.texts = Set.of();
        this.types = Set.of(types);
    }

    /** Applies the first rewrite that fits the next token. Returns false if none does. */
    static boolean applyFirst(TokenRewriter rewriter) {
        Token token = rewriter.in.peek();
        List<TokenRewrite> candidates = Objects.requireNonNull(BY_TYPE.get(token.type()));
        if (token.type() == Token.Type.WORD || token.type() == Token.Type.SYMBOL) {
            candidates = BY_TEXT.getOrDefault(token.text().toUpperCase(Locale.ROOT), candidates);
        }
        for (TokenRewrite rewrite : candidates) {
            if (rewrite.rule.apply(rewriter)) {
                return true;
            }
        }
        return false;
    }

    private static List<TokenRewrite> startingWith(Token.Type type, String text) {
        return Arrays.stream(values())
                .filter(rewrite -> rewrite.types.contains(type) || rewrite.texts.contains(text))
                .toList();
    }
}
