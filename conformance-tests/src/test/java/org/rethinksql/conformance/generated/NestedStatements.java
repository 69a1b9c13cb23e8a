package org.rethinksql.conformance.generated;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.rethinksql.conformance.generated.Statements.Generated;
import org.rethinksql.internal.value.SqlMode;

/** Writes statements over arrays and JSON, with set-returning functions and rows as values. None can fail. */
final class NestedStatements {
    /** What a statement exercises, as its text shows. */
    enum Feature {
        ARRAYS("t\\.(nums|tags)"),
        JSON("t\\.(o|list|doc)\\b"),
        SETS("unnest|_each|_elements|_keys|generate_|jsonb_path_query\\("),
        ROWS("ROW\\(");

        private final Pattern sign;

        Feature(String sign) {
            this.sign = Pattern.compile(sign);
        }

        boolean isIn(String sql) {
            return sign.matcher(sql).find();
        }
    }

    private static final List<String> KEYS = List.of("'a'", "'b'", "'tags'", "'o'", "'none'");
    private static final List<String> PATHS = List.of("'{a}'", "'{o,a}'", "'{tags,0}'", "'{0}'", "'{-1,a}'", "'{}'");
    private static final List<String> JSON_PATHS =
            List.of("'$.a'", "'$.*'", "'$[*] ? (@ > 1)'", "'$.**.a'", "'$.tags[last]'", "'$[*].type()'");

    private final Dice dice;
    private final Table table;

    /** Only some syntax means in native mode what it means in PostgreSQL. */
    private final boolean nativeMode;

    private NestedStatements(Dice dice, Table table, boolean nativeMode) {
        this.dice = dice;
        this.table = table;
        this.nativeMode = nativeMode;
    }

    static Table table(String name, boolean declared, Dice dice) {
        Map<String, Domain> columns = new LinkedHashMap<>();
        columns.put("id", declared ? Domain.INTEGER : Domain.WHOLE);
        columns.put("o", Domain.JSON_OBJECT);
        columns.put("list", Domain.JSON_ARRAY);
        if (declared) {
            columns.put("doc", Domain.JSON_VALUE);
            columns.put("nums", Domain.INTEGERS);
            columns.put("tags", Domain.TEXTS);
        }
        return new Table(
                name, declared, columns, declared ? ", PRIMARY KEY (id)" : "", List.of(), Table.rows(columns, dice));
    }

    static Generated generate(Dice dice, List<Table> tables) {
        boolean nativeMode = dice.oneIn(4);
        NestedStatements statements = new NestedStatements(dice, dice.of(tables), nativeMode);
        Table table = statements.table;
        String from = " FROM " + table.name() + " t";
        String where = " WHERE " + statements.predicate(dice.below(3));
        if (nativeMode) {
            return new Generated("SELECT t.id" + from + where, false, null);
        } else if (dice.oneIn(8)) {
            // Row 0 has every field, so without it a column of an inferred table could disappear.
            String change =
                    dice.oneIn(4) ? "DELETE" + from : "UPDATE " + table.name() + " t SET " + statements.assignment();
            return new Generated(change + where + " AND t.id <> 0", false, table, SqlMode.POSTGRESQL);
        }
        String sql = switch (dice.below(8)) {
            case 0, 1 -> "SELECT t.id" + from + where;
            case 2, 3 -> "SELECT t.id, " + String.join(", ", dice.some(3, statements::value)) + from + where;
            case 4 -> "SELECT t.id, " + String.join(", ", dice.some(2, statements::set)) + from + where;
            case 5 ->
                "SELECT t.id, s.*" + from
                        + dice.of(" CROSS JOIN %s", " LEFT JOIN %s ON TRUE")
                                .formatted(statements.set() + dice.of(" s", " WITH ORDINALITY s"))
                        + where;
            case 6 ->
                "SELECT " + dice.of(statements.json(1), statements.set(), statements.row()) + ", count(*)" + from
                        + where + " GROUP BY 1";
            default -> "SELECT " + statements.aggregate() + from + where;
        };
        return new Generated(sql, false, null, SqlMode.POSTGRESQL);
    }

