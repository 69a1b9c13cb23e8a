package org.rethinksql.conformance.generated;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.rethinksql.conformance.generated.ModelStatement.Effect;
import org.rethinksql.conformance.generated.Source.Field;
import org.rethinksql.conformance.generated.Source.Operand;
import org.rethinksql.conformance.generated.ValueRule.Type;

/** Makes the expressions of one statement, each with its value in the model, and collects its constants. */
final class ModelExpressions {
    static final int SIMPLE_FORMS = 7;

    private static final List<String> OPERATORS = List.of("=", "=", "=", "<>", "<", "<=", ">", ">=");
    /** The most pairs of rows in a join or a correlated subquery, which the server may compare one by one. */
    private static final int MOST_PAIRS = 10_000;

    private final Dice dice;
    private final List<Documents> collections;
    private final List<Object> constants = new ArrayList<>();
    private final List<Object> faults = new ArrayList<>();
    private boolean specified = true;
    private boolean mustFail;
    private int aliases;

    /** The last collection is the smallest. */
    ModelExpressions(Dice dice, List<Documents> collections) {
        this.dice = dice;
        this.collections = collections;
    }

    ModelStatement statement(String sql, Effect effect) {
        return new ModelStatement(sql, constants, effect, specified, faults, mustFail);
    }

    String alias() {
        return "x" + aliases++;
    }

    String constant(Object value) {
        constants.add(value);
        return "$" + (constants.size() - 1);
    }

    void leaveOpen() {
        specified = false;
    }

    /** Records a value that makes the statement fail if it is reached. */
    void fault(Object value, boolean reached) {
        faults.add(value);
        mustFail |= reached;
    }

    /** A table that is small enough to pair with each row of another source. */
    Source partner(Source other) {
        Documents documents = dice.of(collections);
        boolean fits = documents.all().size() * other.rows().size() <= MOST_PAIRS;
        return Source.table(dice, fits ? documents : collections.get(collections.size() - 1), alias());
    }

    Field field(Source source) {
        return dice.of(source.fields());
    }

    /** A field that, more often than not, has the usual type of another. */
    Field fieldLike(Field other, Source source) {
        Type wanted = other.usual();
        return Stream.generate(() -> field(source))
                .limit(4)
                .filter(field -> field.usual() == wanted && !field.sql().equals(other.sql()))
                .findFirst()
                .orElseGet(() -> field(source));
    }

    /** A constant for a field, chosen by the type of one of its values. */
    Object constantFor(Field field) {
        List<Object> stored = field.stored();
        return ValuePool.constant(dice, stored.isEmpty() ? Type.TEXT : ValueRule.typeOf(dice.of(stored)));
    }

    Operand condition(Source source) {
        return switch (dice.below(10)) {
            case 0, 1 -> both(condition(source), "AND", test(source));
            case 2 -> both(test(source), "OR", condition(source));
            case 3 -> not(condition(source));
            default -> test(source);
        };
    }

    static Operand both(Operand left, String operator, Operand right) {
        return new Operand("(" + left.sql() + " " + operator + " " + right.sql() + ")", row -> {
            Boolean first = (Boolean) left.of(row);
            Boolean second = (Boolean) right.of(row);
            return operator.equals("AND") ? ValueRule.and(first, second) : ValueRule.or(first, second);
        });
    }

    private static Operand not(Operand condition) {
        return new Operand("NOT (" + condition.sql() + ")", row -> ValueRule.not((Boolean) condition.of(row)));
    }

    private Operand test(Source source) {
        Field field = field(source);
        return switch (dice.below(20)) {
            case 0 -> between(field);
            case 1, 2 -> inList(field);
            case 3 -> new Operand(field.sql() + " IS NULL", row -> field.of(row) == null);
            case 4 -> distinctFrom(field, source);
            case 5, 6, 7 -> compared(field.operand(), fieldLike(field, source).operand());
            case 8 -> compared(field.operand(), dice.oneIn(2) ? text(field(source)) : varchar(field));
            case 9 -> like(field);
            case 10 ->
                any(source.fields().stream()
                        .filter(each -> each.sql().endsWith(".tags") && !dice.oneIn(3))
                        .findFirst()
                        .orElse(field));
            case 11, 12 -> subquery(field, source);
            case 13 -> comparedChoice(field, source);
            default -> withConstant(field, dice.of(OPERATORS));
        };
    }

