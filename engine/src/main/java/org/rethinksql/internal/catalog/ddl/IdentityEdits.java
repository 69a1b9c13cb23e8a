package org.rethinksql.internal.catalog.ddl;

import com.rethinkdb.gen.proto.TermType;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.catalog.Sequence;
import org.rethinksql.internal.catalog.infer.UniqueNames;
import org.rethinksql.internal.define.Alteration;
import org.rethinksql.internal.define.ColumnDefinition;
import org.rethinksql.internal.define.DefinitionTerms;
import org.rethinksql.internal.define.SequenceOptions;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.schema.StoredSql;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.SqlMode;
import org.rethinksql.internal.value.SqlType;

/** Adds, changes and removes the identity of a column, which draws from a sequence of its own. */
final class IdentityEdits {
    private final DdlContext context;
    private final TableDefinitionBuilder builder;

    IdentityEdits(DdlContext context, TableDefinitionBuilder builder) {
        this.context = context;
        this.builder = builder;
    }

    /** Makes a new column an identity, and returns the source of its values for existing rows. */
    LongSupplier add(TableDefinitionBuilder.Column column, ColumnDefinition.Identity identity) {
        AtomicLong next = new AtomicLong();
        Sequence sequence = number(column, identity, next);
        return () -> {
            long value = sequence.at(next.get()).draw();
            next.set(value + sequence.increment());
            return value;
        };
    }

    TableDefinitionBuilder.Column require(TableDefinitionBuilder.Column column) {
        if (!column.schema().isIdentity()) {
            throw new SqlError(
                    SqlState.WRONG_OBJECT_STATE,
                    "Column \"" + column.name + "\" of " + builder.name + " is not an identity");
        }
        return column;
    }

    void drop(TableDefinitionBuilder.Column column, boolean ifExists) {
        if (!ifExists && context.has(SqlMode.Choice.POSTGRESQL_TABLES)) {
            require(column);
        }
        if (column.schema().isIdentity()) {
            remove(column);
        }
    }

    /** Takes a column's sequence away, if it has one. */
    void remove(TableDefinitionBuilder.Column column) {
        if (column.sequence != null) {
            builder.newSequences.remove(column.sequence);
            column.sequence = null;
            column.defaultValue = null;
            column.generatedAlways = false;
        }
    }

    /** Makes a column an identity. In the native mode and with no START, numbering continues after its values. */
    void set(TableDefinitionBuilder.Column column, ColumnDefinition.Identity identity) {
        boolean postgresql = context.has(SqlMode.Choice.POSTGRESQL_TABLES);
        if (column.sequence != null || column.defaultValue != null) {
            throw new SqlError(
                    SqlState.WRONG_OBJECT_STATE,
                    "Column \"" + column.name + "\" already is an identity or has a default");
        } else if (postgresql && column.nullable) {
            requireWhole(column);
            throw new SqlError(
                    SqlState.WRONG_OBJECT_STATE,
                    "Column \"" + column.name + "\" must be NOT NULL before it becomes an identity");
        }
        builder.setNotNull(column, true);
        AtomicLong next = new AtomicLong();
        Sequence sequence = number(column, identity, next);
        if (identity.options().start() == null && !postgresql) {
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

    /** Gives a column a new sequence. It is created later, at the value that {@code next} has by then. */
    private Sequence number(TableDefinitionBuilder.Column column, ColumnDefinition.Identity identity, AtomicLong next) {
        requireWhole(column);
        List<String> taken = new ArrayList<>(builder.newSequences.keySet());
        context.catalog().sequences(builder.name.database()).forEach(sequence -> taken.add(sequence.name()));
        String stem = builder.name.name() + "_" + column.name;
        while (stem.getBytes(StandardCharsets.UTF_8).length > Names.MAX_SEQUENCE_BYTES - "_seq_999".length()) {
            stem = stem.substring(0, stem.offsetByCodePoints(stem.length(), -1));
        }
        Sequence sequence = Sequences.define(
                new UniqueNames(taken)
                        .claim(identity.sequence() == null ? stem + "_seq" : Names.sequence(identity.sequence())),
                identity.options());
        next.set(sequence.next());
        column.sequence = sequence.name();
        column.generatedAlways = identity.always();
        column.defaultValue = identity.serial() ? StoredSql.nextValueOf(sequence.name()) : null;
        builder.newSequences.put(sequence.name(), () -> sequence.at(next.get()));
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
        if (alter.column() != null || !context.has(SqlMode.Choice.MYSQL_TABLES)) {
            alter(alter.column(), alter.options(), false);
            return;
        }
        // MySQL's AUTO_INCREMENT = n never goes back to a value that a row has.
        for (TableDefinitionBuilder.Column column : Lists.filter(builder.columns, each -> each.sequence != null)) {
            long wanted = Objects.requireNonNull(alter.options().restartWith());
            alter(Name.exact(column.name), SequenceOptions.restarting(Math.max(wanted, 1)), true);
        }
    }

    private long greatest(String field) {
        Term numbers = DefinitionTerms.table(builder.name)
                .field(field)
                .call(
                        TermType.FILTER,
                        Reql.func("value", value -> value.call(TermType.TYPE_OF).eq("NUMBER")));
        return context.client().run(numbers.call(TermType.MAX).orElse(0)) instanceof Number most ? most.longValue() : 0;
    }

    private void alter(@Nullable Name named, SequenceOptions options, boolean pastRows) {
        String name = (named == null ? builder.columns.stream() : Stream.of(builder.column(named)))
                .map(column -> column.sequence)
                .filter(Objects::nonNull)
                .findFirst()
                .orElseThrow(() -> new SqlError(
                        SqlState.WRONG_OBJECT_STATE,
                        "Table " + builder.name + " has no identity column" + (named == null ? "" : " " + named)));
        Supplier<Sequence> unmade = builder.newSequences.get(name);
        if (unmade != null) {
            builder.newSequences.put(name, () -> {
                Sequence numbered = unmade.get();
                Sequence altered = Sequences.applied(numbered, options);
                return pastRows && altered.next() < numbered.next() ? numbered : altered;
            });
            return;
        }
        String database = builder.name.database();
        Sequence sequence = Objects.requireNonNull(new Sequences(context).find(database, Name.exact(name), false));
        SequenceOptions safe = options;
        if (pastRows && named != null && options.restartWith() != null && options.restartWith() < sequence.next()) {
            safe = SequenceOptions.restarting(Math.max(options.restartWith(), greatest(named.text()) + 1));
        }
        builder.sequenceUpdates.add(Sequences.update(database, sequence, safe));
    }
}
