package org.rethinksql.internal.parse;

import java.util.stream.Stream;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.rethinksql.internal.error.Position;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.parse.Chain.Level;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.syntax.Comparison;
import org.rethinksql.internal.syntax.Node;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.SqlType;

/**
 * Rewrites tokens into the part of SQL that JSqlParser reads faithfully. It never sees the user's names, strings,
 * comments or line breaks, nor a keyword of a clause that we lack.
 */
final class Masking {
    private static final Set<String> PLAIN_SYMBOLS = Keywords.words("( ) [ ] , . + - * / % = <> != < <= > >=");
    private static final Set<String> OTHER_OPERATORS = Keywords.words("|| -> ->> #> #>> @> <@ && & | << >> # ~ ~*");
    private static final Map<String, Kind> TYPED_LITERALS =
            Map.of("d", Kind.DATE, "t", Kind.TIME, "ts", Kind.TIMESTAMP);
    private static final Set<String> TYPES_OF_LITERALS =
            Keywords.words("date time timestamp timestamptz uuid json jsonb boolean numeric decimal text");
    private static final Set<String> WITHOUT_BRACKETS = Keywords.words(
            "current_date current_time current_timestamp localtime localtimestamp current_user session_user current_schema current_catalog");
    private static final Set<String> HINTS = Keywords.words("partition subpartition sample tablesample");
    private static final Set<String> UNITS =
            Keywords.words("year quarter month week day hour minute second millisecond microsecond");

    private final List<Token> tokens;
    private final int[] closers;
    private final Masked out;
    private int at;
    private int depth;
    private int parameters;

    Masking(List<Token> tokens) {
        this.tokens = tokens;
        this.closers = Brackets.match(tokens);
        this.out = new Masked(tokens);
    }

    Masked mask() {
        copyUntil(tokens.size() - 1);
        out.moveTo(tokens.size() - 1, 0);
        return out;
    }

    private void copyUntil(int end) {
        while (at < end) {
            out.moveTo(at, depth);
            Token token = tokens.get(at);
            switch (token.type()) {
                case SYMBOL -> symbol(token);
                case WORD -> word(token);
                case QUOTED_NAME -> out.write(take().toName());
                case PARAMETER -> out.write(parameter());
                default -> {
                    if (token.type() == Token.Type.STRING && peek(-1).is("AS")) {
                        out.write(take().toName());
                    } else {
                        out.write(Literals.of(take()));
                    }
                }
            }
        }
    }

    private void symbol(Token token) {
        String text = token.text();
        Position position = token.position();
        if (token.is("{")) {
            jdbcEscape();
        } else if (accept("(", ")", "VALUES", "(", ")")) {
            out.write("DEFAULT VALUES");
        } else if ((peek(-1).is(",") || peek(-1).is("(") || peek(-1).is("BY")) && accept("(", ")")) {
            out.write(new Node.Row(List.of()));
        } else if (isSign(token) && !Keywords.endsValue(tokens, at - 1)) {
            out.write(Chain.sign(take().is("-")));
        } else if (PLAIN_SYMBOLS.contains(text)) {
            depth += token.is("(") ? 1 : token.is(")") ? -1 : 0;
            out.write(take().text());
        } else if (accept("::")) {
            castTo(type(typeEnd(at)), position);
        } else if (accept("<=>")) {
            out.write(
                    new Chain.Infix(Level.COMPARISON, (left, right) -> new Node.Compare(Comparison.SAME, left, right)));
        } else if (accept("!~") || accept("!~*")) {
            out.write(new Chain.Infix(
                    Level.OTHER,
                    (left, right) -> new Node.Not(Node.Call.of(text.substring(1), position, left, right))));
        } else if (!Keywords.endsValue(tokens, at - 1) && accept("~")) {
            out.write(new Chain.Prefix(operand -> Node.Call.of("bitnot", position, operand)));
        } else if (token.is("^") || OTHER_OPERATORS.contains(text)) {
            out.write(Chain.operator(take().is("^") ? Level.POWER : Level.OTHER, text, position));
        } else {
            throw token.unexpected("");
        }
    }