    private Operand withConstant(Field field, String operator) {
        return withConstant(field.operand(), field.usual(), operator, constantFor(field));
    }

    private Operand withConstant(Operand operand, Type usual, String operator, Object constant) {
        String mirrored = operator.equals("<>")
                ? operator
                : operator.contains("<") ? operator.replace('<', '>') : operator.replace('>', '<');
        return new Operand(
                dice.oneIn(5)
                        ? constant(constant) + " " + mirrored + " " + operand.sql()
                        : operand.sql() + " " + operator + " " + constant(constant),
                row -> ValueRule.compareWithConstant(operand.of(row), usual, operator, constant));
    }

    private Operand compared(Operand left, Operand right) {
        String operator = dice.of(OPERATORS);
        return new Operand(
                left.sql() + " " + operator + " " + right.sql(),
                row -> ValueRule.compare(left.of(row), operator, right.of(row)));
    }

    /** A condition that an index or a residual filter can serve. {@code form} is below {@link #SIMPLE_FORMS}. */
    Operand simpleCondition(Source table, int form) {
        Field field = table.named(dice.of("a", "a", "o.p", "c", "d", "id"));
        return switch (form) {
            case 0 -> dice.oneIn(2) ? between(field) : inList(field);
            case 1 -> any(table.named("tags"));
            case 2 ->
                both(
                        withConstant(table.named("b"), "="),
                        "AND",
                        withConstant(table.named("c"), dice.oneIn(2) ? "=" : dice.of(OPERATORS)));
            case 3 -> compared(field.operand(), table.named(dice.of("b", "d")).operand());
            default -> withConstant(field, dice.of(OPERATORS));
        };
    }

    private Operand between(Field field) {
        Type usual = field.usual();
        Object low = constantFor(field);
        Object high = constantFor(field);
        return new Operand(
                field.sql() + " BETWEEN " + constant(low) + " AND " + constant(high),
                row -> ValueRule.and(
                        ValueRule.compareWithConstant(field.of(row), usual, ">=", low),
                        ValueRule.compareWithConstant(field.of(row), usual, "<=", high)));
    }

    private Operand inList(Field field) {
        Type usual = field.usual();
        List<Object> list = dice.some(4, () -> dice.oneIn(10) ? null : constantFor(field));
        return in(
                field.sql(),
                list.stream().map(this::constant).collect(Collectors.joining(", ")),
                row -> anyOf(list, item -> ValueRule.compareWithConstant(field.of(row), usual, "=", item)));
    }

    private Operand in(String left, String right, Function<Map<String, Object>, Boolean> found) {
        return dice.oneIn(3)
                ? new Operand(left + " NOT IN (" + right + ")", row -> ValueRule.not(found.apply(row)))
                : new Operand(left + " IN (" + right + ")", found::apply);
    }

    private static Boolean anyOf(List<?> items, Function<Object, Boolean> test) {
        Boolean result = false;
        for (Object item : items) {
            result = ValueRule.or(result, test.apply(item));
        }
        return result;
    }

    private Operand distinctFrom(Field field, Source source) {
        boolean distinct = dice.oneIn(2);
        String start = field.sql() + (distinct ? " IS DISTINCT FROM " : " IS NOT DISTINCT FROM ");
        if (dice.oneIn(3)) {
            Field other = fieldLike(field, source);
            return new Operand(
                    start + other.sql(),
                    row -> distinct == (ValueRule.ORDER.compare(field.of(row), other.of(row)) != 0));
        }
        Type usual = field.usual();
        Object constant = constantFor(field);
        return new Operand(
                start + constant(constant),
                row -> distinct
                        != Boolean.TRUE.equals(ValueRule.compareWithConstant(field.of(row), usual, "=", constant)));
    }

