package org.rethinksql.internal.catalog.ddl;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.catalog.Sequence;
import org.rethinksql.internal.catalog.infer.UniqueNames;
import org.rethinksql.internal.define.Alteration;
import org.rethinksql.internal.define.ColumnDefinition;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.SqlType;

/** Makes the columns of a draft draw from sequences of their own, or stop doing so. */
final class IdentityEdits {
    private final DdlContext context;
    private final TableDefinitionBuilder draft;

    IdentityEdits(DdlContext context, TableDefinitionBuilder draft) {
        this.context = context;
        this.draft = draft;
    }

    /** Makes a new column an identity, and returns what numbers the rows that the table already has. */
    LongSupplier add(TableDefinitionBuilder.Column column, ColumnDefinition.Identity identity) {
        AtomicLong next = new AtomicLong();
        Sequence sequence = number(column, identity, next);
        return () -> {
            long value = sequence.at(next.get()).draw();
            next.set(value + sequence.increment());
            return value;
        };
    }

    /** Unless it is told where to start, the numbering goes on after the values that the column holds. */
    void set(TableDefinitionBuilder.Column column, ColumnDefinition.@Nullable Identity identity) {
        if (identity == null) {
            draft.newSequences.remove(column.sequence);
            column.sequence = null;
            column.generatedAlways = false;
            return;
        } else if (column.sequence != null || column.defaultSql != null) {
            String message = "Column \"" + column.name + "\" already is an identity or has a default";
            throw new SqlError(SqlState.WRONG_OBJECT_TYPE, message);
        }
        draft.setNotNull(column, true);
        AtomicLong next = new AtomicLong();
        Sequence sequence = number(column, identity, next);
        if (identity.options().start() == null) {
            var source = column.source();
            column.fill = document -> {
                Object datum = source.apply(document);
                if (datum instanceof Double used) {
                    long after = used.longValue() + sequence.increment();
                    next.accumulateAndGet(after, sequence.increment() > 0 ? Math::max : Math::min);
                }
                return datum;
            };
        }
    }

    /** Gives a column a new sequence, which will be created with the value that {@code next} then has. */
    private Sequence number(TableDefinitionBuilder.Column column, ColumnDefinition.Identity identity, AtomicLong next) {
        requireWhole(column);
        List<String> taken = new ArrayList<>(draft.newSequences.keySet());
        context.catalog().sequences(draft.name.database()).forEach(sequence -> taken.add(sequence.name()));
        String stem = draft.name.name() + "_" + column.name;
        while (stem.getBytes(StandardCharsets.UTF_8).length > Names.MAX_SEQUENCE_BYTES - "_seq_999".length()) {
            stem = stem.substring(0, stem.offsetByCodePoints(stem.length(), -1));
        }
        Sequence sequence = Sequences.define(new UniqueNames(taken).claim(stem + "_seq"), identity.options());
        next.set(sequence.next());
        column.sequence = sequence.name();
        column.generatedAlways = identity.always();
        draft.newSequences.put(sequence.name(), () -> sequence.at(next.get()));
        return sequence;
    }

    static void requireWhole(TableDefinitionBuilder.Column column) {
        SqlType type = column.type;
        if (!type.kind().isInteger() && !(type.kind() == Kind.DECIMAL && type.scale() == 0)) {
            throw new SqlError(
                    SqlState.TYPE_MISMATCH, "Identity column \"" + column.name + "\" must be an integer, not " + type);
        }
    }

    void alter(Alteration.AlterIdentity alter) {
        Name named = alter.column();
        String name = (named == null ? draft.columns.stream() : Stream.of(draft.column(named)))
                .map(column -> column.sequence)
                .filter(Objects::nonNull)
                .findFirst()
                .orElseThrow(() -> new SqlError(
                        SqlState.WRONG_OBJECT_TYPE,
                        "Table " + draft.name + " has no identity column" + (named == null ? "" : " " + named)));
        String database = draft.name.database();
        Sequence sequence = Objects.requireNonNull(new Sequences(context).find(database, Name.exact(name), false));
        draft.sequenceUpdates.add(Sequences.update(database, sequence, alter.options()));
    }
}
