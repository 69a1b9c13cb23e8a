package org.rethinksql.conformance.generated;

import java.util.List;
import java.util.Map;

/**
 * Writes expressions in MySQL's dialect, on which MySQL 8 and MariaDB agree. They do not on the hidden digits of a quotient that
 * is compared, so a quotient is only selected or rounded.
 */
final class MySqlExpressions extends Expressions {
    private static final List<Domain> NUMBERS =
            List.of(Domain.INTEGER, Domain.MONEY, Domain.DOUBLE, Domain.WHOLE, Domain.BOOLEAN);

    private final boolean strict;

    /** A strict write fails on a division by zero and on text that is no number, so it gets neither. */
    MySqlExpressions(Dice dice, Map<String, Table> tablesByAlias, boolean strict) {
        super(dice, tablesByAlias);
        this.strict = strict;
    }

    @Override
    String simple(Domain domain) {
        return column(domain::equals).map(Typed::sql).orElseGet(() -> switch (domain) {
            case DOUBLE, WHOLE -> "(" + constant(domain) + "e0)";
            case MYSQL_DATETIME -> "TIMESTAMP " + constant(domain);
            default -> "(" + constant(domain) + ")";
        });
    }

    @Override
    String operand(Domain domain, int depth) {
        return domain == Domain.MYSQL_DATETIME ? simple(domain) : super.operand(domain, depth);
    }

    @Override
    String selected() {
        String exact = value(dice.of(List.of(Domain.INTEGER, Domain.MONEY)), 1);
        String quotient = exact + " / " + simple(dice.of(NUMBERS));
        return switch (dice.below(12)) {
            case 0 ->
                dice.of(quotient, quotient + " * 100", "IFNULL(" + quotient + ", 0) + 1", "ROUND(" + quotient + ", 2)");
            case 1 ->
                "CONCAT(" + simple(Domain.MONEY) + dice.of(" + ", " * ", " / ")
                        + simple(dice.of(List.of(Domain.INTEGER, Domain.MONEY))) + ")";
            case 2 ->
                dice.of("COALESCE(", "IFNULL(", "CONCAT(", "CONCAT_WS('-', ") + column().sql() + ", " + column().sql()
                        + ")";
            case 3 -> "CAST(" + column().sql() + " AS " + dice.of("CHAR", "CHAR(2)", "SIGNED", "DECIMAL(20,1)") + ")";
            default -> super.selected();
        };
    }

    @Override
    String computed(Domain domain, int depth) {
        String first = value(domain, depth);
        return switch (dice.below(9)) {
            case 0 -> dice.of("COALESCE(", "IFNULL(") + first + ", " + operand(domain, depth) + ")";
            // Of two texts that are equal under the collation, either may be the greater.
            case 1 ->
                (domain == Domain.MYSQL_TEXT ? "NULLIF(" : dice.of("NULLIF(", "GREATEST(", "LEAST(")) + first + ", "
                        + operand(domain, depth) + ")";
            case 2 ->
                dice.oneIn(2)
                        ? "IF(" + predicate(depth) + ", " + first + ", " + operand(domain, depth) + ")"
                        : "CASE WHEN " + predicate(depth) + " THEN " + first + " END";
            default -> particular(domain, first, depth);
        };
    }

    private String particular(Domain domain, String first, int depth) {
        String text = simple(Domain.MYSQL_TEXT);
        String small = String.valueOf(dice.below(7) - 3);
        return switch (domain) {
            case INTEGER ->
                dice.of(
                        "(" + first + dice.of(" + ", " - ", " * ") + operand(dice.oneIn(4) ? Domain.BOOLEAN : domain, 0)
                                + ")",
                        "(" + first + dice.of(" DIV ", " MOD ", " % ") + (strict ? "3" : operand(domain, 0)) + ")",
                        "CAST(" + first + dice.of(" & 6", " | 1", " ^ 3", " << 2") + " AS SIGNED)",
                        dice.of("ABS(", "SIGN(", "(- ") + first + ")",
                        dice.of(
                                        "LENGTH(",
                                        "CHAR_LENGTH(",
                                        "ASCII(",
                                        "LOCATE('b', ",
                                        "FIND_IN_SET('b', ",
                                        "STRCMP('a', ")
                                + text + ")",

                        // MariaDB turns an outer join into an inner one as if FIELD of NULL were NULL.
                        "FIELD(IFNULL(" + text + ", ''), 'a', 'b', '9')");
            case BIGINT -> dice.of("(" + first + dice.of(" DIV 2", " % 7", " DIV -3") + ")", "ABS(" + first + ")");
            case MONEY ->
                dice.of(
                        "(" + first + dice.of(" + ", " - ", " * ") + operand(dice.oneIn(2) ? Domain.INTEGER : domain, 0)
                                + ")",
                        "ROUND(" + first + " / 3, 2)",
                        dice.of("ROUND(", "TRUNCATE(") + first + ", " + dice.of("1", "0", "-1") + ")",
                        dice.of("FLOOR(", "CEIL(", "ABS(") + first + ")");
            case DOUBLE, WHOLE ->
                dice.of(
                        "(" + first + dice.of(" + ", " - ", " * ")
                                + (strict || dice.oneIn(2) ? operand(Domain.WHOLE, 0) : text) + ")",
                        "(" + first + dice.of(" / 2", " / -4", " % 3") + ")",
                        dice.of("ROUND(", "FLOOR(", "CEIL(", "ABS(") + first + ")");
            case MYSQL_TEXT ->
                dice.of(
                        "CONCAT(" + first + ", " + (dice.oneIn(2) ? operand(domain, 0) : simple(Domain.INTEGER)) + ")",
                        dice.of("UPPER(", "LOWER(", "TRIM(", "REVERSE(", "TRIM(LEADING 'a' FROM ") + first + ")",
                        "SUBSTRING(" + first + ", " + small + dice.of(")", ", 1)", ", 2)", ", -1)"),
                        dice.of("LEFT(", "RIGHT(", "REPEAT(") + first + ", " + small + ")",
                        dice.of("LPAD(", "RPAD(") + first + ", " + small + ", 'xy')",
                        dice.of(
                                "REPLACE(" + first + ", 'a', 'b')",
                                "SUBSTRING_INDEX(" + first + ", 'a', " + small + ")"));
            case BOOLEAN -> "(" + predicate(depth) + ")";
            default -> first;
        };
    }

