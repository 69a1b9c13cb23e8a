package org.rethinksql.internal.write;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.catalog.IndexKeys;
import org.rethinksql.internal.catalog.ShortPrefixes;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.schema.ColumnSchema;
import org.rethinksql.internal.schema.Constraint;
import org.rethinksql.internal.schema.FoldedIndex;
import org.rethinksql.internal.schema.StoredSql;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.value.CollatedText;
import org.rethinksql.internal.value.Lists;

/** The key of a unique index on expressions, or of a partial one. The client computes it for each row that a lookup finds. */
final class ExpressionKey extends KeyColumns {
    private final Constraint.ExpressionIndex index;
    private final ShortPrefixes shortPrefixes;
    private final Function<Map<String, @Nullable Object>, @Nullable List<Object>> datums;
    private final List<@Nullable String> plainColumns = new ArrayList<>();
    private final List<@Nullable FoldedIndex> foldedIndexes = new ArrayList<>();

    /** The declaration is the index, or the key whose remainder it is. */
    ExpressionKey(
            TableSchema table,
            Constraint declaration,
            Constraint.ExpressionIndex index,
            TableWriter.Expressions expressions) {
        super(
                table,
                table.columns().stream()
                        .map(ColumnSchema::name)
                        .filter(name -> RelatedConstraints.mentions(index, name))
                        .toList());
        this.index = index;
        this.shortPrefixes = new ShortPrefixes(table, declaration);
        this.datums = IndexKeys.of(index, shortPrefixes, sql -> expressions.compile(table, sql));
        for (StoredSql key : index.keys()) {
            plainColumns.add(IndexKeys.column(table, key));
            foldedIndexes.add(IndexKeys.folded(table, key));
        }
    }

    /** A lock names this key by its index. No column has an empty name, so it is told from a key of columns. */
    @Override
    List<String> names() {
        return List.of("", index.name());
    }

    @Override
    Set<List<Object>> addedValues(Collection<Change> changes) {
        for (Change change : changes) {
            var after = change.after();
            if (after != null) {
                shortPrefixes.check(change.before(), after);
            }
        }
        return super.addedValues(changes);
    }

    /** As with any key, a stray value that a ReQL client has stored equals none that SQL can store. */
    @Override
    @Nullable
    List<Object> valueIn(@Nullable Map<String, @Nullable Object> document) {
        try {
            List<Object> value = document == null ? null : datums.apply(document);
            return value == null ? null : Lists.map(value, Datums::canonical);
        } catch (SqlError e) {
            if (e.state() == SqlState.STORED_TYPE_MISMATCH) {
                return null;
            }
            throw e;
        }
    }

    @Override
    @Nullable
    Term select(List<List<Object>> values) {
        for (int i = 0; i < foldedIndexes.size(); i++) {
            FoldedIndex folded = foldedIndexes.get(i);
            int part = i;
            if (folded != null
                    && folded.isReadyIn(table())
                    && values.stream().noneMatch(value -> value.get(part) instanceof CollatedText)) {
                List<Object> keys = FoldedIndex.keys(Lists.map(values, value -> value.get(part)));
                return WriteQueries.getAll(table().name(), Reql.expr(keys)).with("index", folded.name());
            }
        }
        List<String> columns =
                plainColumns.stream().filter(Objects::nonNull).distinct().toList();
        return columns.isEmpty()
                ? null
                : new KeyColumns(table(), columns)
                        .select(values.stream()
                                .map(value -> Lists.map(columns, column -> value.get(plainColumns.indexOf(column))))
                                .distinct()
                                .toList());
    }

    @Override
    Term scan(Set<List<Object>> values) {
        return WriteQueries.table(table().name());
    }

    /** Only its name makes it the target of an upsert. */
    @Override
    boolean hasExactly(List<String> columnNames) {
        return false;
    }

    @Override
    String show(List<?> value) {
        return "(" + String.join(", ", Lists.map(index.keys(), StoredSql::text)) + ")=("
                + String.join(", ", shown(value)) + ")";
    }

    @Override
    List<String> shown(List<?> value) {
        return Lists.map(value, Datums::show);
    }
}
