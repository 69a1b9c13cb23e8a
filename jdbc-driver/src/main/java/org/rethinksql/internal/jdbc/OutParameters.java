package org.rethinksql.internal.jdbc;

import java.io.Reader;
import java.math.BigDecimal;
import java.net.URL;
import java.sql.Array;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.Date;
import java.sql.NClob;
import java.sql.Ref;
import java.sql.ResultSet;
import java.sql.RowId;
import java.sql.SQLException;
import java.sql.SQLType;
import java.sql.SQLXML;
import java.sql.Time;
import java.sql.Timestamp;
import java.util.Calendar;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.session.PreparedCommand;

/** The getters of a call, each of which forwards to the row that holds the value of the function. */
abstract class OutParameters extends NamedParameters {
    OutParameters(JdbcConnection connection, ResultShape shape, List<PreparedCommand> commands) {
        super(connection, shape, commands);
    }

    /** A result whose first column is this parameter. */
    abstract ResultSet outValue(int index) throws SQLException;

    @Override
    public @Nullable String getString(int index) throws SQLException {
        return outValue(index).getString(1);
    }

    @Override
    public @Nullable String getNString(int index) throws SQLException {
        return outValue(index).getNString(1);
    }

    @Override
    public boolean getBoolean(int index) throws SQLException {
        return outValue(index).getBoolean(1);
    }

    @Override
    public byte getByte(int index) throws SQLException {
        return outValue(index).getByte(1);
    }

    @Override
    public short getShort(int index) throws SQLException {
        return outValue(index).getShort(1);
    }

    @Override
    public int getInt(int index) throws SQLException {
        return outValue(index).getInt(1);
    }

    @Override
    public long getLong(int index) throws SQLException {
        return outValue(index).getLong(1);
    }

    @Override
    public float getFloat(int index) throws SQLException {
        return outValue(index).getFloat(1);
    }

    @Override
    public double getDouble(int index) throws SQLException {
        return outValue(index).getDouble(1);
    }

    @Override
    public @Nullable BigDecimal getBigDecimal(int index) throws SQLException {
        return outValue(index).getBigDecimal(1);
    }

    @Override
    public byte @Nullable [] getBytes(int index) throws SQLException {
        return outValue(index).getBytes(1);
    }

    @Override
    public @Nullable Date getDate(int index) throws SQLException {
        return outValue(index).getDate(1);
    }

    @Override
    public @Nullable Time getTime(int index) throws SQLException {
        return outValue(index).getTime(1);
    }

    @Override
    public @Nullable Timestamp getTimestamp(int index) throws SQLException {
        return outValue(index).getTimestamp(1);
    }

    @Override
    public @Nullable Ref getRef(int index) throws SQLException {
        return outValue(index).getRef(1);
    }

    @Override
    public @Nullable Blob getBlob(int index) throws SQLException {
        return outValue(index).getBlob(1);
    }

    @Override
    public @Nullable Clob getClob(int index) throws SQLException {
        return outValue(index).getClob(1);
    }

    @Override
    public @Nullable NClob getNClob(int index) throws SQLException {
        return outValue(index).getNClob(1);
    }

    @Override
    public @Nullable Array getArray(int index) throws SQLException {
        return outValue(index).getArray(1);
    }

    @Override
    public @Nullable URL getURL(int index) throws SQLException {
        return outValue(index).getURL(1);
    }

    @Override
    public @Nullable RowId getRowId(int index) throws SQLException {
        return outValue(index).getRowId(1);
    }

    @Override
    public @Nullable SQLXML getSQLXML(int index) throws SQLException {
        return outValue(index).getSQLXML(1);
    }

    @Override
    public @Nullable Reader getCharacterStream(int index) throws SQLException {
        return outValue(index).getCharacterStream(1);
    }

    @Override
    public @Nullable Reader getNCharacterStream(int index) throws SQLException {
        return outValue(index).getNCharacterStream(1);
    }

    @Override
    public @Nullable Date getDate(int index, @Nullable Calendar zone) throws SQLException {
        return outValue(index).getDate(1, zone);
    }

    @Override
    public @Nullable Time getTime(int index, @Nullable Calendar zone) throws SQLException {
        return outValue(index).getTime(1, zone);
    }

    @Override
    public @Nullable Timestamp getTimestamp(int index, @Nullable Calendar zone) throws SQLException {
        return outValue(index).getTimestamp(1, zone);
    }

    @Override
    public @Nullable Object getObject(int index, Map<String, Class<?>> map) throws SQLException {
        return outValue(index).getObject(1, map);
    }

    @Override
    public <T> @Nullable T getObject(int index, Class<T> type) throws SQLException {
        return outValue(index).getObject(1, type);
    }

    @Deprecated
    @Override
    public @Nullable BigDecimal getBigDecimal(int index, int scale) throws SQLException {
        return outValue(index).getBigDecimal(1, scale);
    }

    @Override
    public void registerOutParameter(int index, int type, int scale) throws SQLException {
        registerOutParameter(index, type);
    }

    @Override
    public void registerOutParameter(int index, int type, String typeName) throws SQLException {
        registerOutParameter(index, type);
    }

    @Override
    public void registerOutParameter(int index, SQLType type) throws SQLException {
        registerOutParameter(index, type.getVendorTypeNumber());
    }

    @Override
    public void registerOutParameter(int index, SQLType type, int scale) throws SQLException {
        registerOutParameter(index, type.getVendorTypeNumber());
    }

    @Override
    public void registerOutParameter(int index, SQLType type, String typeName) throws SQLException {
        registerOutParameter(index, type.getVendorTypeNumber());
    }
}