    private String constant(Domain domain) {
        return domain.literal(dice.of(domain.values));
    }

    private String jsonConstant() {
        return constant(dice.of(List.of(Domain.JSON_OBJECT, Domain.JSON_ARRAY, Domain.JSON_VALUE))) + "::jsonb";
    }

    private String json(int depth) {
        if (depth == 0 || dice.oneIn(2)) {
            return dice.of("t.o", "t.list", table.declared() ? "t.doc" : "t.o");
        }
        String inner = json(depth - 1);
        return switch (dice.below(nativeMode ? 4 : 9)) {
            case 0, 1 -> "(" + inner + " -> " + dice.of(KEYS) + ")";
            case 2 ->
                "(" + inner
                        + dice.of(
                                nativeMode ? " -> 1" : " -> 0",
                                nativeMode ? " -> -2" : " -> -1",
                                " #> " + dice.of(PATHS))
                        + ")";
            case 3 -> "(" + inner + " || " + jsonConstant() + ")";
            case 4 -> "(" + inner + ")[" + dice.of(dice.of(KEYS), "0", "-1", "'1'") + "]";
            case 5 -> dice.of("(t.o - " + dice.of(KEYS) + ")", "(t.list - 0)", "jsonb_strip_nulls(" + inner + ")");
            case 6 -> "jsonb_set(t.o, '{a}', " + inner + ")";
            case 7 -> "jsonb_path_query_array(" + inner + ", " + dice.of(JSON_PATHS) + ")";
            default -> dice.of("jsonb_build_array(t.id, ", "jsonb_build_object('k', ") + inner + ")";
        };
    }

    /** An array of {@code INTEGERS} or {@code TEXTS}. */
    private String array(Domain domain) {
        if (!table.declared()) {
            return domain == Domain.TEXTS
                    ? "ARRAY(SELECT jsonb_array_elements_text(t.list))"
                    : "ARRAY[jsonb_array_length(t.list), 1]";
        }
        String column = domain == Domain.TEXTS ? "t.tags" : "t.nums";
        String flat = "ARRAY(SELECT unnest(" + column + "))";
        return dice.oneIn(3)
                ? dice.of(
                        column + dice.of("[1:2]", "[2:]", "[:1]"),
                        "(" + flat + " || " + element(domain) + ")",
                        "array_remove(" + flat + ", " + element(domain) + ")",
                        "array_replace(" + column + ", " + element(domain) + ", NULL)")
                : column;
    }

    private Domain arrayDomain() {
        return dice.oneIn(2) ? Domain.TEXTS : Domain.INTEGERS;
    }

    private String element(Domain array) {
        return array == Domain.TEXTS
                ? dice.of("'a'", "'b c'", "''", "NULL") + "::text"
                : dice.of("1", "2", "3", "NULL::int");
    }

    private String predicate(int depth) {
        return switch (depth == 0 ? 3 : dice.below(5)) {
            case 0 -> "(" + predicate(depth - 1) + dice.of(" AND ", " OR ") + predicate(depth - 1) + ")";
            case 1 -> "NOT (" + predicate(depth - 1) + ")";
            case 2 ->
                "(" + predicate(depth - 1) + dice.of(" OR t.id < 5", " AND t.id > 2", " IS NOT TRUE", " IS NULL") + ")";
            default -> "(" + (dice.oneIn(table.declared() ? 2 : 6) ? arrayTest(arrayDomain()) : jsonTest()) + ")";
        };
    }

