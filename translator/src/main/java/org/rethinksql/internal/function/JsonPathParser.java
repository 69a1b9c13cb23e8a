package org.rethinksql.internal.function;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.function.JsonPath.Items;
import org.rethinksql.internal.function.JsonPath.Step;
import org.rethinksql.internal.function.JsonPath.Test;
import org.rethinksql.internal.value.Json;
import org.rethinksql.internal.value.JsonText;
import org.rethinksql.internal.value.SqlMode.Choice;
import org.rethinksql.internal.value.Values;

/** Compiles the text of an SQL/JSON path, with PostgreSQL's grammar. */
final class JsonPathParser {
    private static final int MOST_PARTS = 500;
    private static final Pattern TOKEN = Pattern.compile(
            "\\s*+(\"(?:[^\"\\\\]++|\\\\.)*+\"|(?:\\d++(?:\\.\\d++|\\.(?![\\p{L}_\"*]))?|\\.\\d++)(?:[eE][+-]?\\d{1,4})?"
                    + "|\\$?[\\p{L}_][\\p{L}\\d_]*+|\\*\\*|&&|\\|\\||[=!<>]=|<>|\\S)");

    private static final Pattern ESCAPE = Pattern.compile("\\\\(x\\p{XDigit}{2}|u\\{\\p{XDigit}{1,6}}|.)");
    private static final Map<String, IntPredicate> COMPARISONS = Map.of(
            "==",
            order -> order == 0,
            "!=",
            order -> order != 0,
            "<>",
            order -> order != 0,
            "<",
            order -> order < 0,
            "<=",
            order -> order <= 0,
            ">",
            order -> order > 0,
            ">=",
            order -> order >= 0);

    private final String text;
    private final boolean postgresRegex;
    private final List<String> tokens;
    private int next;
    private int filters;
    private int subscripts;

    /** An expression gives items. A predicate also has a {@code test}, and its one item is the result. */
    private record Part(Items items, @Nullable Test test) {
        static Part of(Test test) {
            return new Part((context, found) -> found.accept(test.holds(context)), test);
        }
    }

    private JsonPathParser(String text, boolean postgresRegex) {
        this.text = text;
        this.postgresRegex = postgresRegex;
        this.tokens = TOKEN.matcher(text).results().map(token -> token.group(1)).toList();
    }

    static JsonPath parse(String text, Environment environment) {
        JsonPathParser parser = new JsonPathParser(text, environment.has(Choice.POSTGRESQL_REGEX));
        if (parser.tokens.size() > MOST_PARTS) {
            throw new SqlError(SqlState.LIMIT_EXCEEDED, "A JSON path has at most " + MOST_PARTS + " parts");
        }
        boolean lax = parser.accept("lax") || !parser.accept("strict");
        Items root = parser.or().items();
        if (parser.next < parser.tokens.size()) {
            throw parser.unexpected();
        }
        return new JsonPath(lax, root);
    }

    private Part or() {
        Part left = and();
        while (accept("||")) {
            left = Part.of(JsonPathSteps.connective(test(left), test(and()), true));
        }
        return left;
    }

    private Part and() {
        Part left = predicate();
        while (accept("&&")) {
            left = Part.of(JsonPathSteps.connective(test(left), test(predicate()), false));
        }
        return left;
    }

    private Part predicate() {
        if (accept("!")) {
            Test negated = test(primary());
            return Part.of(context -> {
                Boolean holds = negated.holds(context);
                return holds == null ? null : (Boolean) !holds;
            });
        }
        Part left = sum();
        if (accept("is")) {
            expect("unknown");
            Test tested = test(left);
            return Part.of(context -> tested.holds(context) == null);
        } else if (accept("starts")) {
            expect("with");
            return onText(left, primary().items(), String::startsWith);
        } else if (accept("like_regex")) {
            String pattern = string();
            Predicate<String> matches = regex(pattern, accept("flag") ? string() : "");
            return onText(left, (context, found) -> found.accept(pattern), (value, unused) -> matches.test(value));
        }
        IntPredicate holds = COMPARISONS.get(peek());
        if (holds == null) {
            return left;
        }
        next++;
        return Part.of(JsonPathSteps.forAnyPair(
                value(left), value(sum()), (a, b, context) -> JsonPathSteps.compare(holds, a, b, context)));
    }

