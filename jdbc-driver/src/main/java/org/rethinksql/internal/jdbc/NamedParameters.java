package org.rethinksql.internal.jdbc;

import java.io.InputStream;
import java.io.Reader;
import java.math.BigDecimal;
import java.net.URL;
import java.sql.Array;
import java.sql.Blob;
import java.sql.CallableStatement;
import java.sql.Clob;
import java.sql.Date;
import java.sql.NClob;
import java.sql.Ref;
import java.sql.RowId;
import java.sql.SQLException;
import java.sql.SQLXML;
import java.sql.Time;
import java.sql.Timestamp;
import java.util.Calendar;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.session.PreparedCommand;

/** Refuses parameters by name, which only stored procedures have. */
abstract class NamedParameters extends JdbcPreparedStatement implements CallableStatement {
    NamedParameters(JdbcConnection connection, ResultShape shape, List<PreparedCommand> commands) {
        super(connection, shape, commands, null);
    }

    private static SQLException refused() {
        return Exceptions.unsupported("Giving a parameter of a call by its name");
    }

    @Override
    public String getString(String name) throws SQLException {
        throw refused();
    }

    @Override
    public String getNString(String name) throws SQLException {
        throw refused();
    }

    @Override
    public boolean getBoolean(String name) throws SQLException {
        throw refused();
    }

    @Override
    public byte getByte(String name) throws SQLException {
        throw refused();
    }

    @Override
    public short getShort(String name) throws SQLException {
        throw refused();
    }

    @Override
    public int getInt(String name) throws SQLException {
        throw refused();
    }

    @Override
    public long getLong(String name) throws SQLException {
        throw refused();
    }

    @Override
    public float getFloat(String name) throws SQLException {
        throw refused();
    }

    @Override
    public double getDouble(String name) throws SQLException {
        throw refused();
    }

    @Override
    public BigDecimal getBigDecimal(String name) throws SQLException {
        throw refused();
    }

    @Override
    public byte[] getBytes(String name) throws SQLException {
        throw refused();
    }

    @Override
    public Date getDate(String name) throws SQLException {
        throw refused();
    }

    @Override
    public Time getTime(String name) throws SQLException {
        throw refused();
    }

    @Override
    public Timestamp getTimestamp(String name) throws SQLException {
        throw refused();
    }

    @Override
    public Object getObject(String name) throws SQLException {
        throw refused();
    }

    @Override
    public Ref getRef(String name) throws SQLException {
        throw refused();
    }

    @Override
    public Blob getBlob(String name) throws SQLException {
        throw refused();
    }

    @Override
    public Clob getClob(String name) throws SQLException {
        throw refused();
    }

    @Override
    public NClob getNClob(String name) throws SQLException {
        throw refused();
    }

    @Override
    public Array getArray(String name) throws SQLException {
        throw refused();
    }

    @Override
    public URL getURL(String name) throws SQLException {
        throw refused();
    }

    @Override
    public RowId getRowId(String name) throws SQLException {
        throw refused();
    }

    @Override
    public SQLXML getSQLXML(String name) throws SQLException {
        throw refused();
    }

    @Override
    public Reader getCharacterStream(String name) throws SQLException {
        throw refused();
    }

    @Override
    public Reader getNCharacterStream(String name) throws SQLException {
        throw refused();
    }

    @Override
    public Date getDate(String name, @Nullable Calendar zone) throws SQLException {
        throw refused();
    }

    @Override
    public Time getTime(String name, @Nullable Calendar zone) throws SQLException {
        throw refused();
    }

    @Override
    public Timestamp getTimestamp(String name, @Nullable Calendar zone) throws SQLException {
        throw refused();
    }

    @Override
    public Object getObject(String name, Map<String, Class<?>> map) throws SQLException {
        throw refused();
    }

    @Override
    public <T> T getObject(String name, Class<T> type) throws SQLException {
        throw refused();
    }

    @Override
    public void registerOutParameter(String name, int type) throws SQLException {
        throw refused();
    }

    @Override
    public void registerOutParameter(String name, int type, int scale) throws SQLException {
        throw refused();
    }

    @Override
    public void registerOutParameter(String name, int type, String typeName) throws SQLException {
        throw refused();
    }

    @Override
    public void setNull(String name, int type) throws SQLException {
        throw refused();
    }

    @Override
    public void setNull(String name, int type, String typeName) throws SQLException {
        throw refused();
    }

