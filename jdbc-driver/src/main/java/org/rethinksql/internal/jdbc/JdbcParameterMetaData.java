package org.rethinksql.internal.jdbc;

import java.sql.ParameterMetaData;
import java.sql.SQLException;
import java.util.List;
import org.rethinksql.internal.value.SqlMode;
import org.rethinksql.internal.value.SqlType;

/** The types that a statement's parameters take from their context. */
final class JdbcParameterMetaData extends TypeMetaData implements ParameterMetaData {
    private final List<SqlType> types;
    private final SqlMode mode;
    private final boolean firstIsOut;

    JdbcParameterMetaData(List<SqlType> types, boolean firstIsOut, SqlMode mode) {
        this.firstIsOut = firstIsOut;
        this.mode = mode;
        this.types = types;
    }

    @Override
    JdbcType type(int number) throws SQLException {
        Exceptions.requireIndex(number, types.size(), "parameter");
        return JdbcType.of(types.get(number - 1), mode);
    }

    @Override
    public int getParameterCount() {
        return types.size();
    }

    @Override
    public int getParameterType(int number) throws SQLException {
        return type(number).code();
    }

    @Override
    public String getParameterTypeName(int number) throws SQLException {
        return type(number).name();
    }

    @Override
    public String getParameterClassName(int number) throws SQLException {
        return type(number).javaClass().getName();
    }

    @Override
    public int isNullable(int number) throws SQLException {
        type(number);
        return parameterNullableUnknown;
    }

    @Override
    public int getParameterMode(int number) throws SQLException {
        type(number);
        return firstIsOut && number == 1 ? parameterModeOut : parameterModeIn;
    }
}
