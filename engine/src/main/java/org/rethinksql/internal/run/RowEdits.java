package org.rethinksql.internal.run;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.bind.BoundChange;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.eval.Decoding;
import org.rethinksql.internal.eval.Evaluator;
import org.rethinksql.internal.local.LocalStage;
import org.rethinksql.internal.schema.ColumnSchema;
import org.rethinksql.internal.tree.Binding;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.tree.Rel;
import org.rethinksql.internal.tree.Slot;
import org.rethinksql.internal.tree.Trees;
import org.rethinksql.internal.value.Cursor;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.value.TypedValue;
import org.rethinksql.internal.value.Values;
import org.rethinksql.internal.write.ConflictHandling;
import org.rethinksql.internal.write.RowEdit;
import org.rethinksql.internal.write.Upsert;

/** Computes the edits of one planned change, and then its RETURNING rows. */
final class RowEdits {
    private final BoundChange plan;
    private final LocalStage stage;
    private final Set<Object> changedEarlier;
    private final @Nullable Set<String> fieldsRead;
    private final List<Slot> columns;

    /** The columns of FROM or USING that RETURNING reads, or those of the query that an upsert reads. */
    private final List<Slot> joined;

    private final Set<Object> reached = new HashSet<>();

    /** The values of {@link #joined} for each edit. The writer reports documents in the order of their edits. */
    private final List<@Nullable Object[]> matches = new ArrayList<>();

    /** The same for the rows that a MERGE inserts, which the writer reports last. An upsert reads them too. */
    private final List<@Nullable Object[]> sources = new ArrayList<>();

    /** {@code changedEarlier} has the keys of the table's rows that other parts of this statement have changed. */
    RowEdits(BoundChange plan, LocalStage stage, Set<Object> changedEarlier) {
        this(plan, stage, changedEarlier, null);
    }

    /** {@code fieldsRead} is what {@link FieldsRead} found before the change was planned. */
    RowEdits(BoundChange plan, LocalStage stage, Set<Object> changedEarlier, @Nullable Set<String> fieldsRead) {
        this.fieldsRead = fieldsRead;
        this.plan = plan;
        this.stage = stage;
        this.changedEarlier = changedEarlier;
        this.columns = plan.rows().outputs();
        Set<Slot> returned = new HashSet<>();
        if (plan.returning() != null) {
            plan.returning().values().forEach(value -> Trees.addFreeSlots(value, returned));
        }
        if (plan.conflict() != null) {
            List<Expr> read = new ArrayList<>();
            plan.conflict().update().map(Trees.collectingInto(read));
            read.forEach(value -> Trees.addFreeSlots(value, returned));
        }
        this.joined = Lists.filter(columns, returned::contains);
    }

    /** A compiled action. */
    private record Branch(Evaluator condition, Function<@Nullable Object[], @Nullable RowEdit> edit) {}

    /** Reads the rows to change. Each call starts again. */
    Cursor<RowEdit> open() {
        return open(() -> stage.open(plan.rows()));
    }

    /** The same over rows that the caller has read. */
    Cursor<RowEdit> open(Supplier<Cursor<@Nullable Object[]>> rows) {
        reached.clear();
        matches.clear();
        sources.clear();
        int document = plan.document() == null ? -1 : columns.indexOf(plan.document());
        List<Branch> branches = Lists.map(plan.actions(), action -> compile(action, columns, document));
        if (plan.literalRows()) {
            return Cursor.of(branches).map(branch -> branch.edit().apply(new Object[0]));
        }
        int[] kept = joined.stream().mapToInt(columns::indexOf).toArray();
        return rows.get().map(row -> {
            RowEdit edit = firstEdit(branches, row);
            boolean inserts = edit instanceof RowEdit.Insert;
            if (edit == null || (!inserts && !isFirstChange(document(row[document])))) {
                return null;
            } else if (kept.length > 0) {
                (inserts ? sources : matches)
                        .add(Arrays.stream(kept).mapToObj(column -> row[column]).toArray());
            }
            return edit;
        });
    }

    private static @Nullable RowEdit firstEdit(List<Branch> branches, @Nullable Object[] row) {
        for (Branch branch : branches) {
            if (branch.condition().holds(row)) {
                return branch.edit().apply(row);
            }
        }
        return null;
    }

    /** A statement changes a row only once. UPDATE and DELETE skip a second change, and MERGE fails. */
    private boolean isFirstChange(Map<String, @Nullable Object> document) {
        Object key = key(document);
        boolean first = !changedEarlier.contains(key) && reached.add(key);
        if (!first && plan.merge()) {
            throw new SqlError(
                    SqlState.CARDINALITY_VIOLATION,
                    "MERGE matches the row with key " + shownKey(document) + " more than once");
        }
        return first;
    }

    private Object key(Map<String, @Nullable Object> document) {
        return Values.key(Objects.requireNonNull(document.get(plan.table().keyField())));
    }

    private String shownKey(Map<String, @Nullable Object> document) {
        return Values.excerpt(key(document));
    }

