package org.rethinksql.internal.jdbc;

import java.io.InputStream;
import java.io.Reader;
import java.math.BigDecimal;
import java.net.URL;
import java.sql.Array;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.Date;
import java.sql.NClob;
import java.sql.PreparedStatement;
import java.sql.Ref;
import java.sql.RowId;
import java.sql.SQLException;
import java.sql.SQLType;
import java.sql.SQLXML;
import java.sql.Time;
import java.sql.Timestamp;
import java.util.Calendar;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.value.TypedValue;

/** The setters of a prepared statement. */
abstract class ParameterSetters extends JdbcStatement implements PreparedStatement {
    ParameterSetters(JdbcConnection connection, ResultShape shape) {
        super(connection, shape);
    }

    abstract void set(int index, Supplier<TypedValue> value) throws SQLException;

    @Override
    public void setObject(int index, @Nullable Object value) throws SQLException {
        set(index, () -> connection.parameter(value));
    }

    @Override
    public void setObject(int index, @Nullable Object value, int type) throws SQLException {
        setObject(index, value, type, SqlType.ANY);
    }

    @Override
    public void setObject(int index, @Nullable Object value, int type, int scale) throws SQLException {
        set(index, () -> JavaValues.converted(connection.parameter(value), type, scale, connection.zone()));
    }

    @Override
    public void setObject(int index, @Nullable Object value, SQLType type) throws SQLException {
        setObject(index, value, type.getVendorTypeNumber());
    }

    @Override
    public void setObject(int index, @Nullable Object value, SQLType type, int scale) throws SQLException {
        setObject(index, value, type.getVendorTypeNumber(), scale);
    }

    /** NULL takes the type that its context wants: frameworks often name the wrong one. */
    @Override
    public void setNull(int index, int type) throws SQLException {
        setObject(index, null);
    }

    @Override
    public void setNull(int index, int type, String typeName) throws SQLException {
        setObject(index, null);
    }

    @Override
    public void setBoolean(int index, boolean value) throws SQLException {
        setObject(index, value);
    }

    @Override
    public void setByte(int index, byte value) throws SQLException {
        setObject(index, value);
    }

    @Override
    public void setShort(int index, short value) throws SQLException {
        setObject(index, value);
    }

    @Override
    public void setInt(int index, int value) throws SQLException {
        setObject(index, value);
    }

    @Override
    public void setLong(int index, long value) throws SQLException {
        setObject(index, value);
    }

    @Override
    public void setFloat(int index, float value) throws SQLException {
        setObject(index, value);
    }

    @Override
    public void setDouble(int index, double value) throws SQLException {
        setObject(index, value);
    }

    @Override
    public void setBigDecimal(int index, @Nullable BigDecimal value) throws SQLException {
        setObject(index, value);
    }

    @Override
    public void setString(int index, @Nullable String value) throws SQLException {
        setObject(index, value);
    }

    @Override
    public void setURL(int index, @Nullable URL value) throws SQLException {
        setObject(index, value);
    }

    @Override
    public void setArray(int index, @Nullable Array value) throws SQLException {
        setObject(index, value);
    }

    @Override
    public void setBlob(int index, @Nullable Blob value) throws SQLException {
        setObject(index, value);
    }

    @Override
    public void setClob(int index, @Nullable Clob value) throws SQLException {
        setObject(index, value);
    }

    @Override
    public void setNClob(int index, @Nullable NClob value) throws SQLException {
        setObject(index, value);
    }

    @Override
    public void setNString(int index, @Nullable String value) throws SQLException {
        setObject(index, value);
    }

    @Override
    public void setBytes(int index, byte @Nullable [] value) throws SQLException {
        setObject(index, value);
    }

    @Override
    public void setDate(int index, @Nullable Date value) throws SQLException {
        setObject(index, value);
    }

    @Override
    public void setDate(int index, @Nullable Date value, @Nullable Calendar zone) throws SQLException {
        set(index, () -> JavaValues.legacy(value, zone));
    }

