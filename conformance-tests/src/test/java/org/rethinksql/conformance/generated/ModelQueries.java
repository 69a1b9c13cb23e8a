package org.rethinksql.conformance.generated;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.rethinksql.conformance.generated.ModelStatement.Rows;
import org.rethinksql.conformance.generated.Source.Field;
import org.rethinksql.conformance.generated.Source.Operand;

/** Makes one query over generated documents, with the rows that the model gives it. */
final class ModelQueries {
    private record Aggregate(String sql, Function<List<Map<String, Object>>, Object> value) {}

    private record SortKey(String sql, Comparator<Map<String, Object>> order) {}

    private static final int SIMPLE_FORMS = 6;
    private static final Aggregate COUNT_ROWS = new Aggregate("count(*)", rows -> (double) rows.size());

    private final Dice dice;
    private final List<Documents> collections;
    private final ModelExpressions expressions;

    ModelQueries(Dice dice, List<Documents> collections) {
        this.dice = dice;
        this.collections = collections;
        this.expressions = new ModelExpressions(dice, collections);
    }

    /** Every other turn takes the next simple form, so that a short run has each of them. */
    ModelStatement generate(long turn) {
        return turn % 2 == 0
                ? simple(Math.floorMod(turn / 2, SIMPLE_FORMS + ModelExpressions.SIMPLE_FORMS))
                : general(source());
    }

    /** The short queries that get the plans for indexes and large tables, which a general query seldom does. */
    private ModelStatement simple(int form) {
        Source table = Source.table(dice, collections.get(0), expressions.alias());
        return switch (form) {
            case 0 -> sorted(table.only("a", "o.p", "id"));
            case 1 -> sorted(table.only("b", "c", "d"));
            case 2 -> grouped(table.only("a", "b", "c", "o.p"), List.of(COUNT_ROWS));
            case 3 -> listed(join(table, dice.of("a", "a", "o.p", "id")), List.of());
            case 4 -> listed(join(table, "d"), List.of());
            case 5 -> setOperation(table.only("a", "c", "d"), table);
            default -> listed(table.where(expressions.simpleCondition(table, form - SIMPLE_FORMS)), List.of());
        };
    }

    private Source join(Source table, String rightName) {
        Source left = expressions.partner(table);
        Field right = table.named(rightName);
        return left.join(
                dice.of("INNER", "INNER", "LEFT"),
                table,
                expressions.fieldLike(right, left.only("b", "c", "d")),
                right);
    }

    private ModelStatement general(Source source) {
        return switch (dice.below(15)) {
            case 0, 1, 2 -> sorted(maybeFiltered(source));
            case 3, 4, 5 -> {
                Source filtered = maybeFiltered(source);
                yield grouped(filtered, dice.some(2, () -> aggregate(filtered)));
            }
            case 6 -> distinct(maybeFiltered(source));
            case 7 ->
                setOperation(
                        maybeFiltered(source),
                        maybeFiltered(Source.table(dice, dice.of(collections), expressions.alias())));
            case 8 -> window(maybeFiltered(source));
            case 9 -> arithmetic(source);
            case 10, 11 -> listed(maybeFiltered(source), dice.some(3, () -> expressions.value(source)));
            default -> listed(source.where(expressions.condition(source)), List.of());
        };
    }

    private Source source() {
        Documents documents = dice.oneIn(5) ? dice.of(collections) : collections.get(0);
        String alias = expressions.alias();
        return switch (dice.below(12)) {
            case 0 -> Source.child(documents, dice.of("tags", "items"), alias);
            case 1 -> Source.unnest(documents, dice.of("tags", "tags", "a"), alias);
            case 2, 3, 4 -> join(Source.table(dice, documents, alias));
            default -> Source.table(dice, documents, alias);
        };
    }

    private Source join(Source one) {
        Source other = expressions.partner(one);
        boolean swap = dice.oneIn(2);
        Source left = swap ? other : one;
        Source right = swap ? one : other;
        Field rightField = expressions.field(right);
        return left.join(
                dice.of("INNER", "INNER", "INNER", "LEFT", "LEFT", "FULL"),
                right,
                expressions.fieldLike(rightField, left),
                rightField);
    }

    private Source maybeFiltered(Source source) {
        return dice.oneIn(3) ? source.where(expressions.condition(source)) : source;
    }

