package org.rethinksql.conformance.generated;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.rethinksql.conformance.generated.Expressions.Typed;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.SqlMode;

/** Writes statements that have exactly one right outcome, mostly of the kinds that ReQL can take over. */
final class Statements {
    /**
     * @param ordered whether the order of the rows is part of the answer
     * @param changed the table that the statement writes, or null for a query
     */
    record Generated(String sql, boolean ordered, Table changed, SqlMode mode) {
        Generated(String sql, boolean ordered, Table changed) {
            this(sql, ordered, changed, SqlMode.NATIVE);
        }
    }

    private final Dice dice;
    private final List<Table> tables;
    private final Table table;
    private final Expressions own;

    private final boolean mysql;
    private final boolean writes;

    private Statements(Dice dice, List<Table> tables, boolean mysql, boolean writes) {
        this.mysql = mysql;
        this.writes = writes;
        this.dice = dice;
        this.tables = tables;
        this.table = dice.of(tables);
        this.own = scope(Map.of("t", table));
    }

    private Expressions scope(Map<String, Table> tablesByAlias) {
        return mysql ? new MySqlExpressions(dice, tablesByAlias, writes) : new Expressions(dice, tablesByAlias);
    }

    static Generated generate(Dice dice, List<Table> tables) {
        return generate(new Statements(dice, tables, false, false), dice.below(22));
    }

    /** A statement in MySQL's dialect. */
    static Generated generateForMySql(Dice dice, List<Table> tables) {
        int shape = dice.below(22);
        return generate(new Statements(dice, tables, true, shape == 17 || shape == 18 || shape == 21), shape);
    }

    private static Generated generate(Statements statements, int shape) {
        return switch (shape) {
            case 0, 1, 2, 3, 4 -> query(statements.selection(), false);
            case 5, 6 -> query(statements.page(), true);
            case 7, 8 -> query(statements.sortedKeys(), true);
            case 9, 10, 11 -> query(statements.grouping(statements.own, statements.from()), false);
            case 12, 13, 14 -> query(statements.join(), false);
            case 15 -> query(statements.setOperation(), false);
            case 16 -> query(statements.derived(), false);
            case 17, 18 -> new Generated(statements.update(), false, statements.table);
            case 19 -> query(statements.twoScans(), false);
            case 20 -> query(statements.fieldComparison(), true);
            default ->
                new Generated(
                        (statements.mysql ? "DELETE t FROM " : "DELETE FROM ") + statements.table.name() + " t"
                                + statements.whereToChange(),
                        false,
                        statements.table);
        };
    }

    private static Generated query(String sql, boolean ordered) {
        return new Generated(sql, ordered, null);
    }

    private String selection() {
        return (dice.oneIn(4) ? "SELECT DISTINCT " : "SELECT t.id, ") + values(own) + from();
    }

    private String page() {
        List<String> keys = dice.some(2, () -> own.value(1).sql() + direction());
        return "SELECT t.id, " + values(own) + from() + " ORDER BY "
                + (dice.oneIn(4) ? "" : String.join(", ", keys) + ", ") + "t.id" + direction() + limit();
    }

    /** Selects only the sort keys. Tied rows are then identical, so an index alone can give the order. */
    private String sortedKeys() {
        List<String> keys = table.indexes().isEmpty() || dice.oneIn(4)
                ? List.of(own.column().sql())
                : dice.of(table.indexes());
        String direction = direction();
        return (dice.oneIn(5) ? "SELECT DISTINCT " : "SELECT ") + String.join(", ", keys) + from() + " ORDER BY "
                + keys.stream()
                        .map(key -> key + (dice.oneIn(6) ? direction() : direction))
                        .collect(Collectors.joining(", "))
                + limit();
    }

