package org.rethinksql.conformance.generated;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Writes expressions over some columns. None can fail: SQL leaves the order of evaluation open, so an error could
 * rightly come under one plan and not another.
 */
class Expressions {
    /** An expression and the family of its values. */
    record Typed(String sql, Domain domain) {}

    private static final String[] COMPARISONS = {"=", "=", "=", "<>", "<", "<=", ">", ">="};
    private static final String[] PATTERNS = {
        "'a%'",
        "'%b'",
        "'%'",
        "'_'",
        "'a_b'",
        "'a\\%'",
        "'a\\_b'",
        "'%😀%'",
        "'a+b@x.com'",
        "'a.b'",
        "''",
        "'é%'",
        "'zz%b'",
        "'a\\\\%'",
        "'__'",
        "'a!%' ESCAPE '!'"
    };

    final Dice dice;
    private final List<Typed> columns = new ArrayList<>();

    Expressions(Dice dice, Map<String, Table> tablesByAlias) {
        this.dice = dice;
        new TreeMap<>(tablesByAlias).forEach((alias, table) -> {
            table.columns().forEach((name, domain) -> columns.add(new Typed(alias + "." + name, domain)));
            // Indexed columns come up more often, since they decide the plan.
            Stream.concat(Stream.of("id"), table.indexes().stream().flatMap(List::stream))
                    .forEach(name -> columns.add(
                            new Typed(alias + "." + name, table.columns().get(name))));
        });
    }

    Typed column() {
        return dice.of(columns);
    }

    Optional<Typed> column(Predicate<Domain> wanted) {
        List<Typed> fitting =
                columns.stream().filter(column -> wanted.test(column.domain())).toList();
        return fitting.isEmpty() ? Optional.empty() : Optional.of(dice.of(fitting));
    }

    /** Whether some column can be compared with values of this domain. */
    boolean hasColumnFor(Domain domain) {
        return columns.stream().anyMatch(column -> domain.comparesWith(column.domain()));
    }

    /** Mostly a column, else something computed. */
    Typed value(int depth) {
        Typed column = column();
        return depth == 0 || !dice.oneIn(3) ? column : new Typed(computed(column.domain(), depth - 1), column.domain());
    }

    /** An item of a select list. */
    String selected() {
        return value(2).sql();
    }

    String value(Domain domain, int depth) {
        return depth == 0 || dice.oneIn(2) ? simple(domain) : computed(domain, depth - 1);
    }

    String constant(Domain domain) {
        return domain.literal(dice.of(domain.values));
    }

    /** A column, or where there is none a constant that has the column's type. */
    String simple(Domain domain) {
        return column(domain::equals)
                .map(Typed::sql)
                .orElseGet(() -> "CAST(" + constant(domain) + " AS " + domain.sqlType + ")");
    }

    String operand(Domain domain, int depth) {
        return dice.oneIn(2) ? constant(domain) : value(domain, depth);
    }

    String computed(Domain domain, int depth) {
        String first = value(domain, depth);
        return switch (dice.below(9)) {
            case 0 -> "COALESCE(" + first + ", " + operand(domain, depth) + ")";
            case 1 -> dice.of("NULLIF(", "GREATEST(", "LEAST(") + first + ", " + operand(domain, depth) + ")";
            case 2 ->
                "CASE WHEN " + predicate(depth) + " THEN " + first
                        + (dice.oneIn(3) ? "" : " ELSE " + operand(domain, depth)) + " END";
            default -> particular(domain, first, depth);
        };
    }

    private String particular(Domain domain, String first, int depth) {
        return switch (domain) {
            case INTEGER ->
                dice.of(
                        "(" + first + dice.of(" + ", " - ", " * ") + operand(domain, 0) + ")",
                        "(" + first + dice.of(" / ", " % ") + "NULLIF(" + operand(domain, 0) + ", 0))",
                        dice.of("ABS(", "(- ") + first + ")",
                        "LENGTH(" + simple(Domain.TEXT) + ")");
            case BIGINT -> dice.of("(" + first + dice.of(" / 2", " % 7", " / -3") + ")", "ABS(" + first + ")");
            case MONEY, WIDE_DECIMAL ->
                dice.of(
                        "(" + first + dice.of(" + ", " - ") + operand(Domain.MONEY, 0) + ")",
                        "(" + first + " * " + dice.of("3", "0.1", simple(Domain.INTEGER)) + ")",
                        dice.of("ROUND(", "FLOOR(", "CEIL(", "ABS(") + first + ")");
            case DOUBLE ->
                dice.of(
                        "(" + first + dice.of(" + ", " - ", " * ") + operand(Domain.WHOLE, 0) + ")",
                        "(" + value(Domain.WHOLE, depth) + dice.of(" / 2", " / -4") + ")",
                        dice.of("ROUND(", "FLOOR(", "CEIL(", "ABS(") + first + ")");
            case WHOLE -> "(" + first + dice.of(" + ", " - ", " * ") + operand(domain, 0) + ")";
            case TEXT ->
                dice.of(
                        "(" + first + " || " + operand(domain, 0) + ")",
                        dice.of("UPPER(", "LOWER(", "TRIM(") + first + ")",
                        "SUBSTRING(" + first + ", " + dice.below(4) + dice.of(")", ", 1)", ", 2)"),
                        "CONCAT(" + first + ", " + operand(domain, 0) + ")");
            case BOOLEAN -> "(" + predicate(depth) + ")";
            case JSON_OBJECT, JSON_ARRAY, JSON_VALUE, INTEGERS, TEXTS, MYSQL_TEXT, MYSQL_DATETIME -> first;
            case DATE -> "(" + first + dice.of(" + 1)", " - 365)");
            case TIMESTAMP, INSTANT ->
                dice.of(
                        "(" + first + " + INTERVAL " + dice.of("'1 day'", "'90 minutes'", "'1 month'") + ")",
                        "DATE_TRUNC(" + dice.of("'day'", "'month'", "'second'") + ", " + first + ")");
        };
    }