    private ModelStatement listed(Source source, List<Operand> values) {
        List<Operand> columns =
                Stream.concat(operands(source.keys()).stream(), values.stream()).toList();
        return expressions.statement(select(columns, source), new Rows(project(columns, source.rows()), false));
    }

    private ModelStatement arithmetic(Source source) {
        if (dice.oneIn(2)) {
            Source filtered = dice.oneIn(3) ? source : source.where(expressions.condition(source));
            return listed(filtered, List.of(expressions.arithmetic(filtered)));
        }
        Operand result = expressions.arithmetic(source);
        Operand test = ModelExpressions.applied(result.sql() + " > 2", result, value -> (Double) value > 2);
        return listed(source.where(test), List.of());
    }

    /** Either the keys break ties, or only the sorted columns are selected. An index can serve the second form. */
    private ModelStatement sorted(Source source) {
        List<Field> fields = new ArrayList<>(dice.some(dice.oneIn(3) ? 2 : 1, () -> expressions.field(source)));
        if (dice.oneIn(2)) {
            fields.addAll(source.keys());
        }
        List<SortKey> keys = fields.stream().map(this::sortKey).toList();
        List<Map<String, Object>> rows = new ArrayList<>(source.rows());
        rows.sort(keys.stream()
                .map(SortKey::order)
                .reduce(Comparator::thenComparing)
                .orElseThrow());
        String sql = select(operands(fields), source) + " ORDER BY " + list(keys, SortKey::sql);
        if (!dice.oneIn(3)) {
            int limit = 1 + dice.below(12);
            int offset = dice.oneIn(4) ? dice.below(5) : 0;
            sql += " LIMIT " + limit + (offset == 0 ? "" : " OFFSET " + offset);
            rows = rows.stream().skip(offset).limit(limit).toList();
        }
        return expressions.statement(sql, new Rows(project(operands(fields), rows), true));
    }

    private SortKey sortKey(Field field) {
        boolean descending = dice.oneIn(2);
        String nulls = dice.of("", "", " NULLS FIRST", " NULLS LAST");
        Comparator<Object> values = descending ? ValueRule.ORDER.reversed() : ValueRule.ORDER;
        if (!nulls.isEmpty()) {
            values = nulls.endsWith("FIRST") ? Comparator.nullsFirst(values) : Comparator.nullsLast(values);
        }
        return new SortKey(field.sql() + (descending ? " DESC" : "") + nulls, Comparator.comparing(field::of, values));
    }

    private ModelStatement grouped(Source source, List<Aggregate> aggregates) {
        List<Operand> keys =
                dice.oneIn(4) ? List.of() : operands(dice.some(dice.oneIn(4) ? 2 : 1, () -> expressions.field(source)));
        Map<List<Object>, List<Map<String, Object>>> groups = groups(keys, source.rows());
        if (keys.isEmpty()) {
            groups.putIfAbsent(List.of(), List.of());
        }
        List<List<Object>> rows = new ArrayList<>();
        groups.forEach((key, members) -> {
            List<Object> row = new ArrayList<>(key);
            aggregates.forEach(aggregate -> row.add(aggregate.value().apply(members)));
            rows.add(row);
        });
        String columns = list(aggregates, Aggregate::sql) + " FROM " + source.sql();
        String keyList = list(keys, Operand::sql);
        return expressions.statement(
                "SELECT " + (keys.isEmpty() ? columns : keyList + ", " + columns + " GROUP BY " + keyList),
                new Rows(rows, false));
    }

    private Aggregate aggregate(Source source) {
        Operand field = expressions.field(source).operand();
        return switch (dice.below(8)) {
            case 0 -> over("count(", field, values -> (double) values.size());
            case 1 ->
                over("count(DISTINCT ", field, values ->
                        (double) counts(values.stream().map(List::of).toList()).size());
            case 2, 3 -> extreme(field);
            case 4 -> over("sum(", expressions.number(source), values -> values.isEmpty() ? null : sum(values));
            case 5 ->
                over(
                        "avg(",
                        expressions.number(source),
                        values -> values.isEmpty() ? null : sum(values) / values.size());
            default -> COUNT_ROWS;
        };
    }

    private Aggregate extreme(Operand field) {
        boolean max = dice.oneIn(2);
        return over(
                max ? "max(" : "min(",
                field,
                values -> values.stream()
                        .max(max ? ValueRule.ORDER : ValueRule.ORDER.reversed())
                        .orElse(null));
    }

    private static double sum(List<Object> numbers) {
        return numbers.stream().mapToDouble(Double.class::cast).sum();
    }