    @Override
    String test(Typed value, int depth) {
        String left = value.sql();
        Domain domain = value.domain();
        String not = dice.oneIn(4) ? " NOT" : "";
        return switch (dice.below(14)) {
            case 0 -> left + " IS" + not + " NULL";
            case 1 -> left + not + " BETWEEN " + constant(domain) + " AND " + constant(domain);
            case 2, 3 ->
                left + not + " IN (" + String.join(", ", dice.some(4, () -> dice.oneIn(12) ? "NULL" : constant(domain)))
                        + ")";
            case 4 -> left + " <=> " + comparand(domain);
            case 5 ->
                left
                        + comparison()
                        + value(column(domain::comparesWith).map(Typed::domain).orElse(domain), depth / 2);
            case 6, 7 ->
                simple(domain)
                        + not
                        + dice.of(" LIKE ", " LIKE ", " REGEXP ")
                        + dice.of("'a%'", "'%b'", "'_'", "'a\\_b'", "'2%'", "'%0'", "'a'", "'^[0-9]'");
            case 8 -> "((" + predicate(0) + ")" + dice.of(" XOR ", " || ", " && ") + "(" + predicate(0) + "))";
            case 9, 10 -> strict ? left + " IS NOT NULL" : acrossTypes(value);
            default -> left + comparison() + comparand(domain);
        };
    }

    private String acrossTypes(Typed value) {
        Domain domain = value.domain();
        if (domain == Domain.DATE || domain == Domain.MYSQL_DATETIME) {
            return value.sql()
                    + comparison()
                    + dice.of("'2024-2-29'", "'2024-02-29 12:00:01'", "20240301", "'20240229'", simple(Domain.DATE));
        } else if (domain == Domain.MYSQL_TEXT) {
            return dice.of(value.sql(), value.sql() + comparison() + operand(dice.of(NUMBERS), 0));
        }
        return dice.of(
                value.sql(),
                "!" + value.sql(),
                value.sql() + comparison() + operand(dice.oneIn(2) ? Domain.MYSQL_TEXT : dice.of(NUMBERS), 0));
    }

    @Override
    String comparand(Domain domain) {
        return dice.oneIn(30) ? "NULL" : constant(domain.isNumber() && dice.oneIn(5) ? dice.of(NUMBERS) : domain);
    }

    @Override
    Typed aggregate() {
        Typed argument = value(1);
        Domain domain = argument.domain();
        // An inferred boolean is computed as a double, so its mean has more digits than that of a TINYINT.
        String mean = domain == Domain.BOOLEAN ? "SUM" : "AVG";
        String list = (dice.oneIn(6) ? "(DISTINCT " : "(") + argument.sql() + ")";
        return switch (dice.below(7)) {
            case 0 -> new Typed("COUNT(*)", Domain.INTEGER);
            case 1 ->
                new Typed(
                        dice.oneIn(4)
                                ? "COUNT(DISTINCT " + argument.sql() + ", " + column().sql() + ")"
                                : "COUNT" + list,
                        Domain.INTEGER);
            case 2 ->
                new Typed(
                        "GROUP_CONCAT(" + dice.of("", "DISTINCT ") + "t.k ORDER BY t.k"
                                + dice.of(")", " DESC SEPARATOR '|')"),
                        Domain.MYSQL_TEXT);
            default ->
                new Typed(
                        (domain.isNumber() || domain == Domain.BOOLEAN
                                        ? dice.of("SUM", "SUM", mean, "MIN", "MAX")
                                        : dice.of("MIN", "MAX"))
                                + list,
                        domain);
        };
    }
}
