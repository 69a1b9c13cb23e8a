package org.rethinksql.internal.jdbc;

import java.sql.Blob;
import java.sql.Clob;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.memory.HeapSize;
import org.rethinksql.internal.memory.MemoryBudget;
import org.rethinksql.internal.memory.Reservation;
import org.rethinksql.internal.schema.ResultColumn;
import org.rethinksql.internal.session.ColumnNames;
import org.rethinksql.internal.session.ExecutionOptions;
import org.rethinksql.internal.session.PreparedCommand;
import org.rethinksql.internal.session.Result;
import org.rethinksql.internal.session.RowEditor;
import org.rethinksql.internal.session.Session;
import org.rethinksql.internal.value.Bytes;
import org.rethinksql.internal.value.Product;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.value.TypedValue;
import org.rethinksql.internal.value.Variant;

/** A position in a result. A forward-only result streams its rows, and a scrollable one holds them all. */
class JdbcResultSet extends ResultSetGetters {
    private static final long LARGEST_SCROLLABLE_BYTES = Runtime.getRuntime().maxMemory() / 3;

    private final @Nullable JdbcStatement statement;
    private final @Nullable Result stream;
    private final ResultShape shape;

    /** All rows once it is read whole, and otherwise at most the one that was read ahead. */
    private final List<@Nullable Object[]> held;

    private @Nullable Object @Nullable [] row;

    /** The current row's number: 0 before the first, and one more than the last after it. */
    private long position;

    private @Nullable Reservation memory;
    private @Nullable PreparedCommand query;
    private boolean whole;
    private boolean scrolls;

    private int fetchSize;
    private int fetchDirection = FETCH_FORWARD;
    private volatile boolean closed;

    JdbcResultSet(
            @Nullable JdbcStatement statement,
            List<ResultColumn> columns,
            @Nullable Result stream,
            ResultShape shape,
            Getters getters) {
        super(columns, getters);
        this.statement = statement;
        this.stream = stream;
        this.shape = shape;
        this.scrolls = shape.scrollable();
        this.held = new ArrayList<>();
    }

    /** A scrollable result of rows that are at hand. */
    static JdbcResultSet of(
            @Nullable JdbcStatement statement,
            List<ResultColumn> columns,
            List<@Nullable Object[]> rows,
            Getters getters) {
        JdbcResultSet result = new JdbcResultSet(statement, columns, null, ResultShape.AT_HAND, getters);
        result.whole = true;
        result.held.addAll(rows);
        return result;
    }

    /** Takes the query that gave the rows, and its statement's settings. */
    void configure(PreparedCommand command, int rowsToFetch, int maxFieldSize) {
        query = command;
        fetchSize = rowsToFetch;
        limitFieldSize(maxFieldSize);
    }

    /** Lets a forward-only result move freely. It must then be read whole. */
    void allowScrolling() {
        scrolls = true;
    }

    /** The same rows, from their start. */
    JdbcResultSet copy(JdbcStatement owner) {
        return of(owner, columns, held, owner.connection.getters());
    }

    /** Reads every row now, so that later changes do not show. */
    void readAll() {
        whole = true;
        long bytes = 0;
        Reservation reserved = MemoryBudget.PROCESS.pinned();
        memory = reserved;
        for (@Nullable Object[] next = read(); next != null; next = read()) {
            held.add(next);
            bytes += HeapSize.of(next);
            reserved.set(bytes);
            if (bytes > LARGEST_SCROLLABLE_BYTES) {
                throw new SqlError(
                        SqlState.LIMIT_EXCEEDED,
                        (shape.scrollable() ? "A scrollable result" : "A result that is updatable, or one of several,")
                                + " may fill a third of the Java heap, and this one does after " + held.size()
                                + " rows. Use TYPE_FORWARD_ONLY, LIMIT or setMaxRows");
            } else if (reserved.isFull()) {
                throw MemoryBudget.PROCESS.exhausted("Close other results, or use TYPE_FORWARD_ONLY");
            }
        }
    }

    private @Nullable Object @Nullable [] read() {
        return stream == null ? null : stream.next();
    }

    private @Nullable Object @Nullable [] fetch() throws SQLException {
        try {
            return read();
        } catch (RuntimeException e) {
            throw Exceptions.of(e);
        }
    }

    @Override
    void checkOpen() throws SQLException {
        if (isClosed()) {
            if (statement != null) {
                statement.connection.checkOpen();
            }
            throw Exceptions.of(SqlState.INVALID_CURSOR_STATE, "The result set is closed");
        }
    }

    @Override
    @Nullable
    Object[] row() throws SQLException {
        checkOpen();
        if (row == null) {
            throw Exceptions.of(
                    SqlState.INVALID_CURSOR_STATE,
                    position == 0 ? "There is no current row: call next first" : "There is no row after the last");
        }
        return row;
    }

    @Override
    public boolean next() throws SQLException {
        checkOpen();
        if (whole) {
            return place(position + 1);
        }
        if (row != null || position == 0) {
            position++;
        }
        // If reading fails, the getters must not go on showing the row before.
        row = null;
        row = held.isEmpty() ? fetch() : held.remove(0);
        return row != null;
    }

    private boolean hasNext() throws SQLException {
        if (whole) {
            return position < held.size();
        }
        if (held.isEmpty()) {
            @Nullable Object[] next = fetch();
            if (next != null) {
                held.add(next);
            }
        }
        return !held.isEmpty();
    }