    private static Aggregate over(String start, Operand argument, Function<List<Object>, Object> ofValues) {
        return new Aggregate(
                start + argument.sql() + ")",
                rows -> ofValues.apply(
                        rows.stream().map(argument::of).filter(Objects::nonNull).toList()));
    }

    private ModelStatement distinct(Source source) {
        List<Operand> columns = operands(dice.some(2, () -> expressions.field(source)));
        return expressions.statement(
                select(columns, source).replaceFirst("SELECT", "SELECT DISTINCT"),
                new Rows(List.copyOf(groups(columns, source.rows()).keySet()), false));
    }

    private ModelStatement setOperation(Source left, Source right) {
        Field field = expressions.field(left);
        String operator = dice.of("UNION", "UNION", "INTERSECT", "EXCEPT");
        boolean all = dice.oneIn(3);
        String rightSql;
        List<List<Object>> rightRows;
        if (operator.equals("UNION") && dice.oneIn(3)) {
            Operand constant = expressions.beside(field);
            rightSql = "SELECT " + constant.sql();
            rightRows = List.of(List.of(constant.of(Map.of())));
        } else {
            List<Operand> column = List.of(expressions.fieldLike(field, right).operand());
            rightSql = select(column, right);
            rightRows = project(column, right.rows());
        }
        Map<List<Object>, Integer> inLeft = counts(project(List.of(field.operand()), left.rows()));
        Map<List<Object>, Integer> inRight = counts(rightRows);
        inRight.keySet().forEach(row -> inLeft.putIfAbsent(row, 0));
        List<List<Object>> rows = new ArrayList<>();
        inLeft.forEach((row, times) -> {
            int others = inRight.getOrDefault(row, 0);
            int kept = switch (operator) {
                case "UNION" -> times + others;
                case "INTERSECT" -> Math.min(times, others);
                default -> all || others == 0 ? Math.max(0, times - others) : 0;
            };
            rows.addAll(Collections.nCopies(all ? kept : Math.min(kept, 1), row));
        });
        return expressions.statement(
                select(List.of(field.operand()), left) + " " + operator + (all ? " ALL " : " ") + rightSql,
                new Rows(rows, false));
    }

    private ModelStatement window(Source source) {
        Field field = expressions.field(source);
        List<Operand> key = List.of(field.operand());
        Map<List<Object>, Object> byKey = new TreeMap<>(ValueRule.ROW_ORDER);
        String sql;
        if (dice.oneIn(2)) {
            Aggregate aggregate = extreme(expressions.field(source).operand());
            groups(key, source.rows())
                    .forEach((value, rows) -> byKey.put(value, aggregate.value().apply(rows)));
            sql = aggregate.sql() + " OVER (PARTITION BY " + field.sql() + ")";
        } else {
            groups(key, source.rows()).keySet().forEach(value -> byKey.put(value, byKey.size() + 1.0));
            sql = "dense_rank() OVER (ORDER BY " + field.sql() + ")";
        }
        return listed(source, List.of(new Operand(sql, row -> byKey.get(values(key, row)))));
    }

    private static Map<List<Object>, List<Map<String, Object>>> groups(
            List<Operand> keys, List<Map<String, Object>> rows) {
        return rows.stream()
                .collect(Collectors.groupingBy(
                        row -> values(keys, row), () -> new TreeMap<>(ValueRule.ROW_ORDER), Collectors.toList()));
    }

    private static Map<List<Object>, Integer> counts(List<List<Object>> rows) {
        Map<List<Object>, Integer> counts = new TreeMap<>(ValueRule.ROW_ORDER);
        rows.forEach(row -> counts.merge(row, 1, Integer::sum));
        return counts;
    }

    private static List<List<Object>> project(List<Operand> columns, List<Map<String, Object>> rows) {
        return rows.stream().map(row -> values(columns, row)).toList();
    }

    private static List<Object> values(List<Operand> columns, Map<String, Object> row) {
        return columns.stream().map(column -> column.of(row)).toList();
    }

    private static List<Operand> operands(List<Field> fields) {
        return fields.stream().map(Field::operand).toList();
    }

    private static String select(List<Operand> columns, Source source) {
        return "SELECT " + list(columns, Operand::sql) + " FROM " + source.sql();
    }

    static <T> String list(List<T> items, Function<T, String> sql) {
        return items.stream().map(sql).collect(Collectors.joining(", "));
    }
}
