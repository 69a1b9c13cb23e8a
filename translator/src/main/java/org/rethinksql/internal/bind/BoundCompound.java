package org.rethinksql.internal.bind;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.schema.ResultColumn;
import org.rethinksql.internal.tree.Rel;
import org.rethinksql.internal.tree.Slot;
import org.rethinksql.internal.value.Lists;

/**
 * A statement whose WITH changes rows. Its main part is a query or a change.
 *
 * @param before the changes whose rows are read, each after those that it reads
 * @param after the changes that nothing reads. As in PostgreSQL they run last, from the last written to the first.
 */
public record BoundCompound(
        List<Part> before,
        @Nullable BoundQuery query,
        @Nullable BoundChange change,
        List<Part> after) {
    /** The columns of its result. */
    public List<ResultColumn> columns() {
        return query != null ? query.columns() : Objects.requireNonNull(change).columns();
    }

    /** The rows that each part reads, in the order in which the parts run. */
    public List<Rel> reads() {
        List<Rel> reads = Lists.map(before, part -> part.change().rows());
        reads.add(query != null ? query.rel() : Objects.requireNonNull(change).rows());
        after.forEach(part -> reads.add(part.change().rows()));
        return reads;
    }

    /** A change in WITH. Its readers are the {@link Rel.Returned} operators with its handle. */
    public record Part(Slot handle, BoundChange change) {}
}