    private String jsonTest() {
        String json = json(2);
        return switch (dice.below(7)) {
            case 0, 1, 2 -> json + dice.of(" @> ", " @> ", " <@ ") + jsonConstant();
            case 3 -> jsonConstant() + dice.of(" @> ", " <@ ", " = ") + json;
            case 4 -> "jsonb_exists(" + json + ", " + dice.of(KEYS) + ")";
            case 5 ->
                dice.of("jsonb_exists_any(", "jsonb_exists_all(") + json + ", ARRAY" + dice.some(2, () -> dice.of(KEYS))
                        + ")";
            default ->
                dice.of(
                        json + " ->> " + dice.of(KEYS) + " = " + dice.of("'1'", "'a'"),
                        "jsonb_path_exists(" + json + ", " + dice.of(JSON_PATHS) + ")");
        };
    }

    private String arrayTest(Domain domain) {
        return switch (dice.below(4)) {
            case 0, 1 -> array(domain) + dice.of(" @> ", " <@ ", " && ", " = ") + constant(domain);
            case 2 -> element(domain) + dice.of(" = ANY(", " <> ALL(", " <> ANY(", " = ALL(") + array(domain) + ")";
            default -> "cardinality(" + array(domain) + ") > " + dice.below(3);
        };
    }

    private String value() {
        Domain domain = arrayDomain();
        return switch (dice.below(8)) {
            case 0, 1 -> json(2);
            case 2 ->
                dice.of(
                        json(1) + " ->> " + dice.of(KEYS),
                        json(1) + " #>> " + dice.of(PATHS),
                        "jsonb_typeof(" + json(1) + ")");
            case 3 -> array(domain);
            case 4 -> "(" + array(domain) + ")" + dice.of("[1]", "[2]", "[0]", "[2][1]");
            case 5 ->
                dice.of("array_dims(%s)", "array_to_string(%s, ',', '*')", "to_jsonb(%s)", "array_length(%s, 1)")
                        .formatted(array(domain));
            case 6 -> dice.of(row(), "row_to_json(" + row() + ")", "(" + row() + ").f2");
            default -> predicate(1);
        };
    }

    private String row() {
        return "ROW(" + json(1) + ", " + array(arrayDomain()) + ")";
    }

    private String set() {
        return switch (dice.below(5)) {
            case 0, 1 -> "unnest(" + array(arrayDomain()) + ")";
            case 2 -> dice.of("jsonb_each", "jsonb_each_text", "jsonb_object_keys") + "(t.o)";
            case 3 -> dice.of("jsonb_array_elements", "jsonb_array_elements_text") + "(t.list)";
            default ->
                dice.of(
                        "jsonb_path_query(" + json(1) + ", " + dice.of(JSON_PATHS) + ")",
                        "generate_subscripts(" + array(arrayDomain()) + ", 1)",
                        "generate_series(1, jsonb_array_length(t.list))");
        };
    }

    private String aggregate() {
        return dice.of(
                dice.of("jsonb_agg(", "json_agg(") + dice.of(json(1), row()) + " ORDER BY t.id)",
                // An array of inferred values is JSON, whatever they are.
                "array_agg(" + (table.declared() && dice.oneIn(2) ? json(1) : row()) + " ORDER BY t.id)",
                "jsonb_object_agg(t.id, " + json(1) + ")",
                "count(DISTINCT " + dice.of(json(1), row(), array(arrayDomain())) + ")");
    }

    /** An inferred field cannot hold a bare null or a number beyond a double, so only objects and arrays go there. */
    private String assignment() {
        String part = constant(dice.oneIn(2) ? Domain.JSON_OBJECT : Domain.JSON_ARRAY);
        return switch (dice.below(table.declared() ? 5 : 3)) {
            case 0 -> "o[" + dice.of(dice.of(KEYS), "'new'][2", "'new']['a'") + "] = " + part;
            case 1 -> "list[" + dice.of("0", "1", "6") + "] = " + dice.of(part, "NULL", "t.o");
            case 2 -> "o = t.o || " + constant(Domain.JSON_OBJECT) + "::jsonb";
            case 3 -> "doc = " + json(2);
            default -> "tags[1" + dice.of("] = " + element(Domain.TEXTS), ":2] = '{x,y}'") + ", tags[5] = 'z'";
        };
    }
}