    private void word(Token token) {
        if (peek(-1).is(".")
                || peek(1).is(".")
                || peek(-1).is("AS")
                || !(operator(token) || operand(token) || clause(token))) {
            if (Keywords.isKeyword(tokens, at)) {
                out.write(take().text().toUpperCase(Locale.ROOT));
            } else {
                out.write(take().toName());
            }
        }
    }

    private boolean operator(Token token) {
        if (accept("IS")) {
            is(accept("NOT"));
        } else if ((token.is("ISNULL") || token.is("NOTNULL")) && !peek(1).is("(")) {
            test(take().is("NOTNULL"), Node.IsNull::new);
        } else if (matches(at, "IN", "(") || matches(at, "NOT", "IN", "(")) {
            in(accept("NOT"));
        } else if (accept("AT", "TIME", "ZONE")) {
            out.write(new Chain.Infix(
                    Level.TIME_ZONE, (value, zone) -> Node.Call.of("timezone", token.position(), zone, value)));
        } else if (accept("COLLATE")) {
            if (!peek(0).isName()
                    || !Set.of("c", "posix", "binary", "ucs_basic").contains(lower(take()))) {
                throw SqlError.unsupported("A collation other than \"C\"").at(token.position());
            }
        } else {
            return false;
        }
        return true;
    }

    /** JSqlParser lets no operator follow IN's bracket, so a list reaches it as the arguments of a function. */
    private void in(boolean not) {
        Position position = take().position();
        int first = at + 1;
        while (matches(first, "(")) {
            first++;
        }
        boolean startsWithQuery = matches(first, "SELECT") || matches(first, "WITH") || matches(first, "VALUES", "(");
        Token afterFirst = tokens.get(closers[at + 1] + 1);
        boolean isQuery = startsWithQuery && (first == at + 1 || Stream.of(")", "UNION", "INTERSECT", "EXCEPT", "ORDER", "LIMIT").anyMatch(afterFirst::is));
        out.write(new Chain.Infix(Level.PATTERN, (value, right) -> negatedIf(not, isQuery
                ? new Node.Compare(Comparison.EQ, value, new Node.Quantified(false, right))
                : new Node.In(value, right instanceof Node.Call list && list.lowerName().equals("in") && list.modifiers().equals(Node.Modifiers.NONE) ? list.arguments() : List.of(new Node.Quantified(false, right))))));
        if (!isQuery) {
            out.write(new Name("in", false, position));
        }
    }

    private void is(boolean not) {
        if (accept("DISTINCT", "FROM")) {
            out.write(new Chain.Infix(
                    Level.IS, (left, right) -> negatedIf(!not, new Node.Compare(Comparison.SAME, left, right))));
        } else if (accept("NULL") || accept("UNKNOWN")) {
            test(not, Node.IsNull::new);
        } else if (peek(0).is("TRUE") || peek(0).is("FALSE")) {
            Node truth = new Node.Literal(peek(0).is("TRUE"), SqlType.BOOLEAN, take().position());
            test(not, operand -> new Node.Compare(Comparison.SAME, operand, truth));
        } else {
            throw peek(0).unexpected(": expected NULL, TRUE, FALSE, UNKNOWN or DISTINCT FROM");
        }
    }

    private void test(boolean not, UnaryOperator<Node> test) {
        out.write(new Chain.Postfix(Level.IS, operand -> negatedIf(not, test.apply(operand))));
    }

    static Node negatedIf(boolean not, Node node) {
        return not ? new Node.Not(node) : node;
    }