    private Operand any(Field array) {
        Field elements = new Field(
                array.operand(),
                array.documents(),
                document -> array.inDocument().apply(document).stream()
                        .flatMap(value -> Documents.elements(value).stream())
                        .toList());

        Object constant = constantFor(elements);
        return new Operand(
                constant(constant) + " = ANY(" + array.sql() + ")",
                row -> array.of(row) == null
                        ? null
                        : anyOf(
                                Documents.elements(array.of(row)),
                                element -> ValueRule.compareWithConstant(element, Type.TEXT, "=", constant)));
    }

    private Operand subquery(Field field, Source source) {
        Source table = partner(source);
        Field inner = fieldLike(field, table);
        Source from = table.where(
                dice.oneIn(2)
                        ? new Operand(inner.sql() + " IS NOT NULL", row -> inner.of(row) != null)
                        : withConstant(field(table), dice.of(OPERATORS)));
        List<Object> values = from.rows().stream().map(inner::of).toList();
        String select = "SELECT " + inner.sql() + " FROM " + from.sql();
        Function<Map<String, Object>, Boolean> found =
                row -> anyOf(values, value -> ValueRule.compare(field.of(row), "=", value));
        if (dice.oneIn(6)) {
            Type usual = inner.usual();
            String literal = ValuePool.literal(dice, usual);
            Boolean has = anyOf(values, value -> ValueRule.compareWithConstant(value, usual, "=", literal));
            return in(constant(literal), select, row -> has);
        }
        return dice.oneIn(2)
                ? in(field.sql(), select, found)
                : new Operand(
                        "EXISTS (" + select + " AND " + inner.sql() + " = " + field.sql() + ")",
                        row -> Boolean.TRUE.equals(found.apply(row)));
    }

    private Operand like(Field field) {
        Operand text = dice.oneIn(2) ? asText(field) : cast(field);
        String pattern = dice.of("5%", "%0", "_", "t%", "2023-11-15 13%", "%b", "%");
        Pattern regex = Pattern.compile(pattern.replace("%", ".*").replace('_', '.'), Pattern.DOTALL);
        return applied(
                text.sql() + " LIKE " + constant(pattern),
                text,
                value -> regex.matcher((String) value).matches());
    }

    /** The rule does not say whether a choice among values has a usual type, so this avoids the two that matter. */
    private Operand comparedChoice(Field field, Source source) {
        Field other = fieldLike(field, source);
        if (Stream.of(field, other).map(Field::usual).anyMatch(Set.of(Type.BOOLEAN, Type.BINARY)::contains)) {
            return withConstant(field, "=");
        }
        return withConstant(choice(field, other, source), Type.TEXT, dice.of(OPERATORS), constantFor(field));
    }

    /** An expression for a select list. */
    Operand value(Source source) {
        Field field = field(source);
        return switch (dice.below(12)) {
            case 0, 1, 2 -> choice(field, fieldLike(field, source), source);
            case 3 -> text(field);
            case 4 -> length(field);
            case 5 -> member(field);
            case 6 -> matchCount(field, source);
            case 7, 8 -> {
                Operand condition = condition(source);
                yield new Operand("(" + condition.sql() + ")", condition.value());
            }
            default -> field.operand();
        };
    }

    /** COALESCE, CASE, GREATEST or LEAST of a field and a constant or another field. */
    Operand choice(Field field, Field other, Source source) {
        if (dice.oneIn(4)) {
            boolean greatest = dice.oneIn(2);
            return new Operand(
                    (greatest ? "greatest(" : "least(") + field.sql() + ", " + other.sql() + ")",
                    row -> Stream.of(field.of(row), other.of(row))
                            .filter(Objects::nonNull)
                            .max(greatest ? ValueRule.ORDER : ValueRule.ORDER.reversed())
                            .orElse(null));
        }
        Operand second = dice.oneIn(2) ? other.operand() : beside(field);
        if (dice.oneIn(2)) {
            return new Operand(
                    "coalesce(" + field.sql() + ", " + second.sql() + ")",
                    row -> field.of(row) == null ? second.of(row) : field.of(row));
        }
        Operand test = withConstant(field(source), dice.of(OPERATORS));
        return new Operand(
                "CASE WHEN " + test.sql() + " THEN " + field.sql() + " ELSE " + second.sql() + " END",
                row -> test.holds(row) ? field.of(row) : second.of(row));
    }