    private String grouping(Expressions scope, String from) {
        String aggregates =
                String.join(", ", dice.some(3, () -> scope.aggregate().sql()));
        String having = "";
        if (dice.oneIn(4)) {
            Typed tested = scope.aggregate();
            having = " HAVING " + tested.sql() + scope.comparison() + scope.constant(tested.domain());
        }
        if (dice.oneIn(3)) {
            return "SELECT " + aggregates + from + having;
        }
        List<String> keys = dice.some(2, () -> scope.value(1).sql());
        return "SELECT " + String.join(", ", keys) + ", " + aggregates + from + " GROUP BY "
                + (keys.size() == 1 ? "1" : "1, 2") + having;
    }

    private String join() {
        Table other = dice.of(tables);
        Expressions both = scope(Map.of("t", table, "o", other));
        String kind = dice.of(
                " JOIN ",
                " JOIN ",
                " JOIN ",
                " LEFT JOIN ",
                " LEFT JOIN ",
                " RIGHT JOIN ",
                mysql ? " LEFT JOIN " : " FULL JOIN ");
        String from = " FROM " + table.name() + " t" + kind + other.name() + " o ON "
                + joinKey(scope(Map.of("o", other)), kind)
                + (dice.oneIn(3) ? " AND " + both.predicate(1) : "")
                + (dice.oneIn(2) ? " WHERE " + both.predicate(1) : "");
        return dice.oneIn(4) ? grouping(both, from) : "SELECT t.id, o.id, " + values(both) + from;
    }

    /** PostgreSQL cannot run a FULL JOIN on times of different types. */
    private String joinKey(Expressions other, String kind) {
        String key = link(other, " = ");
        boolean onTimes = Stream.of(".seen", ".born", ".stamp").anyMatch(key::contains);
        return onTimes && kind.contains("FULL") ? "t.seen = o.seen" : key;
    }

    private String setOperation() {
        Typed left = own.value(1);
        Table other = dice.of(tables);
        Expressions right = scope(Map.of("o", other));
        return "SELECT " + left.sql() + from() + dice.of(" UNION", " INTERSECT", " EXCEPT") + dice.of("", " ALL")
                + " SELECT " + right.value(left.domain(), 1) + " FROM " + other.name() + " o WHERE "
                + right.predicate(1);
    }

    /** Reads one table twice, by columns that have no index, so that the two scans can be shared. */
    private String twoScans() {
        List<String> unindexed = table.columns().keySet().stream()
                .filter(column -> !column.equals("id") && !table.indexes().contains(List.of(column)))
                .toList();
        String column = dice.of(unindexed);
        String scan = "SELECT t." + column + " FROM " + table.name() + " t";
        String filtered = scan + (dice.oneIn(2) ? " WHERE " + link(own, own.comparison()) : "");
        return dice.oneIn(2)
                ? filtered + dice.of(" UNION ALL ", " EXCEPT ALL ") + scan
                : "SELECT o." + dice.of(unindexed) + ", d." + column + " FROM " + table.name() + " o"
                        + dice.of(" JOIN (", " LEFT JOIN (") + filtered + ") d ON o." + column + own.comparison() + "d."
                        + column;
    }

    /** Compares two columns of one row, which the client does for a large table. */
    private String fieldComparison() {
        return "SELECT t.id, " + values(own) + " FROM " + table.name() + " t WHERE " + link(own, own.comparison())
                + (dice.oneIn(2) ? " AND " + own.predicate(0) : "") + " ORDER BY t.id" + direction() + limit();
    }

    private String derived() {
        String inner = "(SELECT *" + from() + (dice.oneIn(2) ? " ORDER BY t.id" + direction() + limit() : "") + ") t";
        String from = " FROM " + inner + " WHERE " + own.predicate(1);
        return dice.oneIn(3) ? grouping(own, from) : "SELECT t.id, " + values(own) + from;
    }

    private String update() {
        List<String> targets = table.columns().keySet().stream()
                .filter(column -> !column.equals("id"))
                .toList();
        String assignments = dice.some(2, () -> dice.of(targets)).stream()
                .distinct()
                .map(column -> column + " = " + newValue(column))
                .collect(Collectors.joining(", "));
        return "UPDATE " + table.name() + " t SET " + assignments + whereToChange();
    }

