package org.rethinksql.internal.catalog;

import java.time.Duration;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.catalog.infer.Inference;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.schema.IndexSchema;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.schema.TableName;

/**
 * The steps that remain to make a table match its declaration. They are stored in the declaration and are idempotent,
 * so any client can complete them if the first one dies.
 *
 * @param since when it was recorded, in milliseconds of the epoch
 * @param source the table that holds the rows and is to take the declared name, in place of any other
 * @param scratch a table to drop
 * @param clear the fields to remove from the rows
 * @param staged whether rows hold new values in {@link #STAGED_FIELD}; only those rows are then cleared, and given them
 */
public record PendingDdl(
        Step step,
        long since,
        @Nullable String source,
        @Nullable String scratch,
        List<String> clear,
        boolean staged,
        List<IndexSchema> createIndexes,
        List<String> dropIndexes) {

    public static final String STAGED_FIELD = Inference.RESERVED_PREFIX + "_staged";

    private static final Duration WAIT_FOR_CREATE = Duration.ofSeconds(60);
    private static final Duration WAIT_FOR_ALTER = Duration.ofSeconds(10);

    public enum Step {
        /** The name is claimed, and the table may not exist yet. */
        CREATE,
        /** A change is being prepared. The declaration is the old one, and the work undoes the preparation. */
        PREPARE,
        /** The declaration is the new one, and the work completes the change. */
        APPLY,
        /** Only dropped fields and indexes remain to be removed. SQL no longer sees them, so the table is usable. */
        TIDY
    }

    public static PendingDdl of(Step step) {
        return new PendingDdl(step, System.currentTimeMillis(), null, null, List.of(), false, List.of(), List.of());
    }

    public PendingDdl withTables(@Nullable String from, @Nullable String toDrop) {
        return new PendingDdl(step, since, from, toDrop, clear, staged, createIndexes, dropIndexes);
    }

    public PendingDdl withRows(Collection<String> fields, boolean areStaged) {
        return new PendingDdl(step, since, source, scratch, List.copyOf(fields), areStaged, createIndexes, dropIndexes);
    }

    public PendingDdl withIndexes(List<IndexSchema> create, List<String> drop) {
        return new PendingDdl(step, since, source, scratch, clear, staged, create, drop);
    }

    /** The same work with a later time. Storing it makes the previous owner's compare-and-set fail. */
    public PendingDdl renewed() {
        long now = Math.max(since + 1, System.currentTimeMillis());
        return new PendingDdl(step, now, source, scratch, clear, staged, createIndexes, dropIndexes);
    }

    public boolean blocksUse() {
        return step != Step.TIDY;
    }

    /** Whether the work is so recent that its client is probably still running it, so that others should wait. */
    public boolean isRecent() {
        Duration wait = step == Step.CREATE ? WAIT_FOR_CREATE : WAIT_FOR_ALTER;
        return Math.abs(System.currentTimeMillis() - since) < wait.toMillis();
    }

    public static SqlError refusal(TableName table) {
        return new SqlError(
                SqlState.UNAVAILABLE,
                "Table " + table
                        + " is being created or altered. If the client that began that has died, run ALTER TABLE "
                        + Name.quote(table.database()) + "." + Name.quote(table.name()) + " RESUME");
    }
}