    String predicate(int depth) {
        return switch (depth == 0 ? -1 : dice.below(8)) {
            case 0, 1 -> predicate(depth - 1) + " AND " + predicate(depth - 1);
            case 2 -> "(" + predicate(depth - 1) + " OR " + predicate(depth - 1) + ")";
            case 3 ->
                dice.oneIn(2)
                        ? "NOT (" + predicate(depth - 1) + ")"
                        : "(" + predicate(depth - 1) + ") IS " + dice.of("TRUE", "NOT TRUE", "FALSE", "NULL");
            default -> test(value(depth), depth);
        };
    }

    String test(Typed value, int depth) {
        String left = value.sql();
        Domain domain = value.domain();
        String not = dice.oneIn(4) ? " NOT" : "";
        return switch (dice.below(12)) {
            case 0 -> left + " IS" + not + " NULL";
            case 1 -> left + not + " BETWEEN " + comparand(domain) + " AND " + comparand(domain);
            case 2, 3 ->
                left + not + " IN (" + String.join(", ", dice.some(4, () -> dice.oneIn(12) ? "NULL" : constant(domain)))
                        + ")";
            case 4 -> left + dice.of(" IS DISTINCT FROM ", " IS NOT DISTINCT FROM ") + comparand(domain);
            case 5 ->
                left
                        + comparison()
                        + value(column(domain::comparesWith).orElseThrow().domain(), depth / 2);
            case 6 -> comparand(domain) + comparison() + left;
            case 7, 8 -> particularTest(value, not);
            default -> left + comparison() + comparand(domain);
        };
    }

    private String particularTest(Typed value, String not) {
        if (value.domain() == Domain.TEXT) {
            return value.sql() + not + dice.of(" LIKE ", " LIKE ", " ILIKE ") + dice.of(PATTERNS);
        }
        if (value.domain().isTime()) {
            return "EXTRACT(" + dice.of("YEAR", "MONTH", "DAY") + " FROM " + value.sql() + ")" + comparison()
                    + dice.of("2024", "2", "12", "29");
        }
        return value.domain() == Domain.BOOLEAN
                ? (not + " " + value.sql()).trim()
                : value.sql() + dice.of(" > ", " >= ") + comparand(value.domain()) + " AND " + value.sql()
                        + dice.of(" < ", " <= ") + comparand(value.domain());
    }

    String comparison() {
        return " " + dice.of(COMPARISONS) + " ";
    }

    /** A constant to compare with: now and then NULL, or of a neighbouring type. */
    String comparand(Domain domain) {
        if (dice.oneIn(30)) {
            return "NULL";
        }
        List<Domain> neighbours =
                Stream.of(Domain.values()).filter(domain::comparesWith).toList();
        return constant(dice.oneIn(5) ? dice.of(neighbours) : domain);
    }

    Typed aggregate() {
        Typed argument = value(1);
        Domain domain = argument.domain();
        String filter = dice.oneIn(10) ? " FILTER (WHERE " + predicate(0) + ")" : "";
        String list = (dice.oneIn(6) ? "(DISTINCT " : "(") + argument.sql() + ")" + filter;
        return switch (dice.below(6)) {
            case 0 -> new Typed("COUNT(*)" + filter, Domain.INTEGER);
            case 1 -> new Typed("COUNT" + list, Domain.INTEGER);
            default -> {
                String function = domain == Domain.BOOLEAN
                        ? dice.of("BOOL_AND", "BOOL_OR")
                        : domain.isNumber() ? dice.of("SUM", "SUM", "AVG", "MIN", "MAX") : dice.of("MIN", "MAX");
                // Our mean of INTs has a double's digits, as docs/functions.md says.
                boolean rounded = function.equals("AVG") && domain == Domain.INTEGER;
                yield new Typed(rounded ? "CAST(AVG" + list + " AS DOUBLE PRECISION)" : function + list, domain);
            }
        };
    }
}