    @Override
    public void setTime(int index, @Nullable Time value) throws SQLException {
        setObject(index, value);
    }

    @Override
    public void setTime(int index, @Nullable Time value, @Nullable Calendar zone) throws SQLException {
        set(index, () -> JavaValues.legacy(value, zone));
    }

    @Override
    public void setTimestamp(int index, @Nullable Timestamp value) throws SQLException {
        setObject(index, value);
    }

    @Override
    public void setTimestamp(int index, @Nullable Timestamp value, @Nullable Calendar zone) throws SQLException {
        set(index, () -> zone == null ? connection.parameter(value) : JavaValues.legacy(value, zone));
    }

    @Override
    public void setBinaryStream(int index, @Nullable InputStream stream, long length) throws SQLException {
        set(index, () -> JavaValues.of(stream == null ? null : Streams.bytes(stream, length)));
    }

    @Override
    public void setBinaryStream(int index, @Nullable InputStream stream, int length) throws SQLException {
        setBinaryStream(index, stream, (long) length);
    }

    @Override
    public void setBinaryStream(int index, @Nullable InputStream stream) throws SQLException {
        setBinaryStream(index, stream, Streams.ALL);
    }

    @Override
    public void setBlob(int index, @Nullable InputStream stream, long length) throws SQLException {
        setBinaryStream(index, stream, length);
    }

    @Override
    public void setBlob(int index, @Nullable InputStream stream) throws SQLException {
        setBinaryStream(index, stream);
    }

    @Override
    public void setAsciiStream(int index, @Nullable InputStream stream, long length) throws SQLException {
        set(index, () -> JavaValues.of(stream == null ? null : Streams.ascii(stream, length)));
    }

    @Override
    public void setAsciiStream(int index, @Nullable InputStream stream, int length) throws SQLException {
        setAsciiStream(index, stream, (long) length);
    }

    @Override
    public void setAsciiStream(int index, @Nullable InputStream stream) throws SQLException {
        setAsciiStream(index, stream, Streams.ALL);
    }

    @Override
    public void setCharacterStream(int index, @Nullable Reader stream, long length) throws SQLException {
        set(index, () -> JavaValues.of(stream == null ? null : Streams.text(stream, length)));
    }

    @Override
    public void setCharacterStream(int index, @Nullable Reader stream, int length) throws SQLException {
        setCharacterStream(index, stream, (long) length);
    }

    @Override
    public void setCharacterStream(int index, @Nullable Reader stream) throws SQLException {
        setCharacterStream(index, stream, Streams.ALL);
    }

    @Override
    public void setNCharacterStream(int index, @Nullable Reader stream, long length) throws SQLException {
        setCharacterStream(index, stream, length);
    }

    @Override
    public void setNCharacterStream(int index, @Nullable Reader stream) throws SQLException {
        setCharacterStream(index, stream);
    }

    @Override
    public void setClob(int index, @Nullable Reader stream, long length) throws SQLException {
        set(index, () -> JavaValues.of(stream == null ? null : new MemoryClob(Streams.text(stream, length))));
    }

    @Override
    public void setClob(int index, @Nullable Reader stream) throws SQLException {
        setClob(index, stream, Streams.ALL);
    }

    @Override
    public void setNClob(int index, @Nullable Reader stream, long length) throws SQLException {
        setClob(index, stream, length);
    }

    @Override
    public void setNClob(int index, @Nullable Reader stream) throws SQLException {
        setClob(index, stream);
    }

    @Deprecated
    @Override
    public void setUnicodeStream(int index, InputStream stream, int length) throws SQLException {
        throw Exceptions.unsupported("setUnicodeStream");
    }

    @Override
    public void setRef(int index, Ref value) throws SQLException {
        throw Exceptions.unsupported("Ref");
    }

    @Override
    public void setRowId(int index, RowId value) throws SQLException {
        throw Exceptions.unsupported("RowId");
    }

    @Override
    public void setSQLXML(int index, SQLXML value) throws SQLException {
        throw Exceptions.unsupported("SQLXML");
    }
}
