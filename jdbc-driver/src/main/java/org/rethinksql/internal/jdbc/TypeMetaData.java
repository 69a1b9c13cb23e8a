package org.rethinksql.internal.jdbc;

import java.sql.SQLException;

/** What JDBC asks in the same words about a result's columns and a statement's parameters. */
abstract class TypeMetaData extends BaseWrapper {
    abstract JdbcType type(int number) throws SQLException;

    public int getPrecision(int number) throws SQLException {
        return type(number).size();
    }

    public int getScale(int number) throws SQLException {
        return type(number).scale();
    }

    public boolean isSigned(int number) throws SQLException {
        return type(number).isNumeric();
    }
}
