package org.rethinksql.internal.catalog.pg;

import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.schema.ColumnSchema;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.SqlType;

/** The rows that describe columns. */
final class ColumnRows {
    private ColumnRows() {}

    static void attributes(PgObjects objects, Rows rows) {
        for (Relation.Table table : objects.relations(Relation.Table.class)) {
            int number = 0;
            for (ColumnSchema column : objects.columns(table)) {
                attribute(objects, rows, table, ++number, column.name(), column.type())
                        .set("attnotnull", !column.nullable())
                        .set("atthasdef", column.defaultValue() != null)
                        .set("attidentity", !column.isIdentity() ? "" : (column.generatedAlways() ? "a" : "d"))
                        .set("attgenerated", column.isComputed() ? "s" : "");
            }
            objects.indexes(table).forEach(index -> keys(objects, rows, index));
        }
    }

    /** An index has a column for each key. The type of an expression is not kept, and is shown as text. */
    private static void keys(PgObjects objects, Rows rows, Relation.Index index) {
        int number = 0;
        for (IndexShape.Part part : index.shape().parts()) {
            int column = part.isColumn() ? objects.columnNumber(index.table(), part.text()) : 0;
            SqlType type = column == 0
                    ? SqlType.VARCHAR
                    : objects.columns(index.table()).get(column - 1).type();
            attribute(objects, rows, index, ++number, part.isColumn() ? part.text() : "expr", type);
        }
    }

    private static Rows attribute(
            PgObjects objects, Rows rows, Relation relation, int number, String name, SqlType sqlType) {
        PgType type = objects.type(relation.namespace().database(), sqlType);
        return rows.add()
                .set("attrelid", relation.oid())
                .set("attname", name)
                .set("attnum", number)
                .set("atttypid", type.oid())
                .set("atttypmod", type.modifier(sqlType))
                .set("attlen", type.length())
                .set("attbyval", type.isPassedByValue())
                .set("attndims", sqlType.shown().dimensions())
                .set("attstattarget", -1)
                .set("attcacheoff", -1)
                .set("attislocal", true)
                .set("attcollation", type.collation());
    }

    /** {@code adbin} holds the expression's text. */
    static void defaults(PgObjects objects, Rows rows) {
        Oids oids = new Oids(Oids.Sort.DEFAULT);
        for (Relation.Table table : objects.relations(Relation.Table.class)) {
            for (ColumnSchema column : Lists.filter(table.schema().columns(), each -> each.defaultValue() != null)) {
                rows.add()
                        .set("oid", oids.next(table.namespace().database(), table.name(), column.name()))
                        .set("adrelid", table.oid())
                        .set("adnum", objects.columnNumber(table, column.name()))
                        .set("adbin", DefinitionText.ofDefault(column));
            }
        }
    }

    static void descriptions(PgObjects objects, Rows rows) {
        for (Relation.Table table : objects.relations(Relation.Table.class)) {
            int number = 0;
            description(rows, table, number, table.schema().comment());
            for (ColumnSchema column : table.schema().columns()) {
                description(rows, table, ++number, column.comment());
            }
        }
    }

    private static void description(Rows rows, Relation.Table table, int column, @Nullable String comment) {
        if (comment != null) {
            rows.add()
                    .set("objoid", table.oid())
                    .set("classoid", PgTable.PG_CLASS.oid())
                    .set("objsubid", column)
                    .set("description", comment);
        }
    }
}