    private boolean operand(Token token) {
        String word = lower(token);
        Position position = token.position();
        if ((word.equals("cast") || word.equals("convert")) && peek(1).is("(")) {
            cast(word.equals("cast") ? "AS" : ",");
        } else if (TYPES_OF_LITERALS.contains(word) && tokens.get(typeEnd(at)).type() == Token.Type.STRING) {
            SqlType type = type(typeEnd(at));
            out.write(new Node.Cast(Literals.of(take()), type, position));
        } else if (WITHOUT_BRACKETS.contains(word) && !peek(1).is("(")) {
            out.write(Node.Call.of(lower(take()), position));
        } else if (accept("NEXT", "VALUE", "FOR")) {
            out.write(Node.Call.of("nextval", position, Literals.text(take().text(), position)));
        } else if (word.equals("values")
                && peek(1).is("(")
                && peek(2).isName()
                && peek(3).is(")")
                && follows("DUPLICATE")) {
            out.write(new Node.Identifier(List.of(Name.exact("excluded"), peek(2).toName())));
            at += 4;
        } else {
            return word.equals("interval") && interval();
        }
        return true;
    }

    private boolean clause(Token token) {
        if (accept("GROUPING", "SETS")) {
            out.write(new Name("grouping sets", false, token.position()));
        } else if (HINTS.contains(lower(token)) && peek(1).is("(") && peek(-1).isName() && !Keywords.isKeyword(tokens, at - 1)) {
            // After a table's name these would pass for an alias with a list of columns.
            throw SqlError.unsupported(token.text().toUpperCase(Locale.ROOT)).at(token.position());
        } else if (namesBaseWindow()) {
            // JSqlParser lacks OVER (w ORDER BY …), so the name travels as a partition that no user can write.
            out.write("PARTITION BY");
            out.write(new Node.Star(List.of(take().toName())));
        } else if (peek(-2).is("LIMIT") && accept("SKIP")) {
            out.write("OFFSET");
        } else if (accept("FOR", "UPDATE") || accept("FOR", "NO", "KEY", "UPDATE") || accept("FOR", "SHARE") || accept("FOR", "KEY", "SHARE")) {
            // Nothing is locked, so nothing waits; and the commit checks the rows of every table, named or not.
            out.write("FOR UPDATE");
            for (boolean more = accept("OF"); more && peek(0).isName(); more = accept(",")) {
                at++;
            }
            accept("NOWAIT");
        } else {
            return accept("FOR", "READ", "ONLY");
        }
        return true;
    }

    private boolean namesBaseWindow() {
        boolean opensWindow = peek(-1).is("(") && (peek(-2).is("OVER") || (peek(-2).is("AS") && follows("WINDOW")));
        return opensWindow && Stream.of("ORDER", "ROWS", "RANGE", "GROUPS", ")").anyMatch(peek(1)::is) && !Keywords.isKeyword(tokens, at);
    }

    /** {@code CAST(value AS type)}, or CONVERT with its type second (MySQL, JDBC) or first (SQL Server). */
    private void cast(String separator) {
        Position position = take().position();
        int close = closers[at];
        int split = at + 1;
        while (split < close && !tokens.get(split).is(separator)) {
            split = Math.max(split, closers[split]) + 1;
        }
        if (split >= close) {
            throw tokens.get(close).unexpected(": expected " + separator);
        }
        at++;
        out.write("(");
        SqlType type;
        if (separator.equals(",") && !isType(split + 1, close)) {
            type = type(split);
            at++;
            copyUntil(close);
        } else {
            copyUntil(split);
            at++;
            type = type(close);
        }
        out.write(take().text());
        castTo(type, position);
    }

    private void castTo(SqlType type, Position position) {
        out.write(new Chain.Postfix(Level.CAST, operand -> new Node.Cast(operand, type, position)));
    }

    private boolean isType(int start, int end) {
        try {
            TypeNames.parse(typeText(start, end));
            return true;
        } catch (SqlError notAType) {
            return false;
        }
    }

    private SqlType type(int end) {
        try {
            SqlType type = TypeNames.parse(typeText(at, end));
            at = end;
            return type;
        } catch (SqlError e) {
            throw new SqlError(e.state(), e.reason()).at(peek(0).position());
        }
    }

    private String typeText(int start, int end) {
        return tokens.subList(start, end).stream()
                .map(Token::text)
                .collect(Collectors.joining(" "))
                .replaceFirst("(?i)^SQL_", "");
    }

