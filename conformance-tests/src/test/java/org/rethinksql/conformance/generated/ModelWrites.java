package org.rethinksql.conformance.generated;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.rethinksql.conformance.generated.ModelStatement.Change;
import org.rethinksql.conformance.generated.Source.Field;
import org.rethinksql.conformance.generated.Source.Operand;

/** Makes one write to generated documents, with the documents that the model leaves. */
final class ModelWrites {
    /** Larger writes would spend the run on changing and restoring documents. */
    private static final int MOST_ROWS = 150;

    private static final int NEW_KEYS = 10_000;

    private final Dice dice;
    private final List<Documents> collections;
    private final ModelExpressions expressions;
    private final Documents target;
    private final String alias;

    ModelWrites(Dice dice, List<Documents> collections) {
        this.dice = dice;
        this.collections = collections;
        this.expressions = new ModelExpressions(dice, collections);
        this.target = dice.oneIn(4) ? dice.of(collections) : collections.get(0);
        this.alias = expressions.alias();
    }

    ModelStatement generate() {
        return switch (dice.below(8)) {
            case 0, 1 -> delete();
            case 2 -> insertValues();
            case 3 -> insertQuery();
            default -> update();
        };
    }

    private Operand condition(Source table, Documents documents) {
        Operand condition = dice.oneIn(2)
                ? expressions.simpleCondition(table, dice.below(ModelExpressions.SIMPLE_FORMS))
                : expressions.condition(table);
        if (documents.all().size() <= MOST_ROWS) {
            return condition;
        }
        Field n = Source.column(documents, alias, "n");
        int from = documents.all().size() / 4 + dice.below(documents.all().size() / 2);
        Operand range = new Operand(
                n.sql() + " BETWEEN " + from + " AND " + (from + MOST_ROWS),
                row -> (Double) n.of(row) >= from && (Double) n.of(row) <= from + MOST_ROWS);
        return table.where(condition).rows().size() <= MOST_ROWS
                ? condition
                : ModelExpressions.both(condition, "AND", range);
    }

    private ModelStatement delete() {
        Source table = Source.table(dice, target, alias);
        Operand condition = condition(table, target);
        List<Map<String, Object>> kept = target.all().stream()
                .filter(document -> !condition.holds(Map.of(alias, document)))
                .toList();
        return expressions.statement(
                "DELETE FROM " + table.sql() + " WHERE " + condition.sql(),
                new Change(target, target.all().size() - kept.size(), kept));
    }

    private ModelStatement update() {
        Source table = Source.table(dice, target, alias);
        Operand condition = condition(table, target);
        Source matched = table.where(condition);
        Map<String, Operand> assignments = new LinkedHashMap<>();
        for (String name : dice.some(2, () -> dice.of("a", "a", "b", "c", "d", "o.p"))) {
            assignments.computeIfAbsent(name, unused -> assigned(name, matched));
        }
        List<Map<String, Object>> after = new ArrayList<>();
        for (Map<String, Object> document : target.all()) {
            after.add(condition.holds(Map.of(alias, document)) ? updated(document, assignments) : document);
        }
        String set = ModelQueries.list(
                List.copyOf(assignments.keySet()),
                name -> name + " = " + assignments.get(name).sql());
        return expressions.statement(
                "UPDATE " + table.sql() + " SET " + set + " WHERE " + condition.sql(),
                new Change(target, matched.rows().size(), after));
    }

    private Map<String, Object> updated(Map<String, Object> document, Map<String, Operand> assignments) {
        Map<String, Object> result = document;
        for (Map.Entry<String, Operand> assignment : assignments.entrySet()) {
            Object value = assignment.getValue().of(Map.of(alias, document));
            if (assignment.getKey().equals("o.p")) {
                Object parent = document.get("o");
                if (parent != null && !Documents.isObject(parent)) {
                    expressions.leaveOpen();
                }
                // Writing NULL to a nested field that is missing leaves it missing.
                if (value != null || (parent instanceof Map<?, ?> fields && fields.containsKey("p"))) {
                    result = Documents.with(result, "o", Documents.with(parent, "p", value));
                }
            } else {
                result = Documents.with(result, assignment.getKey(), value);
            }
        }
        return result;
    }

    private Operand assigned(String name, Source matched) {
        Field field = matched.named(name);
        return switch (dice.below(8)) {
            case 0, 1, 2 -> constant(field, !matched.rows().isEmpty());
            case 3 -> expressions.arithmetic(matched);
            case 4 -> {
                Operand other = dice.oneIn(2)
                        ? expressions.beside(field)
                        : expressions.field(matched).operand();
                yield new Operand(
                        "coalesce(" + field.sql() + ", " + other.sql() + ")",
                        row -> field.of(row) == null ? other.of(row) : field.of(row));
            }
            default -> expressions.field(matched).operand();
        };
    }

    private Operand constant(Field field, boolean reached) {
        Object constant = dice.oneIn(10) ? null : expressions.constantFor(field);
        Object stored = ValueRule.written(constant, field.usual());
        if (stored == null && constant != null) {
            expressions.fault(constant, reached);
        }
        return new Operand(expressions.constant(constant), row -> stored);
    }

    private ModelStatement insertValues() {
        List<String> names = columns();
        List<Map<String, Object>> after = new ArrayList<>(target.all());
        List<String> rows = new ArrayList<>();
        for (int left = 1 + dice.below(2); left > 0; left--) {
            List<Operand> values = names.stream()
                    .map(name -> constant(Source.column(target, alias, name), true))
                    .toList();
            rows.add("(" + (NEW_KEYS + left) + ", " + ModelQueries.list(values, Operand::sql) + ")");
            after.add(inserted(NEW_KEYS + left, names, values, Map.of()));
        }
        return expressions.statement(
                insertInto(names) + "VALUES " + String.join(", ", rows), new Change(target, rows.size(), after));
    }

    private ModelStatement insertQuery() {
        Documents documents = dice.of(collections);
        Source table = Source.table(dice, documents, alias);
        Source from = table.where(condition(table, documents));
        Field n = Source.column(documents, alias, "n");
        List<String> names = columns();
        List<Operand> values = Stream.generate(() -> expressions.field(from).operand())
                .limit(names.size())
                .toList();
        List<Map<String, Object>> after = new ArrayList<>(target.all());
        from.rows().forEach(row -> after.add(inserted((Double) n.of(row) + NEW_KEYS, names, values, row)));
        return expressions.statement(
                "%sSELECT %s + %d, %s FROM %s"
                        .formatted(
                                insertInto(names),
                                n.sql(),
                                NEW_KEYS,
                                ModelQueries.list(values, Operand::sql),
                                from.sql()),
                new Change(target, from.rows().size(), after));
    }

    private List<String> columns() {
        return dice.some(2, () -> dice.of(Documents.PLAIN_FIELDS)).stream()
                .distinct()
                .toList();
    }

    private String insertInto(List<String> names) {
        return "INSERT INTO " + target.table() + " (id, " + String.join(", ", names) + ") ";
    }

    private static Map<String, Object> inserted(
            double key, List<String> names, List<Operand> values, Map<String, Object> row) {
        Map<String, Object> document = Map.of("id", key);
        for (int i = 0; i < names.size(); i++) {
            document = Documents.with(document, names.get(i), values.get(i).of(row));
        }
        return document;
    }
}
