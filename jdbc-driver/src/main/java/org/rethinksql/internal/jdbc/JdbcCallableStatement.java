package org.rethinksql.internal.jdbc;

import java.sql.ParameterMetaData;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Types;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.lex.CallEscape;
import org.rethinksql.internal.session.PreparedCommand;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.value.TypedValue;

/**
 * A call of a function, or any other statement that is given to {@code prepareCall}.
 *
 * <p>The function's value is the out parameter of <code>{? = call f(?)}</code>. Without one, it is a result set.
 */
final class JdbcCallableStatement extends OutParameters {
    private final @Nullable CallEscape call;
    private final boolean returnsValue;
    private int outType = Types.OTHER;
    private @Nullable JdbcResultSet value;

    JdbcCallableStatement(
            JdbcConnection connection, ResultShape shape, List<PreparedCommand> commands, @Nullable CallEscape call) {
        super(connection, shape, commands);
        this.call = call;
        this.returnsValue = call != null && call.returnsValue();
    }

    @Override
    void set(int index, Supplier<TypedValue> parameter) throws SQLException {
        if (returnsValue && index == 1) {
            throw Exceptions.of(
                    SqlState.INVALID_INDEX, "Parameter 1 is the function's value. The arguments start at 2");
        }
        super.set(returnsValue ? index - 1 : index, parameter);
    }

    @Override
    public void registerOutParameter(int index, int type) throws SQLException {
        checkOpen();
        if (!returnsValue || index != 1) {
            throw Exceptions.unsupported(
                    "Only the first parameter of {? = call f(...)} gives a value. A stored procedure with OUT parameters");
        }
        outType = type;
    }

    @Override
    boolean execute(Expected expected) throws SQLException {
        value = null;
        if (call == null) {
            return super.execute(expected);
        }
        super.execute(Expected.ROWS);
        if (returnsValue) {
            value = readValue(currentResult());
        } else if (expected == Expected.COUNT) {
            // A function takes effect when its row is read.
            Exceptions.run(currentResult()::readAll);
        }

        boolean givesRows = expected == Expected.ROWS || (expected == Expected.EITHER && !returnsValue);
        if (givesRows && returnsValue) {
            replaceResult(Objects.requireNonNull(value).copy(this));
        } else if (!givesRows) {
            replaceResult(null);
        }
        return givesRows;
    }

    private JdbcResultSet readValue(JdbcResultSet rows) throws SQLException {
        List<@Nullable Object[]> found = new ArrayList<>();
        while (found.size() < 2 && rows.next()) {
            found.add(rows.row());
        }
        if (found.size() != 1) {
            throw Exceptions.of(
                    SqlState.CARDINALITY_VIOLATION,
                    "The function gave no row or several. Read its rows from {call f(...)}");
        }
        JdbcResultSet result = JdbcResultSet.of(null, rows.columns, found, connection.getters());
        result.next();
        return result;
    }

    @Override
    public ParameterMetaData getParameterMetaData() throws SQLException {
        checkOpen();
        List<SqlType> out = returnsValue
                ? List.of(describe(commands.get(0)).columns().get(0).type())
                : List.of();
        return new JdbcParameterMetaData(Lists.concat(out, parameterTypes()), returnsValue, mode);
    }

    @Override
    public void addBatch() throws SQLException {
        if (call != null) {
            throw Exceptions.unsupported("A batch of calls of a function or a stored procedure");
        }
        super.addBatch();
    }

    @Override
    ResultSet outValue(int index) throws SQLException {
        checkOpen();
        if (!returnsValue || index != 1) {
            throw Exceptions.of(SqlState.INVALID_INDEX, "Parameter " + index + " is not an out parameter");
        } else if (value == null) {
            throw Exceptions.of(SqlState.INVALID_CURSOR_STATE, "The function has no value yet: call execute first");
        }
        return value;
    }

    /** The value has the class of the type that it was registered with. */
    @Override
    public @Nullable Object getObject(int index) throws SQLException {
        SqlType registered = JdbcType.targetOf(outType);
        return registered.kind() == Kind.UNKNOWN
                ? outValue(index).getObject(1)
                : getObject(index, JdbcType.of(registered).javaClass());
    }

    @Override
    public boolean wasNull() throws SQLException {
        return outValue(1).wasNull();
    }
}
