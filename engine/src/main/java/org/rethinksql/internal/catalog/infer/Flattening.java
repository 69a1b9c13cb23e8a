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

/** Names the columns and child tables of one table's shapes. Real names win; generated ones give way. */
final class Flattening {
    private static final String ELEMENT = "value";
    private static final String EMPTY_KEY = "_";

    private record Place(List<String> path, Shape shape) {
        boolean hasRealName() {
            return path.size() == 1 && !path.get(0).isEmpty();
        }

        String label() {
            String joined = path.isEmpty() ? ELEMENT : String.join("_", path);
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
        List<Place> places = new ArrayList<>();
        addFields(document, List.of(), places);
        Map<Place, String> names = names(places, realNames(places));
        List<ColumnSchema> columns = new ArrayList<>();
        List<Place> others = new ArrayList<>();
        for (Place place : places) {
            String name = Objects.requireNonNull(names.get(place));
            if (place.path().equals(List.of(keyField))) {
                columns.add(0, required(name, place.shape().type(), place.path()));
            } else {
                columns.add(ColumnSchema.of(name, place.shape().type(), place.path()));
                others.add(place);
            }
        }
        List<String> key = List.of(columns.get(0).name());
        TableSchema table =
                new TableSchema(root, new Origin.Inferred(), columns, keyField, key, List.of(), List.of(), 0, null);
        tables.add(table);
        addChildren(table, List.of(), others);
        return tables;
    }

    private static void addFields(Shape shape, List<String> path, List<Place> places) {
        new TreeMap<>(shape.fields).forEach((name, field) -> {
            List<String> longer = append(path, name);
            places.add(new Place(longer, field));
            addFields(field, longer, places);
        });
    }

    private void addChildren(TableSchema parent, List<Place> levels, List<Place> places) {
        for (Place place : places) {
            Shape elements = place.shape().elements;
            if (elements != null) {
                addChild(parent, append(levels, place), elements);
            }
        }
    }

    private void addChild(TableSchema parent, List<Place> levels, Shape elements) {
        List<Place> places = new ArrayList<>();
        if (!elements.isRecord()) {
            places.add(new Place(List.of(), elements));
        }
        addFields(elements, List.of(), places);

        UniqueNames taken = realNames(places);
        List<ColumnSchema> columns = new ArrayList<>();
        SqlType keyType = parent.columns().get(0).type();
        columns.add(required(taken.claim(root.name() + "_" + keyField), keyType, List.of(keyField)));
        for (Place level : levels) {
            columns.add(required(taken.claim(level.label() + "_index"), SqlType.INTEGER, List.of()));
        }
        List<String> key = columns.stream().map(ColumnSchema::name).toList();
        Map<Place, String> names = names(places, taken);
        for (Place place : places) {
            String name = Objects.requireNonNull(names.get(place));
            columns.add(ColumnSchema.of(name, place.shape().type(), place.path()));
        }

        String name = tableNames.claim(
                parent.name().name() + "_" + levels.get(levels.size() - 1).label());
        Constraint toParent = Relations.reference(name, key.subList(0, levels.size()), parent);
        TableSchema child = new TableSchema(
                new TableName(root.database(), name),
                new Origin.Child(root, levels.stream().map(Place::path).toList()),
                columns,
                keyField,
                key,
                List.of(),
                List.of(toParent),
                0,
                null);
        tables.add(child);
        addChildren(child, levels, places);
    }

    private static UniqueNames realNames(List<Place> places) {
        return new UniqueNames(
                places.stream().filter(Place::hasRealName).map(Place::label).toList());
    }

    /** Shorter paths choose first. */
    private static Map<Place, String> names(List<Place> places, UniqueNames taken) {
        Map<Place, String> names = new HashMap<>();
        places.stream()
                .sorted(Comparator.comparingInt(place -> place.path().size()))
                .forEachOrdered(
                        place -> names.put(place, place.hasRealName() ? place.label() : taken.claim(place.label())));
        return names;
    }

    private static ColumnSchema required(String name, SqlType type, List<String> path) {
        return new ColumnSchema(name, type, path, false, null, null, null);
    }

    private static <T> List<T> append(List<T> items, T item) {
        return Stream.concat(items.stream(), Stream.of(item)).toList();
    }
}
