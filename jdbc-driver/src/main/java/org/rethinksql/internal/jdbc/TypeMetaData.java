package org.rethinksql.internal.jdbc;

import java.sql.SQLException;

/** The methods that {@code ResultSetMetaData} and {@code ParameterMetaData} have in common. */
abstract class TypeMetaData extends BaseWrapper {
    abstract JdbcType type(int number) throws SQLException;

    public int getPrecision(int number) throws SQLException {
        return type(number).size();
    }

    public int getScale(int number) throws SQLException {
        return type(number).scale();
    }

    public boolean isSigned(int number) throws SQLException {
        return type(number).isNumeric() && !type(number).name().endsWith(" UNSIGNED");
    }
}