    Operand beside(Field field) {
        Object constant = constantFor(field);
        Object meant = ValueRule.beside(constant, field.usual());
        return new Operand(constant(constant), row -> meant);
    }

    private Operand varchar(Field field) {
        String literal = ValuePool.literal(dice, field.usual());
        return new Operand("CAST(" + constant(literal) + " AS VARCHAR)", row -> literal);
    }

    private Operand text(Field field) {
        if (dice.oneIn(3)) {
            return cast(field);
        }
        Operand text = asText(field);
        return dice.oneIn(2)
                ? applied("upper(" + text.sql() + ")", text, value -> ((String) value).toUpperCase(Locale.ROOT))
                : applied("(" + text.sql() + " || '!')", text, value -> value + "!");
    }

    private Operand length(Field field) {
        Operand text = asText(field);
        return applied("length(" + text.sql() + ")", text, value ->
                (double) ((String) value).codePoints().count());
    }

    private static Operand cast(Field field) {
        return applied("CAST(" + field.sql() + " AS TEXT)", field.operand(), ValueText::shown);
    }

    /** The argument of a text function. The rule does not say what those make of JSON or binary. */
    private Operand asText(Field field) {
        if (field.stored().stream().map(ValueRule::typeOf).anyMatch(Set.of(Type.JSON, Type.BINARY)::contains)) {
            if (!dice.oneIn(4)) {
                return cast(field);
            }
            leaveOpen();
        }
        return applied(field.sql(), field.operand(), ValueText::shown);
    }

    private Operand member(Field field) {
        // The rule does not say whether an array's element that is text is read as JSON.
        boolean isElement = field.sql().endsWith("e.v") || field.sql().endsWith("]");
        if (isElement && field.stored().stream().anyMatch(ValuePool.JSON_LITERALS::containsKey)) {
            leaveOpen();
        }
        return applied(
                "(" + field.sql() + " ->> 'a')",
                field.operand(),
                value -> ValueText.shown(Documents.field(ValueRule.asJson(value), "a")));
    }

    private Operand matchCount(Field field, Source source) {
        Source table = partner(source);
        Field inner = fieldLike(field, table);
        return new Operand(
                "(SELECT count(*) FROM " + table.sql() + " WHERE " + inner.sql() + " = " + field.sql() + ")",
                row -> (double) table.rows().stream()
                        .filter(other -> Boolean.TRUE.equals(ValueRule.compare(inner.of(other), "=", field.of(row))))
                        .count());
    }

    /** A field for arithmetic. Each of its values that is no number may fail the statement, and must in these rows. */
    Operand number(Source reached) {
        Field field = Stream.generate(() -> field(reached))
                .limit(4)
                .filter(each -> each.stored().stream().anyMatch(Double.class::isInstance))
                .findFirst()
                .orElseGet(() -> field(reached));
        field.stored().stream().filter(value -> !(value instanceof Double)).forEach(value -> fault(value, false));
        mustFail |=
                reached.rows().stream().map(field::of).anyMatch(value -> value != null && !(value instanceof Double));
        return applied(field.sql(), field.operand(), value -> value instanceof Double ? value : null);
    }

    Operand arithmetic(Source reached) {
        Operand number = number(reached);
        return switch (dice.below(3)) {
            case 0 -> applied(number.sql() + " + 1", number, value -> (Double) value + 1);
            case 1 -> applied(number.sql() + " * 2", number, value -> (Double) value * 2);
            default -> applied(number.sql() + " / 4", number, value -> (Double) value / 4);
        };
    }

    /** A function that gives NULL for NULL. */
    static Operand applied(String sql, Operand argument, Function<Object, Object> function) {
        return new Operand(sql, row -> {
            Object value = argument.of(row);
            return value == null ? null : function.apply(value);
        });
    }
}
