package org.rethinksql.internal.catalog.infer;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.rethinksql.internal.schema.ColumnSchema;
import org.rethinksql.internal.schema.Constraint;
import org.rethinksql.internal.schema.Origin;
import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.value.SqlType;

/**
 * Turns the {@link Shape} of a table's documents into relational tables. Each field becomes a column, and a nested
 * field is named by its path joined with underscores. Each array also becomes a child table, whose key is the
 * document's key and the element's position at each level.
 *
 * <p>Generated names can clash with real ones. A real field or table keeps its name, and the generated one gets a
 * suffix such as {@code _2}. So a generated name can change when a new field is seen.
 */
final class Flattening {

    private static final String EMPTY_KEY = "_";

    private record Field(List<String> path, Shape shape) {
        boolean hasRealName() {
            return path.size() == 1 && !path.get(0).isEmpty();
        }

        String label() {
            String joined = path.isEmpty() ? Inference.ELEMENT : String.join("_", path);
            return joined.isEmpty() ? EMPTY_KEY : joined;
        }
    }

    private final TableName root;
    private final String keyField;
    private final UniqueNames tableNames;
    private final List<TableSchema> tables = new ArrayList<>();

    Flattening(TableName root, String keyField, Collection<String> takenNames) {
        this.root = root;
        this.keyField = keyField;
        this.tableNames = new UniqueNames(takenNames);
    }

    List<TableSchema> tables(Shape document) {
        List<Field> fields = new ArrayList<>();
        addFields(document, List.of(), fields);
        Map<Field, String> names = names(fields, realNames(fields));
        List<ColumnSchema> columns = new ArrayList<>();
        List<Field> others = new ArrayList<>();
        for (Field field : fields) {
            String name = Objects.requireNonNull(names.get(field));
            if (field.path().equals(List.of(keyField))) {
                columns.add(0, required(name, field.shape().type(), field.path()));
            } else {
                columns.add(ColumnSchema.of(name, field.shape().type(), field.path()));
                others.add(field);
            }
        }
        List<String> key = List.of(columns.get(0).name());
        TableSchema table =
                new TableSchema(root, new Origin.Inferred(), columns, keyField, key, List.of(), List.of(), 0, null);
        tables.add(table);
        addChildren(table, List.of(), others);
        return tables;
    }

    private static void addFields(Shape shape, List<String> path, List<Field> fields) {
        new TreeMap<>(shape.fields).forEach((name, nested) -> {
            List<String> longer = append(path, name);
            fields.add(new Field(longer, nested));
            addFields(nested, longer, fields);
        });
    }

    private void addChildren(TableSchema parent, List<Field> levels, List<Field> fields) {
        for (Field field : fields) {
            Shape elements = field.shape().elements;
            if (elements != null) {
                addChild(parent, append(levels, field), elements);
            }
        }
    }

    private void addChild(TableSchema parent, List<Field> levels, Shape elements) {
        List<Field> fields = new ArrayList<>();
        if (!elements.isRecord()) {
            fields.add(new Field(List.of(), elements));
        }
        addFields(elements, List.of(), fields);

        UniqueNames taken = realNames(fields);
        List<ColumnSchema> columns = new ArrayList<>();
        SqlType keyType = parent.columns().get(0).type();
        columns.add(required(taken.claim(root.name() + "_" + keyField), keyType, List.of(keyField)));
        for (Field level : levels) {
            columns.add(required(taken.claim(level.label() + "_index"), SqlType.INTEGER, List.of()));
        }
        List<String> key = columns.stream().map(ColumnSchema::name).toList();
        Map<Field, String> names = names(fields, taken);
        for (Field field : fields) {
            String name = Objects.requireNonNull(names.get(field));
            columns.add(ColumnSchema.of(name, field.shape().type(), field.path()));
        }

        String name = tableNames.claim(
                parent.name().name() + "_" + levels.get(levels.size() - 1).label());
        Constraint toParent = Relations.reference(name, key.subList(0, levels.size()), parent);
        TableSchema child = new TableSchema(
                new TableName(root.database(), name),
                new Origin.Child(root, levels.stream().map(Field::path).toList()),
                columns,
                keyField,
                key,
                List.of(),
                List.of(toParent),
                0,
                null);
        tables.add(child);
        addChildren(child, levels, fields);
    }

    private static UniqueNames realNames(List<Field> fields) {
        return new UniqueNames(
                fields.stream().filter(Field::hasRealName).map(Field::label).toList());
    }

    /** Names the columns. When two generated names clash, the one with the shorter path keeps its name. */
    private static Map<Field, String> names(List<Field> fields, UniqueNames taken) {
        Map<Field, String> names = new HashMap<>();
        fields.stream()
                .sorted(Comparator.comparingInt(field -> field.path().size()))
                .forEachOrdered(
                        field -> names.put(field, field.hasRealName() ? field.label() : taken.claim(field.label())));
        return names;
    }

    private static ColumnSchema required(String name, SqlType type, List<String> path) {
        return new ColumnSchema(name, type, path, false, null, null, null);
    }

    private static <T> List<T> append(List<T> items, T item) {
        return Stream.concat(items.stream(), Stream.of(item)).toList();
    }
}
