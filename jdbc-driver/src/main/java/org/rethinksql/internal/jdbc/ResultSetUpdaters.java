package org.rethinksql.internal.jdbc;

import java.io.InputStream;
import java.io.Reader;
import java.math.BigDecimal;
import java.math.RoundingMode;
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
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.value.Numbers;

/** The updaters of a row. They refuse, unless the result is an {@link UpdatableResultSet}. */
abstract class ResultSetUpdaters extends BaseWrapper implements ResultSet {
    private String whyReadOnly = "it was not opened with CONCUR_UPDATABLE";

    abstract void checkOpen() throws SQLException;

    void explainReadOnly(String reason) {
        whyReadOnly = reason;
    }

    private SQLException readOnly() {
        return Exceptions.of(SqlState.UNSUPPORTED, "The result set cannot change rows, because " + whyReadOnly);
    }

    /** Gives a column of the current row a new value. The supplier may throw a {@link SqlError}. */
    void update(int column, Supplier<@Nullable Object> value) throws SQLException {
        throw readOnly();
    }

    @Override
    public int getConcurrency() throws SQLException {
        checkOpen();
        return CONCUR_READ_ONLY;
    }

    @Override
    public void updateRow() throws SQLException {
        throw readOnly();
    }

    @Override
    public void insertRow() throws SQLException {
        throw readOnly();
    }

    @Override
    public void deleteRow() throws SQLException {
        throw readOnly();
    }

    @Override
    public void refreshRow() throws SQLException {
        throw readOnly();
    }

    @Override
    public void cancelRowUpdates() throws SQLException {
        throw readOnly();
    }

    @Override
    public void moveToInsertRow() throws SQLException {
        throw readOnly();
    }

    @Override
    public void moveToCurrentRow() throws SQLException {
        throw readOnly();
    }

    @Override
    public boolean rowUpdated() throws SQLException {
        checkOpen();
        return false;
    }

    @Override
    public boolean rowInserted() throws SQLException {
        checkOpen();
        return false;
    }

    @Override
    public boolean rowDeleted() throws SQLException {
        checkOpen();
        return false;
    }

    @Override
    public void updateArray(int column, @Nullable Array value) throws SQLException {
        update(column, () -> value);
    }

    @Override
    public void updateAsciiStream(int column, @Nullable InputStream value, int length) throws SQLException {
        update(column, () -> value == null ? null : Streams.ascii(value, length));
    }

    @Override
    public void updateAsciiStream(int column, @Nullable InputStream value, long length) throws SQLException {
        update(column, () -> value == null ? null : Streams.ascii(value, length));
    }

    @Override
    public void updateAsciiStream(int column, @Nullable InputStream value) throws SQLException {
        update(column, () -> value == null ? null : Streams.ascii(value, Streams.ALL));
    }

    @Override
    public void updateBigDecimal(int column, @Nullable BigDecimal value) throws SQLException {
        update(column, () -> value);
    }

    @Override
    public void updateBinaryStream(int column, @Nullable InputStream value, int length) throws SQLException {
        update(column, () -> value == null ? null : Streams.bytes(value, length));
    }

    @Override
    public void updateBinaryStream(int column, @Nullable InputStream value, long length) throws SQLException {
        update(column, () -> value == null ? null : Streams.bytes(value, length));
    }

    @Override
    public void updateBinaryStream(int column, @Nullable InputStream value) throws SQLException {
        update(column, () -> value == null ? null : Streams.bytes(value, Streams.ALL));
    }

    @Override
    public void updateBlob(int column, @Nullable Blob value) throws SQLException {
        update(column, () -> value);
    }

    @Override
    public void updateBlob(int column, @Nullable InputStream value, long length) throws SQLException {
        update(column, () -> value == null ? null : Streams.bytes(value, length));
    }

    @Override
    public void updateBlob(int column, @Nullable InputStream value) throws SQLException {
        update(column, () -> value == null ? null : Streams.bytes(value, Streams.ALL));
    }

    @Override
    public void updateBoolean(int column, boolean value) throws SQLException {
        update(column, () -> value);
    }

    @Override
    public void updateByte(int column, byte value) throws SQLException {
        update(column, () -> value);
    }

    @Override
    public void updateBytes(int column, byte @Nullable [] value) throws SQLException {
        update(column, () -> value);
    }