    private Part onText(Part left, Items right, BiPredicate<String, String> test) {
        return Part.of(JsonPathSteps.forAnyPair(
                value(left),
                right,
                (a, b, context) ->
                        (a != null && JsonPathSteps.scalar(a) instanceof String first && b instanceof String second)
                                ? (Boolean) test.test(first, second)
                                : null));
    }

    /** The flags are XQuery's. Without {@code s} a dot skips a newline, and without {@code m} ^ and $ ignore one. */
    private Predicate<String> regex(String pattern, String flags) {
        if (!flags.matches("[ismq]*")) {
            throw SqlError.unsupported("A flag of like_regex other than i, s, m and q");
        }
        String lines = flags.contains("s") ? (flags.contains("m") ? "w" : "s") : (flags.contains("m") ? "n" : "p");
        return Regexes.compile(
                flags.contains("q") ? Regexes.quote(pattern) : pattern,
                (flags.contains("i") ? "i" : "") + lines,
                postgresRegex)::isFoundIn;
    }

    private Part sum() {
        Part left = product();
        while (peek().equals("+") || peek().equals("-")) {
            left = new Part(
                    JsonPathSteps.arithmetic(tokens.get(next++).charAt(0), value(left), value(product())), null);
        }
        return left;
    }

    private Part product() {
        Part left = signed();
        while (Set.of("*", "/", "%").contains(peek())) {
            left = new Part(JsonPathSteps.arithmetic(tokens.get(next++).charAt(0), value(left), value(signed())), null);
        }
        return left;
    }

    private Part signed() {
        boolean negative = accept("-");
        if (negative || accept("+")) {
            return new Part(
                    then(value(signed()), JsonPathSteps.numeric(number -> negative ? number.negate() : number)), null);
        }
        Part start = primary();
        Step steps = steps();
        return steps == null ? start : new Part(then(start.items(), steps), null);
    }

    private static Items then(Items items, Step step) {
        return (context, found) -> items.find(context, item -> step.apply(item, context, found));
    }

    private Part primary() {
        if (accept("(")) {
            Part inner = or();
            expect(")");
            return inner;
        } else if (accept("exists")) {
            expect("(");
            Items items = value(sum());
            expect(")");
            return Part.of(JsonPathSteps.exists(items));
        } else if (filters > 0 && accept("@")) {
            return new Part((context, found) -> found.accept(context.current()), null);
        } else if (subscripts > 0 && accept("last")) {
            return new Part((context, found) -> found.accept((double) context.last()), null);
        } else if (peek().startsWith("$")) {
            String name = tokens.get(next++).substring(1);
            return name.isEmpty() && !peek().startsWith("\"")
                    ? new Part((context, found) -> found.accept(context.root()), null)
                    : variable(name.isEmpty() ? string() : name);
        } else if (!peek().matches("(?s)true|false|null|\\.?\\d.*|\".+")) {
            throw unexpected();
        }
        Object literal = literal(tokens.get(next++));
        return new Part((context, found) -> found.accept(literal), null);
    }

    /** Beyond JSON, a path has numbers such as 1. and .5, and the escapes of JavaScript. */
    private static @Nullable Object literal(String token) {
        if (token.matches("\\.\\d.*|\\d+\\.([eE].*)?")) {
            return Json.number(new BigDecimal(token));
        }
        String json = ESCAPE.matcher(token).replaceAll(escape -> Matcher.quoteReplacement(asJson(escape.group(1))));
        return JsonText.parseValue(json).exact();
    }

    private static String asJson(String escape) {
        if (escape.length() == 1 && !escape.equals("v")) {
            return "\"\\bfnrtux".contains(escape) ? "\\" + escape : escape;
        }
        int codePoint = escape.equals("v") ? 11 : Integer.parseInt(escape.replaceAll("[xu{}]", ""), 16);
        return codePoint > 0xFFFF && Character.isValidCodePoint(codePoint)
                ? Character.toString(codePoint)
                : (codePoint > 0xFFFF ? "\\" + escape : "\\u" + HexFormat.of().toHexDigits((char) codePoint));
    }

