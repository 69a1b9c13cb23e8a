package org.rethinksql.internal.local;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.eval.Decoding;
import org.rethinksql.internal.eval.Evaluator;
import org.rethinksql.internal.tree.Rel;
import org.rethinksql.internal.tree.ResidualFilter;
import org.rethinksql.internal.tree.Slot;
import org.rethinksql.internal.value.Cursor;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.wire.ReqlClient;

/**
 * Applies a {@link ResidualFilter} to a scan. Documents that the client cannot test go back to the server in batches.
 */
final class ResidualFilterScan implements Cursor<@Nullable Object[]> {
    private static final int KEYS_PER_RECHECK = 1000;

    private final ResidualFilter residualFilter;
    private final Evaluator condition;
    private final List<Rel.Column> columns;
    private final ReqlClient client;
    private final List<Object> keysToRecheck = new ArrayList<>();

    /** Each array holds a document's raw values: the condition's columns, then the output columns, then the key. */
    private final Cursor<@Nullable Object[]> documents;

    private Cursor<@Nullable Object[]> rechecked = Cursor.of(List.of());
    private @Nullable SqlError clientError;

    /** {@code scan} starts the scan with the decoder that it is given. */
    ResidualFilterScan(
            ResidualFilter residualFilter,
            Evaluator condition,
            List<Rel.Column> columns,
            ReqlClient client,
            Function<RowDecoder, Cursor<@Nullable Object[]>> scan) {
        this.residualFilter = residualFilter;
        this.condition = condition;
        this.columns = columns;
        this.client = client;
        // Neither type decodes a datum, but MIXED leaves a long key as its hash.
        List<Rel.Column> datums = Lists.map(
                Lists.concat(residualFilter.columns(), columns),
                column -> new Rel.Column(
                        new Slot("datum", column.slot().type().kind() == Kind.MIXED ? SqlType.MIXED : SqlType.UNKNOWN),
                        column.path()));
        datums.add(new Rel.Column(new Slot("key", SqlType.MIXED), List.of(residualFilter.keyField())));
        this.documents = scan.apply(new RowDecoder(datums));
    }

    @Override
    public @Nullable Object @Nullable [] next() {
        while (true) {
            @Nullable Object[] row = orClientError(rechecked::next);
            if (row != null) {
                return row;
            }
            @Nullable Object[] datums = keysToRecheck.size() < KEYS_PER_RECHECK ? documents.next() : null;
            if (datums != null && passes(datums)) {
                return values(datums, residualFilter.columns().size(), columns);
            } else if (datums == null && keysToRecheck.isEmpty()) {
                return null;
            } else if (datums == null) {
                rechecked.close();
                Term query = residualFilter.recheck().apply(List.copyOf(keysToRecheck));
                rechecked = orClientError(() -> client.open(query, new RowDecoder(columns)));
                keysToRecheck.clear();
            }
        }
    }

    /** If a guard fails, the server cannot test the document either. The client's error then says why. */
    private <T extends @Nullable Object> T orClientError(Supplier<T> recheck) {
        try {
            return recheck.get();
        } catch (SqlError e) {
            throw e.state() == SqlState.INEXACT_ON_SERVER && clientError != null ? clientError : e;
        }
    }

    private boolean passes(@Nullable Object[] datums) {
        try {
            return condition.holds(values(datums, 0, residualFilter.columns()));
        } catch (SqlError e) {
            clientError = e;
            keysToRecheck.add(Objects.requireNonNull(datums[datums.length - 1]));
            return false;
        }
    }

    private static @Nullable Object[] values(@Nullable Object[] datums, int first, List<Rel.Column> columns) {
        @Nullable Object[] values = new Object[columns.size()];
        for (int i = 0; i < values.length; i++) {
            values[i] = Decoding.read(datums[first + i], columns.get(i));
        }
        return values;
    }

    @Override
    public void close() {
        documents.close();
        rechecked.close();
    }
}
