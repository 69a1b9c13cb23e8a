package org.rethinksql.internal.catalog.pg;

import java.util.Collections;
import java.util.List;
import java.util.function.Predicate;
import org.rethinksql.internal.lex.Lexer;
import org.rethinksql.internal.lex.Token;
import org.rethinksql.internal.schema.ColumnSchema;
import org.rethinksql.internal.schema.Constraint;
import org.rethinksql.internal.value.Lists;

/** The rows that describe indexes and constraints. */
final class KeyRows {
    private KeyRows() {}

    static void index(PgObjects objects, Rows rows) {
        for (Relation.Index index : objects.relations(Relation.Index.class)) {
            IndexShape shape = index.shape();
            List<Integer> zeros = Collections.nCopies(shape.parts().size(), 0);
            List<String> expressions =
                    Lists.map(Lists.filter(shape.parts(), part -> !part.isColumn()), IndexShape.Part::text);
            Constraint.Unique key = shape.key();
            rows.add()
                    .set("indexrelid", index.oid())
                    .set("indrelid", index.table().oid())
                    .set("indnatts", zeros.size())
                    .set("indnkeyatts", zeros.size())
                    .set("indisunique", shape.unique())
                    .set("indnullsnotdistinct", key != null && key.nullsEqual())
                    .set("indisprimary", shape.isPrimary())
                    .set("indimmediate", key == null || key.deferral() == Constraint.Deferral.NONE)
                    .set("indisvalid", true)
                    .set("indisready", true)
                    .set("indislive", true)
                    .set(
                            "indkey",
                            Lists.map(
                                    shape.parts(),
                                    part -> part.isColumn() ? objects.columnNumber(index.table(), part.text()) : 0))
                    .set("indcollation", zeros)
                    .set("indclass", zeros)
                    .set("indoption", zeros)
                    .set("indexprs", expressions.isEmpty() ? null : String.join(", ", expressions))
                    .set("indpred", shape.where() == null ? null : "(" + shape.where() + ")");
        }
    }

    static void indexes(PgObjects objects, Rows rows) {
        for (Relation.Index index : objects.relations(Relation.Index.class)) {
            rows.add()
                    .set("schemaname", index.namespace().name())
                    .set("tablename", index.table().name())
                    .set("indexname", index.name())
                    .set("indexdef", DefinitionText.of(index));
        }
    }

    static void constraints(PgObjects objects, Rows rows) {
        for (PgObjects.TableConstraint each : objects.constraints().values()) {
            Relation.Table table = each.table();
            Constraint constraint = each.constraint();
            rows.add()
                    .set("oid", each.oid())
                    .set("conname", constraint.name())
                    .set("connamespace", table.namespace().oid())
                    .set("conrelid", table.oid())
                    .set("condeferrable", constraint.deferral() != Constraint.Deferral.NONE)
                    .set("condeferred", constraint.deferral() == Constraint.Deferral.DEFERRED)
                    .set("convalidated", true)
                    .set("conislocal", true)
                    .set("connoinherit", !(constraint instanceof Constraint.Check))
                    .set("confupdtype", ' ')
                    .set("confdeltype", ' ')
                    .set("confmatchtype", ' ');
            if (constraint instanceof Constraint.Unique key) {
                rows.set("contype", key.primary() ? 'p' : 'u')
                        .set("conkey", numbers(objects, table, key.columns()))
                        .set("conindid", indexOid(objects, table, shape -> key.equals(shape.key())));
            } else if (constraint instanceof Constraint.Check check) {
                rows.set("contype", 'c')
                        .set("conkey", numbers(objects, table, named(table, check)))
                        .set("conbin", "(" + check.sql() + ")");
            } else if (constraint instanceof Constraint.ForeignKey key) {
                foreignKey(objects, rows, table, key);
            }
        }
    }

    private static void foreignKey(PgObjects objects, Rows rows, Relation.Table table, Constraint.ForeignKey key) {
        rows.set("contype", 'f')
                .set("conkey", numbers(objects, table, key.columns()))
                .set("confupdtype", letter(key.onUpdate()))
                .set("confdeltype", letter(key.onDelete()))
                .set("confmatchtype", 's');
        if (objects.relation(key.parent()) instanceof Relation.Table parent) {
            rows.set("confrelid", parent.oid())
                    .set("confkey", numbers(objects, parent, key.parentColumns()))
                    .set(
                            "conindid",
                            indexOid(objects, parent, shape -> shape.unique() && shape.isOn(key.parentColumns())));
        }
    }

    /** The columns that a check names, in the order of their first mention. */
    private static List<String> named(Relation.Table table, Constraint.Check check) {
        return Lexer.tokenize(check.sql(), check.condition().mode()).stream()
                .filter(Token::isName)
                .flatMap(token -> token.toName().matches(table.schema().columns(), ColumnSchema::name).stream())
                .map(ColumnSchema::name)
                .distinct()
                .toList();
    }

    private static long indexOid(PgObjects objects, Relation.Table table, Predicate<IndexShape> wanted) {
        return objects.indexes(table).stream()
                .filter(index -> wanted.test(index.shape()))
                .mapToLong(Relation.Index::oid)
                .findFirst()
                .orElse(0);
    }

    private static List<Integer> numbers(PgObjects objects, Relation.Table table, List<String> columns) {
        return Lists.map(columns, column -> objects.columnNumber(table, column));
    }

    private static char letter(Constraint.Action action) {
        return switch (action) {
            case NO_ACTION -> 'a';
            case RESTRICT -> 'r';
            case CASCADE -> 'c';
            case SET_NULL -> 'n';
            case SET_DEFAULT -> 'd';
        };
    }
}