    private String newValue(String column) {
        Domain domain = table.columns().get(column);
        if (column.equals("k")) {
            return dice.of("t.k + 1", own.constant(domain));
        }
        return dice.oneIn(8) ? "NULL" : dice.oneIn(3) ? own.constant(domain) : own.value(domain, 1);
    }

    private String values(Expressions scope) {
        return String.join(", ", dice.some(3, () -> scope.selected()));
    }

    private String from() {
        return " FROM " + table.name() + " t" + where();
    }

    /** Never changes row 0 of an inferred table. It has every field, so without it a column could disappear. */
    private String whereToChange() {
        String where = where();
        if (table.declared()) {
            return where;
        }
        return where.isEmpty() ? " WHERE t.id <> 0" : where.replaceFirst(" WHERE ", " WHERE (") + ") AND t.id <> 0";
    }

    private String where() {
        return switch (dice.below(10)) {
            case 0 -> "";
            case 1 -> " WHERE " + subquery() + (dice.oneIn(3) ? dice.of(" AND ", " OR ") + own.predicate(1) : "");
            case 2, 3 -> " WHERE " + indexPrefix();
            default -> " WHERE " + own.predicate(dice.below(4));
        };
    }

    /** Fixes an index's leading columns and bounds its last. */
    private String indexPrefix() {
        List<String> index = table.indexes().isEmpty() || dice.oneIn(6) ? List.of("k", "id") : dice.of(table.indexes());
        List<String> conditions = new ArrayList<>();
        int length = 1 + dice.below(index.size());
        for (String column : index.subList(0, length)) {
            String value = dice.of(table.rows()).get(column);
            Domain domain = table.columns().get(column);
            conditions.add("t." + column + (conditions.size() == length - 1 ? own.comparison() : " = ")
                    + (value == null ? own.constant(domain) : domain.literal(value)));
        }
        return String.join(" AND ", conditions);
    }

    private String subquery() {
        // MySQL lets no subquery read the table that is changed.
        Table other = dice.of(writes ? Lists.filter(tables, each -> each != table) : tables);
        Expressions inner = scope(Map.of("o", other));
        String from = " FROM " + other.name() + " o WHERE " + inner.predicate(1);
        Typed selected = inner.column(own::hasColumnFor).orElseThrow();
        String outer = own.column(selected.domain()::comparesWith).orElseThrow().sql();
        return switch (dice.below(5)) {
            case 0, 1 -> dice.of("", "NOT ") + "EXISTS (SELECT 1" + from + " AND " + link(inner, " = ") + ")";
            case 2 -> outer + dice.of(" IN", " NOT IN") + " (SELECT " + selected.sql() + from + ")";
            case 3 -> outer + own.comparison() + dice.of("ANY", "ALL") + " (SELECT " + selected.sql() + from + ")";
            default ->
                "t.k" + own.comparison() + "(SELECT COUNT(*)" + from + " AND " + link(inner, own.comparison()) + ")";
        };
    }

    private String link(Expressions other, String comparison) {
        Typed right = other.column(own::hasColumnFor).orElseThrow();
        Optional<Typed> alike = dice.oneIn(4) ? Optional.empty() : own.column(right.domain()::equals);
        return alike.or(() -> own.column(right.domain()::comparesWith))
                        .orElseThrow()
                        .sql()
                + comparison
                + right.sql();
    }

    private String direction() {
        return dice.of("", " DESC") + (!mysql && dice.oneIn(4) ? dice.of(" NULLS FIRST", " NULLS LAST") : "");
    }

    private String limit() {
        return dice.oneIn(4) ? "" : " LIMIT " + dice.below(12) + (dice.oneIn(3) ? " OFFSET " + dice.below(6) : "");
    }
}
