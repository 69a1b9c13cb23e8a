package org.rethinksql.internal.catalog.ddl;

import com.rethinkdb.gen.proto.TermType;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.catalog.CatalogTable;
import org.rethinksql.internal.catalog.Declaration;
import org.rethinksql.internal.catalog.Sequence;
import org.rethinksql.internal.catalog.Snapshot;
import org.rethinksql.internal.define.Alteration;
import org.rethinksql.internal.define.Definition;
import org.rethinksql.internal.define.SequenceMentions;
import org.rethinksql.internal.define.SequenceOptions;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.schema.ColumnSchema;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.schema.QualifiedName;
import org.rethinksql.internal.schema.StoredSql;
import org.rethinksql.internal.schema.TableName;

/** Creates, alters and drops the documents of sequences. */
final class Sequences {
    private final DdlContext context;

    Sequences(DdlContext context) {
        this.context = context;
    }

    void create(Definition.CreateSequence create) {
        Name name = create.name().name();
        String database = context.snapshot(create.name()).database();
        Sequence sequence = define(Names.sequence(name), create.options());
        SequenceOwners owners = new SequenceOwners(context, database);
        Definition.Owner owner = create.owner();
        Map.Entry<String, String> column = owner == null ? null : owners.find(owner);
        if (find(database, name) == null && tryInsert(database, sequence)) {
            if (column != null) {
                owners.set(sequence.name(), column);
            }
            return;
        }
        if (!create.ifNotExists()) {
            throw DdlContext.error(SqlState.DUPLICATE_RELATION, "Sequence " + name + " already exists", name);
        }
    }

    void insert(String database, Sequence sequence) {
        if (!tryInsert(database, sequence)) {
            throw new SqlError(SqlState.DUPLICATE_RELATION, "Sequence \"" + sequence.name() + "\" already exists");
        }
    }

    private boolean tryInsert(String database, Sequence sequence) {
        context.catalog().ensureSystemTable(database);
        Term ifAbsent = Reql.func("old", old -> Reql.branch(old.eq(null), sequence.toDocument(), old));
        Term insert = document(database, sequence.name()).call(TermType.REPLACE, ifAbsent);
        return context.write(insert).number("inserted", 0) == 1;
    }

    void alter(Definition.AlterSequence alter) {
        String database = context.snapshot(alter.name()).database();
        Sequence sequence = find(database, alter.name().name(), alter.ifExists());
        if (sequence != null) {
            Term update = update(database, sequence, alter.options());
            Definition.Owner owner = alter.owner();
            if (owner != null) {
                SequenceOwners owners = new SequenceOwners(context, database);
                owners.set(sequence.name(), owners.find(owner));
            }
            context.write(update);
        }
    }

    /** The write for ALTER SEQUENCE. Without RESTART, the sequence continues from its value when the write runs. */
    static Term update(String database, Sequence old, SequenceOptions options) {
        Sequence changed = applied(old, options);
        Map<String, Object> fields = new HashMap<>(changed.toDocument());
        if (options.restart()) {
            fields.put(Sequence.DRAWN, false);
            return document(database, old.name()).call(TermType.UPDATE, fields);
        }
        fields.remove("next");
        return document(database, old.name()).call(TermType.UPDATE, Reql.func("sequence", now -> {
            Term next = now.field("next");
            Term afterLastDraw =
                    next.call(TermType.SUB, now.field("increment")).call(TermType.ADD, changed.increment());
            Term drawn =
                    now.field(Sequence.DRAWN).orElse(next.eq(now.field("start")).not());
            Term moved = Reql.branch(drawn, afterLastDraw, next);
            return Reql.expr(fields).call(TermType.MERGE, Reql.object(Map.of("next", moved, Sequence.DRAWN, drawn)));
        }));
    }

    void drop(Definition.DropSequence drop) {
        List<Runnable> steps = new ArrayList<>();
        for (QualifiedName name : drop.names()) {
            Snapshot snapshot = context.snapshot(name, drop.ifExists());
            Sequence sequence = snapshot == null ? null : find(snapshot.database(), name.name(), drop.ifExists());
            if (snapshot != null && sequence != null) {
                snapshot.declarations().tables().forEach((table, declared) -> {
                    if (snapshot.tables().contains(table)) {
                        steps.addAll(
                                release(new TableName(snapshot.database(), table), declared, sequence, drop.cascade()));
                    }
                });
                steps.add(() -> new SequenceOwners(context, snapshot.database()).set(sequence.name(), null));
                steps.add(() -> delete(snapshot.database(), List.of(sequence.name())));
            }
        }
        steps.forEach(Runnable::run);
    }