    /** The index after the type name that begins at {@code start}. */
    private int typeEnd(int start) {
        if (!tokens.get(start).isName()) {
            throw tokens.get(start).unexpected(": expected a type");
        }
        int end = start + (matches(start + 1, "PRECISION") || matches(start + 1, "VARYING") ? 2 : 1);
        end = matches(end, "(") ? closers[end] + 1 : end;
        end += matches(end, "WITH", "TIME", "ZONE") || matches(end, "WITHOUT", "TIME", "ZONE") ? 3 : 0;
        return end + (matches(end, "[", "]") ? 2 : 0);
    }

    /** {@code INTERVAL '1 day'}, or a count of one unit. */
    private boolean interval() {
        Position position = peek(0).position();
        int amount = at + (isSign(peek(1)) ? 2 : 1);
        int after = Math.min(Math.max(amount, closers[amount]) + 1, tokens.size() - 1);
        Token unit = tokens.get(after);
        boolean hasUnit =
                unit.type() == Token.Type.WORD && UNITS.contains(lower(unit).replaceFirst("s$", ""));
        if (peek(1).type() == Token.Type.STRING) {
            if (hasUnit && matches(after + 1, "TO")) {
                throw SqlError.unsupported("An interval with a range of units").at(position);
            }
            String text = peek(1).text() + (hasUnit ? " " + unit.text() : "");
            out.write(new Node.Cast(Literals.text(text, position), SqlType.INTERVAL, position));
            at += hasUnit ? 3 : 2;
            return true;
        } else if (hasUnit) {
            Node one = new Node.Cast(Literals.text("1 " + unit.text(), position), SqlType.INTERVAL, position);
            out.write(new Chain.Prefix(count -> Node.Call.of("*", position, one, count)));
            at++;
            copyUntil(after);
            at++;
        }
        return hasUnit;
    }

    private void jdbcEscape() {
        int close = closers[at++];
        Kind literal = TYPED_LITERALS.get(lower(peek(0)));
        if (literal != null && peek(1).type() == Token.Type.STRING && at + 2 == close) {
            out.write(new Node.Cast(Literals.of(peek(1)), SqlType.of(literal), peek(0).position()));
        } else if (matches(at, "fn", "log") || matches(at, "fn", "length")) {
            // JDBC gives these two other meanings than PostgreSQL does.
            out.write(new Name(peek(1).is("log") ? "ln" : "len", false, peek(1).position()));
            at += 2;
            copyUntil(close);
        } else if (accept("escape")) {
            out.write("ESCAPE");
            copyUntil(close);
        } else if (accept("fn") || accept("oj") || peek(0).is("limit")) {
            copyUntil(close);
        } else {
            throw peek(0).unexpected(": expected the JDBC escape d, t, ts, fn, oj, escape or limit");
        }
        at = close + 1;
    }

    private Node parameter() {
        return new Node.Parameter(parameters++, take().position());
    }

    private boolean follows(String word) {
        return tokens.subList(0, at).stream().anyMatch(token -> token.is(word));
    }

    private static boolean isSign(Token token) {
        return token.is("-") || token.is("+");
    }

    private static String lower(Token token) {
        return token.text().toLowerCase(Locale.ROOT);
    }

    private Token peek(int offset) {
        int index = at + offset;
        return tokens.get(index < 0 || index >= tokens.size() ? tokens.size() - 1 : index);
    }

    private Token take() {
        if (peek(0).type() == Token.Type.END) {
            throw peek(0).unexpected("");
        }
        return tokens.get(at++);
    }

    private boolean matches(int start, String... words) {
        for (int i = 0; i < words.length; i++) {
            if (start + i >= tokens.size() || !tokens.get(start + i).is(words[i])) {
                return false;
            }
        }
        return true;
    }

    private boolean accept(String... words) {
        boolean found = matches(at, words);
        at += found ? words.length : 0;
        return found;
    }
}
