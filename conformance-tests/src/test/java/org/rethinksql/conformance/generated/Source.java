package org.rethinksql.conformance.generated;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.rethinksql.conformance.generated.ValueRule.Type;

/**
 * A FROM clause over generated documents, and the rows that the model gives it. A row maps each alias to its document.
 *
 * @param keys the columns that together tell the rows apart
 */
record Source(String sql, List<Map<String, Object>> rows, List<Field> keys, List<Field> fields) {
    /** An expression in SQL, and its value in the model. */
    record Operand(String sql, Function<Map<String, Object>, Object> value) {
        Object of(Map<String, Object> row) {
            return value.apply(row);
        }

        boolean holds(Map<String, Object> row) {
            return Boolean.TRUE.equals(of(row));
        }
    }

    /** A field, a nested field or an element, with its values in the whole collection. */
    record Field(Operand operand, Documents documents, Function<Object, List<?>> inDocument) {
        String sql() {
            return operand.sql();
        }

        Object of(Map<String, Object> row) {
            return operand.of(row);
        }

        /** A subscript and UNNEST have no usual type, so a literal beside them is text. */
        Type usual() {
            return sql().matches(".*(]|e\\.v)") ? Type.TEXT : documents.usualType(inDocument);
        }

        List<Object> stored() {
            return documents.all().stream()
                    .<Object>flatMap(document -> inDocument.apply(document).stream())
                    .filter(value -> value != null)
                    .toList();
        }
    }

    static Source table(Dice dice, Documents documents, String alias) {
        Field id = column(documents, alias, "id");
        List<Field> fields = new ArrayList<>(List.of(id, column(documents, alias, "tags")));
        for (String name : List.of("a", "a", "a", "b", "b", "c", "c", "d", "d")) {
            fields.add(column(documents, alias, name));
        }
        for (String name : List.of("p", "p", "q")) {
            fields.add(field(
                    documents,
                    alias,
                    dice.of("o.", "o_") + name,
                    document -> Documents.field(Documents.field(document, "o"), name)));
        }
        for (int place : List.of(1, 2)) {
            String array = dice.of("tags", "tags", "tags", "a");
            fields.add(field(documents, alias, array + "[" + place + "]", document -> {
                List<?> elements = Documents.elements(ValueRule.asJson(Documents.field(document, array)));
                return elements.size() < place ? null : elements.get(place - 1);
            }));
        }
        List<Map<String, Object>> rows = documents.all().stream()
                .map(document -> Map.<String, Object>of(alias, document))
                .toList();
        return new Source(documents.table() + " " + alias, rows, List.of(id), fields);
    }

    static Field column(Documents documents, String alias, String name) {
        return field(documents, alias, name, document -> Documents.field(document, name));
    }

    private static Field field(Documents documents, String alias, String sql, UnaryOperator<Object> path) {
        return new Field(
                new Operand(alias + "." + sql, row -> path.apply(row.get(alias))),
                documents,
                document -> Collections.singletonList(path.apply(document)));
    }

    /** The elements of {@code tags} or {@code items}, as a child table. */
    static Source child(Documents documents, String array, String alias) {
        String name = array.equals("tags") ? "value" : "k";
        return elements(
                documents,
                array,
                alias,
                "%s_%s %s".formatted(documents.table(), array, alias),
                List.of(alias + "." + documents.table() + "_id", alias + "." + array + "_index", alias + "." + name),
                element -> name.equals("k") ? Documents.field(element, name) : element);
    }

    static Source unnest(Documents documents, String array, String alias) {
        return elements(
                documents,
                array,
                alias,
                "%1$s %2$s CROSS JOIN UNNEST(%2$s.%3$s) WITH ORDINALITY AS %2$se (v, place)"
                        .formatted(documents.table(), alias, array),
                List.of(alias + ".id", alias + "e.place - 1", alias + "e.v"),
                element -> element);
    }

    /** {@code columns} has the SQL for the document's key, the position from 0, and the value. */
    private static Source elements(
            Documents documents,
            String array,
            String alias,
            String sql,
            List<String> columns,
            UnaryOperator<Object> ofElement) {
        Function<Object, List<?>> values = document -> Documents.elements(Documents.field(document, array)).stream()
                .map(ofElement)
                .toList();
        List<Map<String, Object>> rows = new ArrayList<>();
        for (Map<String, Object> document : documents.all()) {
            List<?> elements = values.apply(document);
            for (int i = 0; i < elements.size(); i++) {
                rows.add(Map.of(
                        alias, Documents.with(Map.of("0", document.get("id"), "1", (double) i), "2", elements.get(i))));
            }
        }
        List<Field> fields = Stream.of(0, 1, 2)
                .map(i -> new Field(
                        new Operand(columns.get(i), row -> Documents.field(row.get(alias), i.toString())),
                        documents,
                        values))
                .toList();
        return new Source(sql, rows, fields.subList(0, 2), fields.subList(2, 3));
    }

    /** {@code kind} is INNER, LEFT or FULL. */
    Source join(String kind, Source right, Field leftField, Field rightField) {
        List<Map<String, Object>> joined = new ArrayList<>();
        boolean[] rightMatched = new boolean[right.rows.size()];
        for (Map<String, Object> row : rows) {
            int before = joined.size();
            for (int i = 0; i < rightMatched.length; i++) {
                Map<String, Object> other = right.rows.get(i);
                if (Boolean.TRUE.equals(ValueRule.compare(leftField.of(row), "=", rightField.of(other)))) {
                    Map<String, Object> both = new HashMap<>(row);
                    both.putAll(other);
                    joined.add(both);
                    rightMatched[i] = true;
                }
            }
            if (joined.size() == before && !kind.equals("INNER")) {
                joined.add(row);
            }
        }
        for (int i = 0; i < rightMatched.length; i++) {
            if (!rightMatched[i] && kind.equals("FULL")) {
                joined.add(right.rows.get(i));
            }
        }
        return new Source(
                "%s %s JOIN %s ON %s = %s".formatted(sql, kind, right.sql, leftField.sql(), rightField.sql()),
                joined,
                Stream.concat(keys.stream(), right.keys.stream()).toList(),
                Stream.concat(fields.stream(), right.fields.stream()).toList());
    }

    /** A table's field, named as in {@code a} or {@code o.p}. */
    Field named(String name) {
        return fields.stream()
                .filter(field -> field.sql().replace('_', '.').endsWith("." + name))
                .findFirst()
                .orElseThrow();
    }

    /** The same table, of which generated expressions use only these fields. */
    Source only(String... names) {
        return new Source(sql, rows, keys, Stream.of(names).map(this::named).toList());
    }

    Source where(Operand condition) {
        return new Source(
                sql + " WHERE " + condition.sql(),
                rows.stream().filter(condition::holds).toList(),
                keys,
                fields);
    }
}
