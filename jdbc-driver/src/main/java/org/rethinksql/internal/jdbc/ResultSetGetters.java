package org.rethinksql.internal.jdbc;

import java.io.InputStream;
import java.io.Reader;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.net.MalformedURLException;
import java.net.URI;
import java.net.URL;
import java.sql.Array;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.Date;
import java.sql.NClob;
import java.sql.Ref;
import java.sql.ResultSetMetaData;
import java.sql.RowId;
import java.sql.SQLException;
import java.sql.SQLWarning;
import java.sql.SQLXML;
import java.sql.Time;
import java.sql.Timestamp;
import java.util.Arrays;
import java.util.Calendar;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.schema.ResultColumn;
import org.rethinksql.internal.value.Bytes;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.Mixed;
import org.rethinksql.internal.value.Numbers;
import org.rethinksql.internal.value.SqlType;

/** The getters of the current row. */
abstract class ResultSetGetters extends ResultSetLabels {
    private final Getters getters;
    private boolean wasNull;
    private int maxFieldSize;

    ResultSetGetters(List<ResultColumn> columns, Getters getters) {
        super(Lists.map(columns, getters::shown));
        this.getters = getters;
    }

    abstract @Nullable Object[] row() throws SQLException;

    /** Cuts text and binary to the length that {@code setMaxFieldSize} asked for. */
    void limitFieldSize(int max) {
        maxFieldSize = max;
    }

    private @Nullable Object value(int column) throws SQLException {
        @Nullable Object[] row = row();
        Exceptions.requireIndex(column, columns.size(), "column");
        Object value = row[column - 1];
        wasNull = value == null;
        value = value == null
                ? null
                : getters.held(value, columns.get(column - 1).type());
        if (maxFieldSize == 0) {
            return value;
        }
        Kind kind = columns.get(column - 1).type().kind();
        if (kind == Kind.VARCHAR
                && value instanceof String text
                && text.codePointCount(0, text.length()) > maxFieldSize) {
            return text.substring(0, text.offsetByCodePoints(0, maxFieldSize));
        }
        return value instanceof Bytes bytes && bytes.array().length > maxFieldSize
                ? new Bytes(Arrays.copyOf(bytes.array(), maxFieldSize))
                : value;
    }

    private <T> @Nullable T get(int column, BiFunction<Object, SqlType, T> getter) throws SQLException {
        Object value = value(column);
        try {
            return value == null ? null : getter.apply(value, typeOf(value, column));
        } catch (SqlError e) {
            throw inColumn(column, e);
        }
    }

    private long whole(int column, long min, long max) throws SQLException {
        Object value = value(column);
        try {
            return value == null ? 0 : getters.whole(value, typeOf(value, column), min, max);
        } catch (SqlError e) {
            throw inColumn(column, e);
        }
    }

    /** The column's type, unless the value comes from an inferred field and has another. */
    private SqlType typeOf(Object value, int column) {
        SqlType type = columns.get(column - 1).type();
        return Mixed.fits(value, type) ? type : SqlType.MIXED;
    }

    private SQLException inColumn(int column, SqlError error) {
        String label = columns.get(column - 1).label();
        return Exceptions.of(new SqlError(error.state(), "Column \"" + label + "\": " + error.reason(), error));
    }

    @Override
    public boolean wasNull() throws SQLException {
        checkOpen();
        return wasNull;
    }

    @Override
    public @Nullable String getString(int column) throws SQLException {
        return get(column, getters::text);
    }

    @Override
    public @Nullable String getNString(int column) throws SQLException {
        return getString(column);
    }

    @Override
    public boolean getBoolean(int column) throws SQLException {
        return Objects.requireNonNullElse(get(column, getters::truth), false);
    }

    @Override
    public byte getByte(int column) throws SQLException {
        return (byte) whole(column, Byte.MIN_VALUE, Byte.MAX_VALUE);
    }

    @Override
    public short getShort(int column) throws SQLException {
        return (short) whole(column, Short.MIN_VALUE, Short.MAX_VALUE);
    }

    @Override
    public int getInt(int column) throws SQLException {
        return (int) whole(column, Integer.MIN_VALUE, Integer.MAX_VALUE);
    }

    @Override
    public long getLong(int column) throws SQLException {
        return whole(column, Long.MIN_VALUE, Long.MAX_VALUE);
    }

    @Override
    public float getFloat(int column) throws SQLException {
        return Objects.requireNonNullElse(get(column, getters::single), 0f);
    }

    @Override
    public double getDouble(int column) throws SQLException {
        return Objects.requireNonNullElse(get(column, getters::real), 0d);
    }