    @Override
    public void updateCharacterStream(int column, @Nullable Reader value, int length) throws SQLException {
        update(column, () -> value == null ? null : Streams.text(value, length));
    }

    @Override
    public void updateCharacterStream(int column, @Nullable Reader value, long length) throws SQLException {
        update(column, () -> value == null ? null : Streams.text(value, length));
    }

    @Override
    public void updateCharacterStream(int column, @Nullable Reader value) throws SQLException {
        update(column, () -> value == null ? null : Streams.text(value, Streams.ALL));
    }

    @Override
    public void updateClob(int column, @Nullable Clob value) throws SQLException {
        update(column, () -> value);
    }

    @Override
    public void updateClob(int column, @Nullable Reader value, long length) throws SQLException {
        update(column, () -> value == null ? null : new MemoryClob(Streams.text(value, length)));
    }

    @Override
    public void updateClob(int column, @Nullable Reader value) throws SQLException {
        update(column, () -> value == null ? null : new MemoryClob(Streams.text(value, Streams.ALL)));
    }

    @Override
    public void updateDate(int column, @Nullable Date value) throws SQLException {
        update(column, () -> value);
    }

    @Override
    public void updateDouble(int column, double value) throws SQLException {
        update(column, () -> value);
    }

    @Override
    public void updateFloat(int column, float value) throws SQLException {
        update(column, () -> value);
    }

    @Override
    public void updateInt(int column, int value) throws SQLException {
        update(column, () -> value);
    }

    @Override
    public void updateLong(int column, long value) throws SQLException {
        update(column, () -> value);
    }

    @Override
    public void updateNCharacterStream(int column, @Nullable Reader value, long length) throws SQLException {
        update(column, () -> value == null ? null : Streams.text(value, length));
    }

    @Override
    public void updateNCharacterStream(int column, @Nullable Reader value) throws SQLException {
        update(column, () -> value == null ? null : Streams.text(value, Streams.ALL));
    }

    @Override
    public void updateNClob(int column, @Nullable NClob value) throws SQLException {
        update(column, () -> value);
    }

    @Override
    public void updateNClob(int column, @Nullable Reader value, long length) throws SQLException {
        update(column, () -> value == null ? null : new MemoryClob(Streams.text(value, length)));
    }

    @Override
    public void updateNClob(int column, @Nullable Reader value) throws SQLException {
        update(column, () -> value == null ? null : new MemoryClob(Streams.text(value, Streams.ALL)));
    }

    @Override
    public void updateNString(int column, @Nullable String value) throws SQLException {
        update(column, () -> value);
    }

    @Override
    public void updateNull(int column) throws SQLException {
        updateObject(column, null);
    }

    @Override
    public void updateObject(int column, @Nullable Object value, int length) throws SQLException {
        update(
                column,
                () -> value instanceof BigDecimal decimal
                        ? Numbers.round(decimal, length, RoundingMode.HALF_UP)
                        : value);
    }

    @Override
    public void updateObject(int column, @Nullable Object value) throws SQLException {
        update(column, () -> value);
    }

    @Override
    public void updateRef(int column, @Nullable Ref value) throws SQLException {
        throw Exceptions.unsupported("Ref");
    }

    @Override
    public void updateRowId(int column, @Nullable RowId value) throws SQLException {
        throw Exceptions.unsupported("RowId");
    }

    @Override
    public void updateSQLXML(int column, @Nullable SQLXML value) throws SQLException {
        throw Exceptions.unsupported("SQLXML");
    }

    @Override
    public void updateShort(int column, short value) throws SQLException {
        update(column, () -> value);
    }

    @Override
    public void updateString(int column, @Nullable String value) throws SQLException {
        update(column, () -> value);
    }

    @Override
    public void updateTime(int column, @Nullable Time value) throws SQLException {
        update(column, () -> value);
    }

    @Override
    public void updateTimestamp(int column, @Nullable Timestamp value) throws SQLException {
        update(column, () -> value);
    }

    @Override
    public void updateObject(int column, @Nullable Object value, SQLType type) throws SQLException {
        updateObject(column, value);
    }

    @Override
    public void updateObject(int column, @Nullable Object value, SQLType type, int scale) throws SQLException {
        updateObject(column, value, scale);
    }
}
