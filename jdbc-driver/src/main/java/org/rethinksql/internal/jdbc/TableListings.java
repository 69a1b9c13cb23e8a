package org.rethinksql.internal.jdbc;

import java.sql.DatabaseMetaData;
import java.sql.ResultSet;
import java.sql.Types;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.catalog.Metadata;
import org.rethinksql.internal.schema.ColumnSchema;
import org.rethinksql.internal.schema.Origin;
import org.rethinksql.internal.schema.TableIndex;
import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.Product;
import org.rethinksql.internal.value.SqlMode;

/** Tables, their columns and their indexes, with the columns and the order that JDBC specifies. */
final class TableListings {
    static final List<String> TYPES = List.of("SYSTEM TABLE", "TABLE", "VIEW");

    private TableListings() {}

    static ResultSet tables(Namespaces names, List<TableSchema> tables, String @Nullable [] types) {
        Listing listing = new Listing("""
                TABLE_CAT TABLE_SCHEM TABLE_NAME TABLE_TYPE REMARKS TYPE_CAT TYPE_SCHEM TYPE_NAME
                SELF_REFERENCING_COL_NAME REF_GENERATION""");
        for (TableSchema table : tables) {
            String type = typeOf(table);
            if (types == null || Stream.of(types).anyMatch(type::equalsIgnoreCase)) {
                TableName name = table.name();
                listing.add(
                        names.catalog(name.database()),
                        names.schema(name.database()),
                        name.name(),
                        type,
                        remarks(table.comment(), names.product()),
                        null,
                        null,
                        null,
                        null,
                        null);
            }
        }
        return listing.sortedBy("TABLE_TYPE", "TABLE_CAT", "TABLE_SCHEM", "TABLE_NAME");
    }

    private static String typeOf(TableSchema table) {
        if (table.origin() instanceof Origin.Computed) {
            return "SYSTEM TABLE";
        }
        return table.origin() instanceof Origin.View ? "VIEW" : "TABLE";
    }

    static ResultSet columns(Namespaces names, List<TableSchema> tables, NameFilter wanted, Getters getters) {
        Listing listing = new Listing("""
                TABLE_CAT TABLE_SCHEM TABLE_NAME COLUMN_NAME DATA_TYPE:int TYPE_NAME COLUMN_SIZE:int BUFFER_LENGTH:int
                DECIMAL_DIGITS:int NUM_PREC_RADIX:int NULLABLE:int REMARKS COLUMN_DEF SQL_DATA_TYPE:int
                SQL_DATETIME_SUB:int CHAR_OCTET_LENGTH:int ORDINAL_POSITION:int IS_NULLABLE SCOPE_CATALOG SCOPE_SCHEMA
                SCOPE_TABLE SOURCE_DATA_TYPE:short IS_AUTOINCREMENT IS_GENERATEDCOLUMN""");
        for (TableSchema table : tables) {
            int position = 0;
            for (ColumnSchema column : table.columns()) {
                position++;
                if (!wanted.matches(column.name())) {
                    continue;
                }
                JdbcType type = getters.describe(column.type(), column);
                Product product = names.product();
                listing.add(
                        names.catalog(table.name().database()),
                        names.schema(table.name().database()),
                        table.name().name(),
                        column.name(),
                        type.code(),
                        // Hibernate knows this type only by the name that PostgreSQL's driver gives it.
                        product == Product.RETHINKDB
                                        && table.isDeclared()
                                        && column.type().kind() == Kind.TIMESTAMPTZ
                                ? "timestamptz"
                                : type.name(),
                        type.size(),
                        null,
                        decimalDigits(type, product),
                        product != Product.RETHINKDB || type.isNumeric() ? 10 : null,
                        column.nullable() ? DatabaseMetaData.columnNullable : DatabaseMetaData.columnNoNulls,
                        remarks(column.comment(), product),
                        product == Product.MYSQL ? Metadata.mysqlDefault(column) : column.defaultSql(),
                        null,
                        null,
                        octets(type, product),
                        position,
                        column.nullable() ? "YES" : "NO",
                        null,
                        null,
                        null,
                        null,
                        column.sequence() == null ? "NO" : "YES",
                        column.isComputed() ? "YES" : "NO");
            }
        }
        return listing.sortedBy("TABLE_CAT", "TABLE_SCHEM", "TABLE_NAME", "ORDINAL_POSITION");
    }