    /** The keys of the stored rows that its edits have reached. */
    Set<Object> reached() {
        return reached;
    }

    /** The keys, old and new, of the rows that the change has written. */
    Set<Object> keys(List<Map<String, @Nullable Object>> written) {
        Set<Object> keys = new HashSet<>(reached);
        written.forEach(document -> keys.add(key(document)));
        return keys;
    }

    private Branch compile(BoundChange.Action action, List<Slot> input, int document) {
        List<Slot> visible = new ArrayList<>(input);
        action.rowQueries().forEach(row -> visible.addAll(row.slots()));
        List<UnaryOperator<@Nullable Object[]>> rowQueries = Lists.map(
                action.rowQueries(), row -> stage.compileRow(row.query().query(), input));
        List<Evaluator> steps = new ArrayList<>();
        for (Binding step : action.steps()) {
            steps.add(stage.compile(step.value(), List.copyOf(visible)));
            visible.add(step.slot());
        }
        List<Evaluator> evaluators = Lists.map(action.values().values(), value -> stage.compile(value, visible));
        return new Branch(stage.compile(action.condition(), input), given -> {
            @Nullable Object[] row = given;
            for (UnaryOperator<@Nullable Object[]> query : rowQueries) {
                row = concat(row, query.apply(given));
            }
            for (Evaluator step : steps) {
                row = concat(row, new @Nullable Object[] {step.evaluate(row)});
            }
            Map<ColumnSchema, TypedValue> values = new LinkedHashMap<>();
            Iterator<Evaluator> next = evaluators.iterator();
            for (Map.Entry<ColumnSchema, Expr> value : action.values().entrySet()) {
                values.put(
                        value.getKey(),
                        new TypedValue(
                                next.next().evaluate(row), value.getValue().type()));
            }
            return switch (action.verb()) {
                case INSERT -> new RowEdit.Insert(values);
                case UPDATE -> new RowEdit.Update(document(row[document]), values, fieldsRead);
                case DELETE -> new RowEdit.Delete(document(row[document]));
                case NOTHING -> null;
            };
        });
    }

    /** What becomes of a row that breaks a constraint, or null if that is an error. */
    @Nullable
    ConflictHandling upsert() {
        BoundChange.Conflict conflict = plan.conflict();
        if (conflict == null) {
            return switch (plan.onViolation()) {
                case FAIL -> null;
                case IGNORE -> ConflictHandling.RowByRow.IGNORE;
                case REPLACE -> ConflictHandling.RowByRow.REPLACE;
            };
        }
        Slot document = new Slot("document", SqlType.MIXED);
        List<Rel.Column> existing = Lists.concat(List.of(new Rel.Column(document, List.of())), conflict.existing());
        List<Branch> update = List.of(compile(
                conflict.update(),
                Lists.concat(Lists.map(Lists.concat(existing, conflict.proposed()), Rel.Column::slot), joined),
                0));
        return new Upsert(conflict.target().columns(), conflict.target().indexes(), (old, proposed, index) -> {
            if (!conflict.update().values().isEmpty() && changedEarlier.contains(key(old))) {
                throw new SqlError(
                        SqlState.CARDINALITY_VIOLATION,
                        "ON CONFLICT DO UPDATE would change the row with key " + shownKey(old) + " a second time");
            }
            @Nullable Object[] both = concat(Decoding.row(old, existing), Decoding.row(proposed, conflict.proposed()));
            RowEdit edit = firstEdit(update, joined.isEmpty() ? both : concat(both, sources.get(index)));
            if (edit != null) {
                reached.add(key(old));
            }
            return (RowEdit.Update) edit;
        });
    }

    /** The RETURNING row of each written document. */
    List<@Nullable Object[]> returned(List<Map<String, @Nullable Object>> written) {
        BoundChange.Returning returning = Objects.requireNonNull(plan.returning());
        List<Slot> visible = Lists.concat(Lists.map(returning.document(), Rel.Column::slot), joined);
        Evaluator[] values = Lists.map(returning.values(), value -> stage.compile(value, visible))
                .toArray(new Evaluator[0]);
        Iterator<@Nullable Object[]> match = Lists.concat(matches, sources).iterator();
        boolean alone = joined.isEmpty() || plan.conflict() != null;
        return Lists.map(written, document -> {
            @Nullable Object[] own = Decoding.row(document, returning.document());
            return Evaluator.all(values, alone ? own : concat(own, match.next()));
        });
    }

    private static @Nullable Object[] concat(@Nullable Object[] first, @Nullable Object[] second) {
        @Nullable Object[] both = Arrays.copyOf(first, first.length + second.length);
        System.arraycopy(second, 0, both, first.length, second.length);
        return both;
    }

    @SuppressWarnings("unchecked") // A document is a datum, whose maps have string keys.
    static Map<String, @Nullable Object> document(@Nullable Object datum) {
        return (Map<String, @Nullable Object>) Objects.requireNonNull(datum);
    }
}
