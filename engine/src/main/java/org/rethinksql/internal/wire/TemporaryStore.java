package org.rethinksql.internal.wire;

import com.rethinkdb.gen.proto.TermType;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import org.rethinksql.internal.embedded.EmbeddedServer;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.memory.MemoryBudget;
import org.rethinksql.internal.memory.Reservation;
import org.rethinksql.internal.schema.TableName;

/** The private embedded server that holds one connection's temporary tables, in the database {@link TableName#TEMPORARY}. */
public final class TemporaryStore {
    private static final long MOST_BYTES = Runtime.getRuntime().maxMemory() / 4;

    private final EmbeddedServer server = EmbeddedServer.withJournal(TableName.TEMPORARY);
    private final Reservation memory = MemoryBudget.PROCESS.pinned();
    private final Channel channel = new Channel(EmbeddedServers.connectAsAdmin(server), Duration.ZERO);

    TemporaryStore() {}

    Channel channel() {
        return channel;
    }

    /** Whether a query is for this server. It is an error to name a temporary table and another. */
    static boolean serves(Term query) {
        boolean temporary = false;
        boolean other = false;
        Deque<Term> unseen = new ArrayDeque<>();
        for (Term term = query; term != null; term = unseen.poll()) {
            if (term instanceof Term.Op op && op.type() == TermType.DB) {
                boolean ours = op.args().get(0).equals(Reql.expr(TableName.TEMPORARY));
                temporary |= ours;
                other |= !ours;
            } else {
                term.forEachPart(unseen::push);
            }
        }
        if (temporary && other) {
            throw SqlError.unsupported("One ReQL query over a temporary and a stored table");
        }
        return temporary;
    }

    /** Records changes from now on, and returns the position that {@link #undoTo} comes back to. */
    public int mark() {
        return server.mark();
    }

    public void undoTo(int mark) {
        server.undoTo(mark);
    }

    /** Stops recording changes, and keeps them. */
    public void forgetMarks() {
        server.forgetMarks();
    }

    /** Fails unless the tables may grow by this many bytes. */
    public synchronized void requireRoom(long more) {
        long wanted = server.storedBytes() + more;
        memory.set(wanted);
        if (wanted > MOST_BYTES || memory.isFull()) {
            recount();
            String advice = "This statement has changed nothing; drop a temporary table, or use a stored one";
            throw wanted > MOST_BYTES
                    ? new SqlError(
                            SqlState.LIMIT_EXCEEDED,
                            "The temporary tables of a connection can hold at most " + (MOST_BYTES >> 20)
                                    + " MB (a quarter of the heap). " + advice)
                    : MemoryBudget.PROCESS.exhausted(advice);
        }
    }

    /** Tells the memory budget what the tables hold now. */
    public synchronized void recount() {
        memory.set(isClosed() ? 0 : server.storedBytes());
    }

    public boolean isClosed() {
        return channel.isClosed();
    }

    synchronized void close(SqlError reason) {
        channel.close(reason);
        memory.release();
    }
}