    /** The statements that remove a table's identities and defaults that use a sequence. They need CASCADE. */
    private List<Runnable> release(TableName table, Declaration.Table declared, Sequence sequence, boolean cascade) {
        List<Runnable> steps = new ArrayList<>();
        for (ColumnSchema column : declared.columns()) {
            StoredSql defaultSql = column.defaultValue();
            boolean identity = sequence.name().equals(column.sequence());
            boolean drawn = defaultSql != null
                    && SequenceMentions.in(defaultSql).stream()
                            .anyMatch(name -> means(name, table.database(), sequence));
            if ((identity || drawn) && !cascade) {
                throw new SqlError(
                        SqlState.DEPENDENT_OBJECTS_EXIST,
                        "Sequence \"" + sequence.name() + "\" numbers column \"" + column.name() + "\" of " + table
                                + ". Add CASCADE to drop it all the same");
            } else if (identity || drawn) {
                Name name = Name.exact(column.name());
                Alteration plain = column.isIdentity()
                        ? new Alteration.DropIdentity(name, false)
                        : new Alteration.SetDefault(name, null, null);
                var alter = new Definition.AlterTable(QualifiedName.exact(table), false, List.of(plain));
                steps.add(() -> new Tables(context).alter(alter));
            }
        }
        return steps;
    }

    private boolean means(QualifiedName name, String database, Sequence sequence) {
        return !name.name().matches(List.of(sequence), Sequence::name).isEmpty()
                && context.catalog().databaseOf(name, database).equals(database);
    }

    void delete(String database, Collection<String> names) {
        for (String name : names) {
            context.write(document(database, name).call(TermType.DELETE));
        }
    }

    @Nullable
    Sequence find(String database, Name name, boolean ifExists) {
        return find(database, ifExists ? name : Name.exact(context.catalog().sequence(database, name)));
    }

    private @Nullable Sequence find(String database, Name name) {
        return name.find(context.catalog().sequences(database), Sequence::name);
    }

    private static Term document(String database, String name) {
        return CatalogTable.term(database).call(TermType.GET, Sequence.key(name));
    }

    /** A new sequence with PostgreSQL's defaults, except that the default bounds widen to include the start. */
    static Sequence define(String name, SequenceOptions options) {
        long increment = Objects.requireNonNullElse(options.increment(), 1L);
        long first = Objects.requireNonNullElse(options.start(), increment > 0 ? 1L : -1L);
        long min = bound(options.min(), increment > 0 ? Math.min(1, first) : -Sequence.LIMIT, Long.MIN_VALUE);
        long max = bound(options.max(), increment > 0 ? Sequence.LIMIT : Math.max(-1, first), Long.MAX_VALUE);
        long start = Objects.requireNonNullElse(options.start(), increment > 0 ? min : max);
        long next = Objects.requireNonNullElse(options.restartWith(), start);
        return checked(
                new Sequence(name, start, increment, min, max, Boolean.TRUE.equals(options.cycle()), next), true);
    }

    static Sequence applied(Sequence old, SequenceOptions options) {
        long increment = Objects.requireNonNullElse(options.increment(), old.increment());
        long start = Objects.requireNonNullElse(options.start(), old.start());
        long min = options.min() == null
                ? old.min()
                : bound(options.min(), increment > 0 ? 1 : -Sequence.LIMIT, Long.MIN_VALUE);
        long max = options.max() == null
                ? old.max()
                : bound(options.max(), increment > 0 ? Sequence.LIMIT : -1, Long.MAX_VALUE);
        long next = options.restart() ? Objects.requireNonNullElse(options.restartWith(), start) : old.next();
        boolean cycle = Objects.requireNonNullElse(options.cycle(), old.cycle());
        return checked(new Sequence(old.name(), start, increment, min, max, cycle, next), options.restart());
    }

    private static long bound(@Nullable Long given, long otherwise, long none) {
        long bound = given == null || given == none ? otherwise : given;
        return Math.max(-Sequence.LIMIT, Math.min(Sequence.LIMIT, bound));
    }

    private static Sequence checked(Sequence sequence, boolean nextIsNew) {
        String problem = null;
        long increment = sequence.increment();
        if (increment == 0 || increment > Sequence.LIMIT || increment < -Sequence.LIMIT) {
            problem = "cannot have the increment " + increment;
        } else if (sequence.min() >= sequence.max()) {
            problem = "needs a MINVALUE below its MAXVALUE";
        }
        for (long value : new long[] {sequence.start(), nextIsNew ? sequence.next() : sequence.start()}) {
            if (problem == null && (value < sequence.min() || value > sequence.max())) {
                problem = "cannot start at " + value + ": it runs from " + sequence.min() + " to " + sequence.max();
            }
        }
        if (problem != null) {
            throw new SqlError(SqlState.INVALID_ARGUMENT, "Sequence \"" + sequence.name() + "\" " + problem);
        }
        return sequence;
    }
}
