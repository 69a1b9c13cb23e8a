package org.rethinksql.internal.session;

import java.util.List;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.run.PreparedSql;
import org.rethinksql.internal.value.TypedValue;

/** A parsed statement of one session. Its names are resolved anew at each execution. */
public final class PreparedCommand {
    private final String sql;
    private final CommandKind kind;
    private final PreparedSql prepared;

    PreparedCommand(String sql, PreparedSql prepared) {
        this.sql = sql;
        this.kind = CommandKind.of(prepared.statement());
        this.prepared = prepared;
    }

    public String sql() {
        return sql;
    }

    public CommandKind kind() {
        return kind;
    }

    public int parameterCount() {
        return prepared.parameterCount();
    }

    /** Whether an execution gives rows rather than only a count. */
    public boolean returnsRows() {
        return prepared.returnsRows();
    }

    PreparedSql prepared() {
        return prepared;
    }

    /** The statement, once these values are known to be as many as its parameters. */
    PreparedSql taking(List<TypedValue> parameters) {
        if (parameters.size() != parameterCount()) {
            throw new SqlError(
                    SqlState.PARAMETER_NOT_SET,
                    "The statement has " + parameterCount() + " parameters, but was given " + parameters.size());
        }
        return prepared;
    }
}
