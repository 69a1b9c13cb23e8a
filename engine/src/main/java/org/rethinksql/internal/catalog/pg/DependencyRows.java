package org.rethinksql.internal.catalog.pg;

import org.rethinksql.internal.schema.Constraint;
import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.value.Lists;

/** The rows that say which objects depend on which. Tools sort what they create and drop by them. */
final class DependencyRows {
    private DependencyRows() {}

    /** Each view has one rule, through which it depends on what it reads. */
    static void rules(PgObjects objects, Rows rows) {
        objects.rules()
                .forEach((oid, view) -> rows.add()
                        .set("oid", oid)
                        .set("rulename", "_RETURN")
                        .set("ev_class", view.oid())
                        .set("ev_type", '1')
                        .set("ev_enabled", 'O')
                        .set("is_instead", true)
                        .set("ev_action", DefinitionText.ofView(view)));
    }

    /** Only a sequence names the column that it depends on. */
    static void dependencies(PgObjects objects, Rows rows) {
        for (Relation relation :
                Lists.filter(objects.relations(), each -> !each.namespace().equals(Namespace.CATALOG))) {
            if (relation instanceof Relation.Index index) {
                if (index.shape().key() == null) {
                    add(rows, PgTable.PG_CLASS, index.oid(), index.table(), 'a');
                }
            } else {
                add(rows, PgTable.PG_CLASS, relation.oid(), relation, 'n')
                        .set("refclassid", PgTable.PG_NAMESPACE.oid())
                        .set("refobjid", relation.namespace().oid());
            }
            if (relation instanceof Relation.Table table) {
                sequences(objects, rows, table);
            }
        }
        for (PgObjects.TableConstraint each : objects.constraints().values()) {
            add(rows, PgTable.PG_CONSTRAINT, each.oid(), each.table(), 'a');
            if (each.constraint() instanceof Constraint.ForeignKey key
                    && objects.relation(key.parent()) instanceof Relation.Table parent) {
                add(rows, PgTable.PG_CONSTRAINT, each.oid(), parent, 'n');
            }
        }
        objects.rules().forEach((oid, view) -> {
            add(rows, PgTable.PG_REWRITE, oid, view, 'i');
            for (TableName name : objects.source().tablesReadBy(view.schema())) {
                if (objects.relation(name) instanceof Relation.Table read) {
                    add(rows, PgTable.PG_REWRITE, oid, read, 'n');
                }
            }
        });
    }

    private static void sequences(PgObjects objects, Rows rows, Relation.Table table) {
        table.sequences().forEach((name, column) -> {
            if (objects.relation(new TableName(table.namespace().database(), name))
                    instanceof Relation.Sequence sequence) {
                add(
                                rows,
                                PgTable.PG_CLASS,
                                sequence.oid(),
                                table,
                                table.schema().column(column).isIdentity() ? 'i' : 'a')
                        .set("refobjsubid", objects.columnNumber(table, column));
            }
        });
    }

    private static Rows add(Rows rows, PgTable catalog, long oid, Relation on, char type) {
        return rows.add()
                .set("classid", catalog.oid())
                .set("objid", oid)
                .set("refclassid", PgTable.PG_CLASS.oid())
                .set("refobjid", on.oid())
                .set("deptype", type);
    }
}
