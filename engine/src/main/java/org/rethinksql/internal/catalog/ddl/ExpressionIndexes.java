package org.rethinksql.internal.catalog.ddl;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.rethinksql.internal.catalog.IndexKeys;
import org.rethinksql.internal.define.DefinitionTerms;
import org.rethinksql.internal.define.SqlText;
import org.rethinksql.internal.define.TableElement;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.parse.Parser;
import org.rethinksql.internal.plan.CollatedIndexTerms;
import org.rethinksql.internal.schema.CollatedIndex;
import org.rethinksql.internal.schema.Constraint;
import org.rethinksql.internal.schema.FoldedIndex;
import org.rethinksql.internal.schema.IndexSchema;
import org.rethinksql.internal.schema.StoredSql;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.syntax.Node;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.SqlType;

/**
 * Defines indexes on expressions and partial ones. Each is recorded in the declaration, since ReQL cannot compute its keys
 * exactly. RethinkDB gets an index on the keys that are columns, over all rows, and a {@link FoldedIndex} for each {@code
 * lower} or {@code upper} of a column.
 */
final class ExpressionIndexes {
    private final DdlContext context;

    ExpressionIndexes(DdlContext context) {
        this.context = context;
    }

    /** A new index, whose name is still to be chosen. */
    Constraint.ExpressionIndex define(TableSchema table, TableElement.ExpressionIndex written) {
        SqlText where = written.where();
        for (SqlText key : written.keys()) {
            key.read(sql -> checkKey(table, key.stored(), written.unique()));
        }
        if (where != null) {
            where.read(sql -> checkCondition(table, where.stored()));
        }
        return new Constraint.ExpressionIndex(
                "",
                written.unique(),
                Lists.map(written.keys(), context::stored),
                where == null ? null : context.stored(where));
    }

    /** Checks an index again after its table has changed. */
    void check(TableSchema table, Constraint.ExpressionIndex index) {
        index.keys().forEach(key -> checkKey(table, key, index.unique()));
        StoredSql where = index.where();
        if (where != null) {
            checkCondition(table, where);
        }
    }

    private SqlType checkKey(TableSchema table, StoredSql key, boolean unique) {
        SqlType type = context.sql().immutableType(table, key, "An index");
        if (unique && (!DefinitionValidator.isKeyType(type) || type.kind() == Kind.MIXED)) {
            throw SqlError.unsupported("A unique index on the " + type + " value " + key);
        }
        return type;
    }

    private SqlType checkCondition(TableSchema table, StoredSql where) {
        context.condition(table, where);
        return context.sql().immutableType(table, where, "An index");
    }

    /** The keys that are columns. */
    static List<String> columns(TableSchema table, Constraint.ExpressionIndex index) {
        return index.keys().stream()
                .map(key -> IndexKeys.column(table, key))
                .filter(Objects::nonNull)
                .distinct()
                .toList();
    }

    /** The words for a generated name, as PostgreSQL picks them: a column, a function, or {@code expr}. */
    static List<String> labels(Constraint.ExpressionIndex index) {
        return Lists.map(index.keys(), key -> {
            Node node = Parser.expression(key.text(), key.mode());
            String label = node instanceof Node.Identifier identifier
                    ? identifier.parts().get(0).text()
                    : node instanceof Node.Call call ? call.name().text() : "";
            return label.matches("\\w+") ? label : "expr";
        });
    }

    /** Gives a table the folded and collated indexes that its declaration asks for, and no others. Without one, a lookup scans. */
    void updateFolded(TableSchema table) {
        Map<String, Term> wanted = new LinkedHashMap<>();
        CollatedIndex.wantedBy(table)
                .forEach(index -> wanted.put(index.name(), CollatedIndexTerms.create(table.name(), index)));
        for (Constraint constraint : table.constraints()) {
            if (constraint instanceof Constraint.ExpressionIndex index) {
                index.keys().stream()
                        .map(key -> IndexKeys.folded(table, key))
                        .filter(Objects::nonNull)
                        .forEach(
                                folded -> wanted.put(folded.name(), DefinitionTerms.createIndex(table.name(), folded)));
            }
        }
        List<String> present = Lists.map(Lists.filter(table.indexes(), FoldedIndex::isOne), IndexSchema::name);
        Indexes indexes = new Indexes(context);
        indexes.remove(table.name(), Lists.filter(present, name -> !wanted.containsKey(name)));
        wanted.keySet().removeAll(present);
        if (!wanted.isEmpty()) {
            context.client().run(Reql.array(List.copyOf(wanted.values())));
            indexes.await(table.name(), List.copyOf(wanted.keySet()));
        }
    }
}
