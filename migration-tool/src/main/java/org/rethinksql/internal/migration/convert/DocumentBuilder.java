package org.rethinksql.internal.migration.convert;

import java.time.LocalDate;
import java.time.temporal.Temporal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.migration.model.Column;
import org.rethinksql.internal.migration.model.Mapping;
import org.rethinksql.internal.migration.model.Table;
import org.rethinksql.internal.value.LongKeys;
import org.rethinksql.internal.value.Storage;
import org.rethinksql.internal.value.Times;
import org.rethinksql.internal.value.Values;

/** Turns a row, with the rows embedded in it, into the document that the driver would have stored. */
public final class DocumentBuilder {
    private final Mapping mapping;
    private final List<List<String>> keyPaths;

    public DocumentBuilder(Mapping mapping) {
        this.mapping = mapping;
        Table table = mapping.target();
        keyPaths = table.primaryKey().stream()
                .map(name -> table.column(name).path())
                .toList();
    }

    /**
     * The document for these rows.
     *
     * @param rows the row itself, then any embedded ones
     * @param generatedKey gives the hidden key, where the table has no primary key
     */
    public Map<String, @Nullable Object> document(List<Row> rows, Supplier<String> generatedKey) {
        Map<String, @Nullable Object> document = fields(rows.get(0));
        for (int pair = 1; pair < mapping.pairs().size(); pair++) {
            List<Object> elements = new ArrayList<>();
            for (Row row : rows) {
                if (row.pair() == pair) {
                    elements.add(fields(row));
                }
            }
            document.put(mapping.pairs().get(pair).target().arrays().get(0).get(0), elements);
        }
        if (keyPaths.isEmpty()) {
            document.put(mapping.keyField(), generatedKey.get());
        } else if (keyPaths.size() > 1) {
            document.put(
                    mapping.keyField(),
                    keyPaths.stream().map(path -> Storage.read(document, path)).toList());
        }
        try {
            LongKeys.store(document, mapping.keyField());
        } catch (SqlError e) {
            throw new RejectedRow(e.reason());
        }
        return document;
    }

    private Map<String, @Nullable Object> fields(Row row) {
        Mapping.Pair pair = mapping.pairs().get(row.pair());
        Map<String, @Nullable Object> fields = new LinkedHashMap<>();
        for (int i = 0; i < row.values().length; i++) {
            Object value = row.values()[i];
            Column target = pair.target().columns().get(i);
            try {
                if (value != null) {
                    Object cast =
                            ExactCast.cast(value, pair.source().columns().get(i).kind(), target.type());
                    if (target.kind().hasDate() && !Times.isOrdinary(LocalDate.from((Temporal) cast))) {
                        throw new RejectedRow("the year of " + Values.text(cast) + " is outside 1 to 9999");
                    }
                    put(fields, target.path(), Storage.encode(cast, target.type()));
                } else if (target.nullable()) {
                    put(fields, target.path(), null);
                } else {
                    throw new RejectedRow("NULL is not allowed");
                }
            } catch (SqlError | RejectedRow e) {
                throw RejectedRow.inColumn(target.name(), e);
            }
        }
        return fields;
    }

    @SuppressWarnings("unchecked") // Only this method puts objects on the way to a column.
    private static void put(Map<String, @Nullable Object> fields, List<String> path, @Nullable Object datum) {
        Map<String, @Nullable Object> holder = fields;
        for (int i = 0; i < path.size() - 1; i++) {
            holder = (Map<String, @Nullable Object>) holder.computeIfAbsent(path.get(i), name -> new HashMap<>());
        }
        holder.put(path.get(path.size() - 1), datum);
    }
}
