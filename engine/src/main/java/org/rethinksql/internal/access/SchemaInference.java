package org.rethinksql.internal.access;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.catalog.Fields;
import org.rethinksql.internal.catalog.infer.Inference;
import org.rethinksql.internal.catalog.infer.Relations;
import org.rethinksql.internal.catalog.infer.UniqueNames;
import org.rethinksql.internal.schema.Constraint;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.wire.DatumReader;

/**
 * Infers a table's columns and child tables from the documents that a tool gives it. Given every document, it finds
 * what a connection with {@code sampleSize=0} shows. One thread may use it at a time.
 */
public final class SchemaInference {
    private final Inference inference;

    public SchemaInference(TableInfo table) {
        inference = new Inference(table.name(), table.keyField());
    }

    /** A decoder for {@link #add}. It reads each top-level string as "", because inference needs only the type. */
    public static Map<?, ?> readTypesOnly(JsonParser parser) throws IOException {
        Map<String, @Nullable Object> fields = new LinkedHashMap<>();
        for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
            fields.put(name, parser.nextToken() == JsonToken.VALUE_STRING ? "" : DatumReader.read(parser));
        }
        return fields;
    }

    /** Takes a document into account, and tells whether the tables may have changed. */
    public boolean add(Map<?, ?> document) {
        return inference.add(document);
    }

    /** Whether the documents have more top-level fields than a table can have columns. */
    public boolean hasTooManyFields() {
        return inference.missesFields();
    }

    /** The table and then its child tables, which get none of {@code takenNames}. */
    public List<TableSchema> tables(Collection<String> takenNames) {
        return inference.tables(takenNames);
    }

    /** The paths at which only null was seen. A null in a path stands for the elements of an array. */
    public Set<List<?>> nullOnlyPaths() {
        return Fields.objectsOf(inference.toDatum()).stream()
                .filter(place -> place.list("types").isEmpty())
                .map(place -> place.list("path"))
                .collect(Collectors.toSet());
    }

    /** The foreign keys that a table's column names suggest, the likeliest first. The rows may not bear them out. */
    public static List<Constraint.ForeignKey> suggestForeignKeys(TableSchema table, List<TableSchema> parents) {
        return Relations.suggest(table, parents);
    }

    /** The name for one more column: {@code wanted}, with a number added if the table has that name in any case. */
    public static String unusedName(String wanted, Collection<String> takenNames) {
        return new UniqueNames(takenNames).claim(wanted);
    }
}