    private static @Nullable String remarks(@Nullable String comment, Product product) {
        return comment == null && product == Product.MYSQL ? "" : comment;
    }

    private static @Nullable Integer decimalDigits(JdbcType type, Product product) {
        if (product == Product.POSTGRESQL) {
            return type.code() == Types.NUMERIC && type.size() == 0 ? null : type.scale();
        } else if (product == Product.MYSQL) {
            return type.code() == Types.DECIMAL || type.code() == Types.REAL || type.code() == Types.DOUBLE
                    ? type.scale()
                    : null;
        }
        boolean exact = type.isNumeric() && type.code() != Types.DOUBLE && type.code() != Types.REAL && type.size() > 0;
        return exact || type.code() == Types.TIME || type.code() == Types.TIMESTAMP ? type.scale() : null;
    }

    private static @Nullable Long octets(JdbcType type, Product product) {
        if (type.code() == Types.BIT) {
            return null;
        } else if (type.isText()) {
            boolean perCharacter = product != Product.POSTGRESQL && !type.name().endsWith("TEXT");
            return Math.min((perCharacter ? 4L : 1L) * type.size(), JdbcType.UNLIMITED);
        }
        return type.javaClass() == byte[].class ? Long.valueOf(type.size()) : null;
    }

    static ResultSet bestRowIdentifier(List<TableSchema> tables, SqlMode mode) {
        Listing listing = new Listing("""
                SCOPE:short COLUMN_NAME DATA_TYPE:int TYPE_NAME COLUMN_SIZE:int BUFFER_LENGTH:int DECIMAL_DIGITS:short
                PSEUDO_COLUMN:short""");
        for (TableSchema table : tables) {
            for (String name : table.primaryKey()) {
                JdbcType type = JdbcType.of(table.column(name).type(), mode);
                listing.add(
                        DatabaseMetaData.bestRowSession,
                        name,
                        type.code(),
                        type.name(),
                        type.size(),
                        null,
                        decimalDigits(type, Product.of(mode)),
                        DatabaseMetaData.bestRowNotPseudo);
            }
        }
        return listing.sortedBy();
    }

    /** A secondary index is listed by its columns. Where it is on anything else, the column's name is NULL. */
    static ResultSet indexes(Namespaces names, Metadata metadata, List<TableSchema> tables, boolean uniqueOnly) {
        Listing listing = new Listing("""
                TABLE_CAT TABLE_SCHEM TABLE_NAME NON_UNIQUE:boolean INDEX_QUALIFIER INDEX_NAME TYPE:short
                ORDINAL_POSITION:short COLUMN_NAME ASC_OR_DESC CARDINALITY:long PAGES:long FILTER_CONDITION""");
        for (TableSchema table : tables) {
            for (TableIndex index : metadata.indexes(table, KeyListings.primaryKeyName(names, metadata, table))) {
                for (int position = 1;
                        (index.unique() || !uniqueOnly)
                                && position <= index.parts().size();
                        position++) {
                    listing.add(
                            names.catalog(table.name().database()),
                            names.schema(table.name().database()),
                            table.name().name(),
                            !index.unique(),
                            null,
                            index.name(),
                            DatabaseMetaData.tableIndexOther,
                            position,
                            index.parts().get(position - 1),
                            "A",
                            index.unique() ? table.estimatedRows() : 0,
                            0,
                            index.where() == null ? null : index.where().text());
                }
            }
        }
        return listing.sortedBy("NON_UNIQUE", "TYPE", "INDEX_NAME", "ORDINAL_POSITION");
    }
}