    private static Part variable(String name) {
        return new Part(
                (context, found) -> {
                    if (!context.variables().containsKey(name)) {
                        throw new SqlError(
                                SqlState.UNKNOWN_OBJECT, "The JSON path has no variable " + Values.excerpt(name));
                    }
                    found.accept(context.variables().get(name));
                },
                null);
    }

    /** All the steps that follow as one, or null if there are none. */
    private @Nullable Step steps() {
        boolean descends = peek().equals(".")
                && next + 1 < tokens.size()
                && tokens.get(next + 1).equals("**");
        Step first = step();
        Step rest = first == null ? null : steps();
        return first == null || rest == null
                ? first
                : (item, context, found) -> first.apply(
                        item,
                        context,
                        part -> rest.apply(part, descends ? context.forgivingFromHere() : context, found));
    }

    private @Nullable Step step() {
        if (accept("?")) {
            expect("(");
            filters++;
            Test test = test(or());
            filters--;
            expect(")");
            return JsonPathSteps.filter(test);
        } else if (accept("[")) {
            return subscript();
        } else if (!accept(".")) {
            return null;
        } else if (accept("*")) {
            return JsonPathSteps.member(null);
        } else if (accept("**")) {
            return descent();
        } else if (peek().startsWith("\"")) {
            return JsonPathSteps.member(string());
        } else if (!peek().matches("[\\p{L}_].*")) {
            throw unexpected();
        }
        String name = tokens.get(next++);
        if (!accept("(")) {
            return JsonPathSteps.member(name);
        }
        Step method = name.equalsIgnoreCase("datetime")
                ? JsonPathTime.method(peek().equals(")") ? null : string())
                : JsonPathSteps.method(name.toLowerCase(Locale.ROOT));
        if (method == null) {
            throw SqlError.unsupported("The JSON path method " + name + "()");
        }
        expect(")");
        return method;
    }

    private Step subscript() {
        List<Items> bounds = new ArrayList<>();
        if (!accept("*")) {
            subscripts++;
            do {
                Items from = value(sum());
                bounds.add(from);
                bounds.add(accept("to") ? value(sum()) : from);
            } while (accept(","));
            subscripts--;
        }
        expect("]");
        return JsonPathSteps.elements(bounds);
    }

    private Step descent() {
        if (!accept("{")) {
            return (item, context, found) -> JsonPathSteps.descend(item, 0, 0, Integer.MAX_VALUE, found);
        }
        int from = depth();
        int to = accept("to") ? depth() : from;
        expect("}");
        int least = from == Integer.MAX_VALUE && to == from ? -1 : from;
        return (item, context, found) -> JsonPathSteps.descend(item, 0, least, to, found);
    }

    private int depth() {
        if (accept("last")) {
            return Integer.MAX_VALUE;
        } else if (!peek().matches("\\d{1,9}")) {
            throw unexpected();
        }
        return Integer.parseInt(tokens.get(next++));
    }

    private String string() {
        if (peek().length() < 2 || !peek().startsWith("\"")) {
            throw unexpected();
        }
        return (String) Objects.requireNonNull(literal(tokens.get(next++)));
    }

    private Test test(Part part) {
        Test test = part.test();
        if (test == null) {
            throw invalid("a condition is needed where it has a value");
        }
        return test;
    }

    private Items value(Part part) {
        if (part.test() != null) {
            throw invalid("a value is needed where it has a condition");
        }
        return part.items();
    }

    private String peek() {
        return next < tokens.size() ? tokens.get(next) : "";
    }

    private boolean accept(String token) {
        boolean found = peek().equalsIgnoreCase(token);
        next += found ? 1 : 0;
        return found;
    }

    private void expect(String token) {
        if (!accept(token)) {
            throw unexpected();
        }
    }

    private SqlError unexpected() {
        return invalid(peek().isEmpty() ? "it ends too soon" : Values.excerpt(peek()) + " is not expected there");
    }

    private SqlError invalid(String reason) {
        return new SqlError(SqlState.SYNTAX_ERROR, "Cannot read the JSON path " + Values.excerpt(text) + ": " + reason);
    }
}
