package org.rethinksql.internal.catalog.pg;

import org.rethinksql.internal.function.CatalogAccess;
import org.rethinksql.internal.schema.Constraint;
import org.rethinksql.internal.schema.Origin;
import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.value.Lists;

/** The rows that list tables, views and sequences. None of them needs a sample. */
final class RelationRows {
    private static final long INT8 = 20;

    private RelationRows() {}

    static void classes(PgObjects objects, Rows rows) {
        for (Relation relation : objects.relations()) {
            rows.add()
                    .set("oid", relation.oid())
                    .set("relname", relation.name())
                    .set("relnamespace", relation.namespace().oid())
                    .set("relowner", CatalogAccess.OWNER)
                    .set("relkind", relation.kind())
                    .set("reltuples", -1.0)
                    .set("relpersistence", relation.namespace().database().equals(TableName.TEMPORARY) ? 't' : 'p')
                    .set("relispopulated", true)
                    .set("relreplident", relation.kind() == 'r' ? 'd' : 'n');
            if (relation instanceof Relation.Index index) {
                rows.set("relam", SessionRows.BTREE)
                        .set("relnatts", index.shape().parts().size());
            } else if (relation instanceof Relation.Table table) {
                TableSchema schema = table.schema();
                rows.set("relam", table.kind() == 'r' ? SessionRows.HEAP : 0)
                        .set("relhasindex", !objects.indexes(table).isEmpty())
                        .set(
                                "relnatts",
                                schema.origin() instanceof Origin.Inferred
                                        ? null
                                        : schema.columns().size())
                        .set(
                                "relchecks",
                                Lists.filter(schema.constraints(), Constraint.Check.class::isInstance)
                                        .size())
                        .set("relhasrules", table.kind() == 'v')
                        .set("reltuples", schema.isStored() ? schema.estimatedRows() : -1.0);
            }
        }
    }

    static void tables(PgObjects objects, Rows rows) {
        for (Relation.Table table : Lists.filter(objects.relations(Relation.Table.class), each -> each.kind() == 'r')) {
            rows.add()
                    .set("schemaname", table.namespace().name())
                    .set("tablename", table.name())
                    .set("tableowner", objects.source().user())
                    .set("hasindexes", !objects.indexes(table).isEmpty());
        }
    }

    static void views(PgObjects objects, Rows rows) {
        for (Relation.Table view : Lists.filter(objects.relations(Relation.Table.class), each -> each.kind() == 'v')) {
            rows.add()
                    .set("schemaname", view.namespace().name())
                    .set("viewname", view.name())
                    .set("viewowner", objects.source().user())
                    .set("definition", DefinitionText.ofView(view));
        }
    }

    static void sequence(PgObjects objects, Rows rows) {
        for (Relation.Sequence sequence : objects.relations(Relation.Sequence.class)) {
            CatalogSource.Counter counter = sequence.counter();
            rows.add()
                    .set("seqrelid", sequence.oid())
                    .set("seqtypid", INT8)
                    .set("seqstart", counter.start())
                    .set("seqincrement", counter.increment())
                    .set("seqmax", counter.max())
                    .set("seqmin", counter.min())
                    .set("seqcache", 1)
                    .set("seqcycle", counter.cycle());
        }
    }

    static void sequences(PgObjects objects, Rows rows) {
        for (Relation.Sequence sequence : objects.relations(Relation.Sequence.class)) {
            CatalogSource.Counter counter = sequence.counter();
            rows.add()
                    .set("schemaname", sequence.namespace().name())
                    .set("sequencename", sequence.name())
                    .set("sequenceowner", objects.source().user())
                    .set("data_type", "bigint")
                    .set("start_value", counter.start())
                    .set("min_value", counter.min())
                    .set("max_value", counter.max())
                    .set("increment_by", counter.increment())
                    .set("cycle", counter.cycle())
                    .set("cache_size", 1)
                    .set("last_value", counter.last());
        }
    }
}
