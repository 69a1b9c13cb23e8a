package org.rethinksql.internal.lock;

import com.rethinkdb.gen.proto.TermType;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.schema.TableName;

/** Finds the locks that keep a query's answer the same until the transaction ends. */
public final class ReadLocks {
    private ReadLocks() {}

    /**
     * A lookup by primary key locks those keys, whether or not they have rows. Any other read locks its table.
     *
     * @param targets the tables whose rows the statement goes on to lock. Two such statements would deadlock over shared
     *     locks, so theirs exclude each other from the start.
     */
    static List<Lock> of(Term query, Set<TableName> targets) {
        List<Lock> locks = new ArrayList<>();
        Deque<Term> unseen = new ArrayDeque<>();
        for (Term term = query; term != null; term = unseen.poll()) {
            TableName table = tableOf(term);
            List<?> keys = keysOf(term);
            if (table != null) {
                locks.add(Lock.onTable(table, LockMode.SHARED));
                if (targets.contains(table)) {
                    locks.add(Lock.onTable(table, LockMode.INTENT_EXCLUSIVE));
                }
            } else if (term instanceof Term.Op op && keys != null) {
                TableName keyed = Objects.requireNonNull(tableOf(op.args().get(0)));
                locks.add(Lock.onRows(
                                keyed, targets.contains(keyed), keys.stream().mapToLong(Lock::hash))
                        .onOverflow(Lock.Overflow.WHOLE_SCOPE));
            } else if (!(term instanceof Term.Op op && op.type() == TermType.CHANGES)) {
                term.forEachPart(unseen::push);
            }
        }
        return locks;
    }

    /** The keys of a {@code get} or a {@code getAll} by constant primary keys, or null for any other term. */
    public static @Nullable List<?> keysOf(Term term) {
        if (!(term instanceof Term.Op op)
                || (op.type() != TermType.GET && op.type() != TermType.GET_ALL)
                || op.options().containsKey("index")
                || tableOf(op.args().get(0)) == null) {
            return null;
        }
        List<@Nullable Object> keys = new ArrayList<>();
        for (Term argument : op.args().subList(1, op.args().size())) {
            if (argument instanceof Term.Datum key) {
                keys.add(key.value());
            } else if (argument instanceof Term.Op args
                    && args.type() == TermType.ARGS
                    && args.args().get(0) instanceof Term.Datum list
                    && list.value() instanceof List<?> items) {
                keys.addAll(items);
            } else {
                return null;
            }
        }
        return keys;
    }

    private static @Nullable TableName tableOf(Term term) {
        return term instanceof Term.Op table
                        && table.type() == TermType.TABLE
                        && table.args().get(0) instanceof Term.Op db
                        && db.args().get(0) instanceof Term.Datum database
                        && table.args().get(1) instanceof Term.Datum name
                ? new TableName(String.valueOf(database.value()), String.valueOf(name.value()))
                : null;
    }
}