    @Override
    public void setString(String name, String value) throws SQLException {
        throw refused();
    }

    @Override
    public void setNString(String name, String value) throws SQLException {
        throw refused();
    }

    @Override
    public void setBoolean(String name, boolean value) throws SQLException {
        throw refused();
    }

    @Override
    public void setByte(String name, byte value) throws SQLException {
        throw refused();
    }

    @Override
    public void setShort(String name, short value) throws SQLException {
        throw refused();
    }

    @Override
    public void setInt(String name, int value) throws SQLException {
        throw refused();
    }

    @Override
    public void setLong(String name, long value) throws SQLException {
        throw refused();
    }

    @Override
    public void setFloat(String name, float value) throws SQLException {
        throw refused();
    }

    @Override
    public void setDouble(String name, double value) throws SQLException {
        throw refused();
    }

    @Override
    public void setBigDecimal(String name, BigDecimal value) throws SQLException {
        throw refused();
    }

    @Override
    public void setBytes(String name, byte[] value) throws SQLException {
        throw refused();
    }

    @Override
    public void setDate(String name, Date value) throws SQLException {
        throw refused();
    }

    @Override
    public void setTime(String name, Time value) throws SQLException {
        throw refused();
    }

    @Override
    public void setTimestamp(String name, Timestamp value) throws SQLException {
        throw refused();
    }

    @Override
    public void setObject(String name, Object value) throws SQLException {
        throw refused();
    }

    @Override
    public void setBlob(String name, Blob value) throws SQLException {
        throw refused();
    }

    @Override
    public void setClob(String name, Clob value) throws SQLException {
        throw refused();
    }

    @Override
    public void setNClob(String name, NClob value) throws SQLException {
        throw refused();
    }

    @Override
    public void setURL(String name, URL value) throws SQLException {
        throw refused();
    }

    @Override
    public void setRowId(String name, RowId value) throws SQLException {
        throw refused();
    }

    @Override
    public void setSQLXML(String name, SQLXML value) throws SQLException {
        throw refused();
    }

    @Override
    public void setCharacterStream(String name, Reader value) throws SQLException {
        throw refused();
    }

    @Override
    public void setNCharacterStream(String name, Reader value) throws SQLException {
        throw refused();
    }

    @Override
    public void setDate(String name, Date value, Calendar zone) throws SQLException {
        throw refused();
    }

    @Override
    public void setTime(String name, Time value, Calendar zone) throws SQLException {
        throw refused();
    }

    @Override
    public void setTimestamp(String name, Timestamp value, Calendar zone) throws SQLException {
        throw refused();
    }

    @Override
    public void setObject(String name, Object value, int type) throws SQLException {
        throw refused();
    }

    @Override
    public void setObject(String name, Object value, int type, int scale) throws SQLException {
        throw refused();
    }

    @Override
    public void setAsciiStream(String name, InputStream value) throws SQLException {
        throw refused();
    }

    @Override
    public void setAsciiStream(String name, InputStream value, int length) throws SQLException {
        throw refused();
    }

    @Override
    public void setAsciiStream(String name, InputStream value, long length) throws SQLException {
        throw refused();
    }

    @Override
    public void setBinaryStream(String name, InputStream value) throws SQLException {
        throw refused();
    }

    @Override
    public void setBinaryStream(String name, InputStream value, int length) throws SQLException {
        throw refused();
    }

    @Override
    public void setBinaryStream(String name, InputStream value, long length) throws SQLException {
        throw refused();
    }

    @Override
    public void setCharacterStream(String name, Reader value, int length) throws SQLException {
        throw refused();
    }

    @Override
    public void setCharacterStream(String name, Reader value, long length) throws SQLException {
        throw refused();
    }

    @Override
    public void setNCharacterStream(String name, Reader value, long length) throws SQLException {
        throw refused();
    }

    @Override
    public void setBlob(String name, InputStream value) throws SQLException {
        throw refused();
    }

    @Override
    public void setBlob(String name, InputStream value, long length) throws SQLException {
        throw refused();
    }

    @Override
    public void setClob(String name, Reader value) throws SQLException {
        throw refused();
    }

    @Override
    public void setClob(String name, Reader value, long length) throws SQLException {
        throw refused();
    }

    @Override
    public void setNClob(String name, Reader value) throws SQLException {
        throw refused();
    }

    @Override
    public void setNClob(String name, Reader value, long length) throws SQLException {
        throw refused();
    }
}
