package org.rethinksql.internal.jdbc;

import java.sql.ResultSet;
import java.sql.SQLException;
import org.rethinksql.internal.error.SqlState;

/** The kind of result set that a statement makes. */
record ResultShape(boolean scrollable, boolean updatable, int holdability) {
    /** The kind of a result whose rows the driver has made. */
    static final ResultShape AT_HAND = new ResultShape(true, false, ResultSet.HOLD_CURSORS_OVER_COMMIT);

    /** Gives the nearest kind to the one asked for, with a warning if they differ, as JDBC specifies. */
    static ResultShape of(int type, int concurrency, int holdability, Warnings warnings) throws SQLException {
        if (type < ResultSet.TYPE_FORWARD_ONLY || type > ResultSet.TYPE_SCROLL_SENSITIVE) {
            throw Exceptions.of(SqlState.INVALID_ARGUMENT, type + " is not a result set type");
        }
        if (concurrency != ResultSet.CONCUR_READ_ONLY && concurrency != ResultSet.CONCUR_UPDATABLE) {
            throw Exceptions.of(SqlState.INVALID_ARGUMENT, concurrency + " is not a result set concurrency");
        }
        if (type == ResultSet.TYPE_SCROLL_SENSITIVE) {
            warnings.add("TYPE_SCROLL_SENSITIVE is not supported, so results are TYPE_SCROLL_INSENSITIVE");
        }

        return new ResultShape(
                type != ResultSet.TYPE_FORWARD_ONLY,
                concurrency == ResultSet.CONCUR_UPDATABLE,
                checkHoldability(holdability));
    }

    static int checkHoldability(int holdability) throws SQLException {
        if (holdability != ResultSet.HOLD_CURSORS_OVER_COMMIT && holdability != ResultSet.CLOSE_CURSORS_AT_COMMIT) {
            throw Exceptions.of(SqlState.INVALID_ARGUMENT, holdability + " is not a holdability");
        }
        return holdability;
    }

    static int checkDirection(int direction) throws SQLException {
        if (direction < ResultSet.FETCH_FORWARD || direction > ResultSet.FETCH_UNKNOWN) {
            throw Exceptions.of(SqlState.INVALID_ARGUMENT, direction + " is not a fetch direction");
        }
        return direction;
    }

    int type() {
        return scrollable ? ResultSet.TYPE_SCROLL_INSENSITIVE : ResultSet.TYPE_FORWARD_ONLY;
    }
}