    @Override
    public @Nullable BigDecimal getBigDecimal(int column) throws SQLException {
        return get(column, getters::decimal);
    }

    @Deprecated
    @Override
    public @Nullable BigDecimal getBigDecimal(int column, int scale) throws SQLException {
        return get(column, (value, type) -> Numbers.round(getters.decimal(value, type), scale, RoundingMode.HALF_UP));
    }

    @Override
    public byte @Nullable [] getBytes(int column) throws SQLException {
        return get(column, getters::bytes);
    }

    @Override
    public @Nullable Date getDate(int column) throws SQLException {
        return getDate(column, null);
    }

    @Override
    public @Nullable Date getDate(int column, @Nullable Calendar zone) throws SQLException {
        return get(column, (value, type) -> getters.date(value, type, zone));
    }

    @Override
    public @Nullable Time getTime(int column) throws SQLException {
        return getTime(column, null);
    }

    @Override
    public @Nullable Time getTime(int column, @Nullable Calendar zone) throws SQLException {
        return get(column, (value, type) -> getters.time(value, type, zone));
    }

    @Override
    public @Nullable Timestamp getTimestamp(int column) throws SQLException {
        return getTimestamp(column, null);
    }

    @Override
    public @Nullable Timestamp getTimestamp(int column, @Nullable Calendar zone) throws SQLException {
        return get(column, (value, type) -> getters.timestamp(value, type, zone));
    }

    @Override
    public @Nullable Object getObject(int column) throws SQLException {
        return get(column, getters::object);
    }

    @Override
    public @Nullable Object getObject(int column, Map<String, Class<?>> map) throws SQLException {
        return getObject(column);
    }

    @Override
    public <T> @Nullable T getObject(int column, @Nullable Class<T> wanted) throws SQLException {
        if (wanted == null) {
            throw Exceptions.of(SqlState.INVALID_ARGUMENT, "getObject needs a class");
        }
        return get(column, (value, type) -> getters.as(value, type, wanted));
    }

    @Override
    public @Nullable InputStream getBinaryStream(int column) throws SQLException {
        return getObject(column, InputStream.class);
    }

    @Override
    public @Nullable Reader getCharacterStream(int column) throws SQLException {
        return getObject(column, Reader.class);
    }

    @Override
    public @Nullable Reader getNCharacterStream(int column) throws SQLException {
        return getObject(column, Reader.class);
    }

    @Override
    public @Nullable Blob getBlob(int column) throws SQLException {
        return getObject(column, Blob.class);
    }

    @Override
    public @Nullable Clob getClob(int column) throws SQLException {
        return getObject(column, Clob.class);
    }

    @Override
    public @Nullable NClob getNClob(int column) throws SQLException {
        return getObject(column, NClob.class);
    }

    @Override
    public @Nullable Array getArray(int column) throws SQLException {
        return getObject(column, Array.class);
    }

    @Override
    public @Nullable InputStream getAsciiStream(int column) throws SQLException {
        Clob text = getClob(column);
        return text == null ? null : text.getAsciiStream();
    }

    @Override
    public @Nullable URL getURL(int column) throws SQLException {
        String text = getString(column);
        try {
            return text == null ? null : URI.create(text).toURL();
        } catch (MalformedURLException | IllegalArgumentException e) {
            throw inColumn(column, new SqlError(SqlState.INVALID_CAST, "Not a URL: " + e.getMessage(), e));
        }
    }

    @Deprecated
    @Override
    public InputStream getUnicodeStream(int column) throws SQLException {
        throw Exceptions.unsupported("getUnicodeStream");
    }

    @Override
    public Ref getRef(int column) throws SQLException {
        throw Exceptions.unsupported("Ref");
    }

    @Override
    public RowId getRowId(int column) throws SQLException {
        throw Exceptions.unsupported("RowId");
    }

    @Override
    public SQLXML getSQLXML(int column) throws SQLException {
        throw Exceptions.unsupported("SQLXML");
    }

    @Override
    public String getCursorName() throws SQLException {
        throw Exceptions.unsupported("A named cursor");
    }

    @Override
    public ResultSetMetaData getMetaData() throws SQLException {
        checkOpen();
        return new JdbcResultSetMetaData(columns, getters);
    }

    /** Warnings go to the statement. */
    @Override
    public @Nullable SQLWarning getWarnings() throws SQLException {
        checkOpen();
        return null;
    }

    @Override
    public void clearWarnings() throws SQLException {
        checkOpen();
    }
}