    private boolean moveTo(long wanted) throws SQLException {
        checkOpen();
        if (!scrolls) {
            throw Exceptions.of(
                    SqlState.INVALID_CURSOR_STATE,
                    "The result set is TYPE_FORWARD_ONLY. Ask for TYPE_SCROLL_INSENSITIVE to move about in it");
        }
        return place(wanted);
    }

    private boolean place(long wanted) {
        leaveRow();
        position = Math.max(0, Math.min(wanted, held.size() + 1L));
        row = position >= 1 && position <= held.size() ? held.get((int) position - 1) : null;
        return row != null;
    }

    /** Called when the position changes. */
    void leaveRow() {}

    /** The result must be on a row. */
    final void replaceRow(@Nullable Object[] other) {
        held.set((int) position - 1, other);
        place(position);
    }

    /** Removes the current row, and moves to the one before it. */
    final void removeRow() {
        held.remove((int) position - 1);
        place(position - 1);
    }

    final void appendRow(@Nullable Object[] added) {
        // A position after the last row stays there, so that a loop that has ended does not begin again.
        position += position > held.size() ? 1 : 0;
        held.add(added);
    }

    @Override
    public boolean previous() throws SQLException {
        return moveTo(position - 1);
    }

    @Override
    public boolean first() throws SQLException {
        return moveTo(1);
    }

    @Override
    public boolean last() throws SQLException {
        return moveTo(held.size());
    }

    @Override
    public void beforeFirst() throws SQLException {
        moveTo(0);
    }

    @Override
    public void afterLast() throws SQLException {
        moveTo(Long.MAX_VALUE);
    }

    @Override
    public boolean absolute(int number) throws SQLException {
        return moveTo(number >= 0 ? number : held.size() + 1L + number);
    }

    @Override
    public boolean relative(int rows) throws SQLException {
        return moveTo(position + rows);
    }

    @Override
    public @Nullable Blob getBlob(int column) throws SQLException {
        byte[] bytes = getBytes(column);
        return bytes == null ? null : new MemoryBlob(bytes, storeOf(column - 1));
    }

    @Override
    public @Nullable Clob getClob(int column) throws SQLException {
        String text = getString(column);
        return text == null ? null : new MemoryClob(text, storeOf(column - 1));
    }

    /** As in PostgreSQL, a change to the large object of an {@code oid} column is stored at once. Any other is a copy. */
    private Lobs.Store storeOf(int column) throws SQLException {
        SqlType type = columns.get(column).type();
        PreparedCommand command = query;
        if (statement == null || command == null || type.variant() != Variant.LARGE_OBJECT) {
            return Lobs.Store.NONE;
        }
        Session session = statement.connection.session();
        ExecutionOptions options = statement.editOptions();
        @Nullable Object[] owner = row();
        return content -> {
            RowEditor editor;
            try {
                editor = new RowEditor(session, command, columns);
            } catch (SqlError e) {
                throw new SqlError(
                        e.state(), "A large object of this result cannot be changed, because " + e.reason(), e);
            }
            owner[column] = editor.update(
                            owner, Map.of(column, new TypedValue(new Bytes(content.get()), type)), options)[column];
        };
    }

    /** MySQL's driver also knows a column by its name behind an alias, and as {@code table.column}. */
    @Override
    int findOtherwise(String label) {
        return query != null && statement != null && Product.of(statement.mode) == Product.MYSQL
                ? ColumnNames.find(label, query, columns)
                : -1;
    }

    @Override
    public int getRow() throws SQLException {
        checkOpen();
        return row == null ? 0 : (int) Math.min(position, Integer.MAX_VALUE);
    }

    @Override
    public boolean isBeforeFirst() throws SQLException {
        checkOpen();
        return position == 0 && hasNext();
    }

    @Override
    public boolean isFirst() throws SQLException {
        return getRow() == 1;
    }

    @Override
    public boolean isLast() throws SQLException {
        return getRow() > 0 && !hasNext();
    }

    @Override
    public boolean isAfterLast() throws SQLException {
        return getRow() == 0 && position > 1;
    }

    @Override
    public @Nullable Statement getStatement() throws SQLException {
        checkOpen();
        return statement;
    }

    @Override
    public int getType() throws SQLException {
        checkOpen();
        return shape.type();
    }

    @Override
    public int getHoldability() throws SQLException {
        checkOpen();
        return shape.holdability();
    }

    @Override
    public int getFetchSize() throws SQLException {
        checkOpen();
        return fetchSize;
    }

    /** Only a hint: the server sizes its batches by bytes and time. */
    @Override
    public void setFetchSize(int rows) throws SQLException {
        checkOpen();
        Exceptions.requireNotNegative(rows, "A fetch size");
        fetchSize = rows;
    }

    @Override
    public int getFetchDirection() throws SQLException {
        checkOpen();
        return fetchDirection;
    }

    @Override
    public void setFetchDirection(int direction) throws SQLException {
        checkOpen();
        if (ResultShape.checkDirection(direction) != FETCH_FORWARD && !shape.scrollable()) {
            throw Exceptions.of(SqlState.INVALID_CURSOR_STATE, "The result set is TYPE_FORWARD_ONLY");
        }
        fetchDirection = direction;
    }

    @Override
    public void close() {
        closed = true;
        if (stream != null) {
            stream.close();
        }
        if (memory != null) {
            memory.release();
        }
        if (statement != null) {
            statement.closed(this);
        }
    }

    @Override
    public boolean isClosed() {
        return closed || (statement != null && statement.isClosed());
    }
}
