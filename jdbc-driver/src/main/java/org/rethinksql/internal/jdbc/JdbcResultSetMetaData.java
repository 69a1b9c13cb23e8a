package org.rethinksql.internal.jdbc;

import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Types;
import java.util.List;
import org.rethinksql.internal.schema.ColumnSchema;
import org.rethinksql.internal.schema.ResultColumn;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.value.Collation;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.Product;
import org.rethinksql.internal.value.SqlMode;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.value.Variant;

/** The columns of a result. */
final class JdbcResultSetMetaData extends TypeMetaData implements ResultSetMetaData {
    private final List<ResultColumn> columns;
    private final SqlMode mode;
    private final Product product;
    private final Getters getters;

    JdbcResultSetMetaData(List<ResultColumn> columns, Getters getters) {
        this.mode = getters.casts().mode();
        this.getters = getters;
        this.product = Product.of(mode);
        this.columns = columns;
    }

    private ResultColumn column(int number) throws SQLException {
        Exceptions.requireIndex(number, columns.size(), "column");
        return columns.get(number - 1);
    }

    @Override
    JdbcType type(int number) throws SQLException {
        ResultColumn column = getters.shown(column(number));
        JdbcType type = getters.describe(column.type(), column.source());
        // MySQL sends an ENUM or a SET as a CHAR.
        return product == Product.MYSQL && type.code() == Types.CHAR ? type.named("CHAR") : type;
    }

    @Override
    public int getColumnCount() {
        return columns.size();
    }

    @Override
    public String getColumnLabel(int number) throws SQLException {
        return column(number).label();
    }

    @Override
    public String getColumnName(int number) throws SQLException {
        // Many tools show this, or pass it to the getters. Only MySQL's driver gives the name behind an alias.
        ColumnSchema source = column(number).source();
        return product == Product.MYSQL && source != null ? source.name() : getColumnLabel(number);
    }

    @Override
    public String getTableName(int number) throws SQLException {
        TableSchema table = column(number).table();
        return table == null ? "" : table.name().name();
    }

    @Override
    public String getSchemaName(int number) throws SQLException {
        TableSchema table = column(number).table();
        return table == null || product != Product.RETHINKDB ? "" : table.name().database();
    }

    @Override
    public String getCatalogName(int number) throws SQLException {
        TableSchema table = column(number).table();
        return table == null || product != Product.MYSQL ? "" : table.name().database();
    }

    @Override
    public int getColumnType(int number) throws SQLException {
        return type(number).code();
    }

    @Override
    public String getColumnTypeName(int number) throws SQLException {
        // Programs parse a result's text as JSON if its type has this name.
        return column(number).type().kind() == Kind.ARRAY && !mode.has(SqlMode.Choice.POSTGRESQL_TYPES)
                ? SqlType.JSON.name()
                : type(number).name();
    }

    @Override
    public String getColumnClassName(int number) throws SQLException {
        return type(number).javaClass().getName();
    }

    @Override
    public int getColumnDisplaySize(int number) throws SQLException {
        return product == Product.MYSQL ? type(number).size() : type(number).displaySize();
    }

    @Override
    public int isNullable(int number) throws SQLException {
        return column(number).nullable() ? columnNullable : columnNoNulls;
    }

    @Override
    public boolean isAutoIncrement(int number) throws SQLException {
        ColumnSchema source = column(number).source();
        return source != null && source.sequence() != null;
    }

    @Override
    public boolean isCaseSensitive(int number) throws SQLException {
        Collation collation = column(number).type().collation();
        return type(number).isText()
                && (collation == null
                        ? product != Product.MYSQL
                        : !collation.sqlName().endsWith("_ci") && collation != Collation.CITEXT);
    }

    @Override
    public boolean isSearchable(int number) throws SQLException {
        column(number);
        return true;
    }

    @Override
    public boolean isCurrency(int number) throws SQLException {
        return column(number).type().variant() == Variant.MONEY;
    }

    @Override
    public boolean isWritable(int number) throws SQLException {
        TableSchema table = column(number).table();
        return table != null && table.isStored() && column(number).source() != null;
    }

    @Override
    public boolean isReadOnly(int number) throws SQLException {
        return !isWritable(number);
    }

    @Override
    public boolean isDefinitelyWritable(int number) throws SQLException {
        column(number);
        return false;
    }
}
