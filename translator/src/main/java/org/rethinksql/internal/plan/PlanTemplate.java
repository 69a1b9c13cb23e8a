package org.rethinksql.internal.plan;

import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.syntax.Node;
import org.rethinksql.internal.syntax.Query;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.tree.Rel;
import org.rethinksql.internal.tree.RemoteQuery;
import org.rethinksql.internal.tree.Slot;
import org.rethinksql.internal.tree.Trees;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.Readings;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.value.TypedValue;

/**
 * A cached plan. It is made once with stand-in values, and each execution replaces them with its parameters.
 *
 * <p>This is correct only if the planner would treat all the values alike. So each parameter must be one side of a
 * comparison in the outermost WHERE, and must hold an exact integer or a short text.
 */
public final class PlanTemplate {
    private static final long LARGEST_PLAIN = (1L << 53) - 1;

    /** Keeps any key that is made of the values within the server's limit on key size. */
    private static final int MOST_TEXT_BYTES = 100;

    private final Rel plan;
    private final List<Object> standIns;
    private final boolean guarded;

    private PlanTemplate(Rel plan, List<Object> standIns) {
        this.plan = plan;
        this.standIns = standIns;
        this.guarded = PlanText.isGuarded(plan);
    }

    /** Whether all of a query's parameters are in positions that a template supports. */
    public static boolean fits(Query query, int parameterCount) {
        if (!(query.body() instanceof Query.Select select) || query.forUpdate()) {
            return false;
        }
        return parameterCount == comparedParameters(select.where());
    }

    private static int comparedParameters(@Nullable Node condition) {
        if (condition instanceof Node.And and) {
            return and.operands().stream()
                    .mapToInt(PlanTemplate::comparedParameters)
                    .sum();
        }
        return condition instanceof Node.Compare compare
                        && (isColumnAndParameter(compare.left(), compare.right())
                                || isColumnAndParameter(compare.right(), compare.left()))
                ? 1
                : 0;
    }

    private static boolean isColumnAndParameter(Node first, Node second) {
        return first instanceof Node.Identifier && second instanceof Node.Parameter;
    }

    public static boolean arePlain(List<TypedValue> values) {
        int textBytes = 0;
        int numbers = 0;
        for (TypedValue each : values) {
            if (each.value() instanceof String text
                    && each.type().kind() == Kind.UNKNOWN
                    && text.indexOf('\0') < 0
                    && Readings.isOnlyText(text)) {
                textBytes += 2 + text.getBytes(StandardCharsets.UTF_8).length;
            } else if (each.value() instanceof Long number && number >= -LARGEST_PLAIN && number <= LARGEST_PLAIN) {
                numbers++;
            } else {
                return false;
            }
        }
        return textBytes == 0 || textBytes + numbers * Index.NUMBER_KEY_BYTES <= MOST_TEXT_BYTES;
    }

    /** Values of the same types that no statement is likely to hold. */
    public static List<TypedValue> standIns(List<TypedValue> values) {
        return Lists.map(values, each -> {
            long random = ThreadLocalRandom.current().nextLong(1L << 52, LARGEST_PLAIN);
            return each.value() instanceof Long
                    ? new TypedValue(random, SqlType.BIGINT)
                    : new TypedValue("?" + Long.toString(random, Character.MAX_RADIX), SqlType.UNKNOWN);
        });
    }

    /**
     * Makes a template from a plan for {@link #standIns}. Returns null unless every stand-in appears in the ReQL, and
     * none in a client-side operator.
     */
    public static @Nullable PlanTemplate of(Rel plan, List<TypedValue> standIns) {
        List<Object> datums = Lists.map(standIns, PlanTemplate::datum);
        Set<Object> sent = new HashSet<>();
        PlanText.requests(plan).forEach(term -> replace(term, Trees.collectingInto(sent)));
        return sent.containsAll(datums) && (datums.isEmpty() || hasNoConditions(plan))
                ? new PlanTemplate(plan, datums)
                : null;
    }

    private static boolean hasNoConditions(Rel rel) {
        boolean onConstants = Trees.expressions(rel).stream()
                .anyMatch(expr -> Trees.contains(
                        expr,
                        part -> part instanceof Expr.In
                                || (part instanceof Expr.Compare
                                        && Trees.contains(part, Expr.Const.class::isInstance))));
        return !onConstants
                && !(rel instanceof Rel.Remote remote && remote.query().residualFilter() != null)
                && Trees.subqueries(rel).isEmpty()
                && Trees.inputs(rel).stream().allMatch(PlanTemplate::hasNoConditions);
    }

    private static Object datum(TypedValue value) {
        return value.value() instanceof Long number
                ? (Object) number.doubleValue()
                : Objects.requireNonNull(value.value());
    }

    /** The answer of {@link PlanText#isGuarded}, which no parameter changes. */
    public boolean isGuarded() {
        return guarded;
    }

    public Rel fill(List<TypedValue> values) {
        return values.isEmpty()
                ? plan
                : fill(plan, datum -> {
                    int index = standIns.indexOf(datum);
                    return index < 0 ? datum : datum(values.get(index));
                });
    }

    private static Rel fill(Rel rel, UnaryOperator<Object> change) {
        if (!(rel instanceof Rel.Remote remote)) {
            return rel.mapInputs(input -> fill(input, change));
        }
        RemoteQuery query = remote.query();
        Map<Slot, RemoteQuery.Lookup> lookups = new HashMap<>();
        query.lookups()
                .forEach((slot, lookup) -> lookups.put(
                        slot, new RemoteQuery.Lookup(lookup.unique(), lookup.keyField(), lookup.tableRows(), keys -> {
                            Term term = lookup.term().apply(keys);
                            return term == null ? null : replace(term, change);
                        })));
        return new Rel.Remote(
                new RemoteQuery(
                        replace(query.term(), change),
                        query.shape(),
                        query.access(),
                        query.rows(),
                        lookups,
                        query.splitKey(),
                        query.residualFilter(),
                        query.rowKey()),
                remote.columns());
    }

    private static Term replace(Term term, UnaryOperator<Object> change) {
        if (term instanceof Term.Datum datum) {
            return new Term.Datum(replaceIn(datum.value(), change));
        } else if (term instanceof Term.Op op) {
            return new Term.Op(op.type(), Lists.map(op.args(), arg -> replace(arg, change)), op.options());
        } else if (term instanceof Term.Func function) {
            return new Term.Func(function.parameters(), replace(function.body(), change));
        } else if (term instanceof Term.Obj object) {
            Map<String, Term> fields = new LinkedHashMap<>(object.fields());
            fields.replaceAll((name, field) -> replace(field, change));
            return Reql.object(fields);
        }
        return term;
    }

    private static @Nullable Object replaceIn(@Nullable Object datum, UnaryOperator<Object> change) {
        if (datum instanceof List<?> items) {
            return Lists.map(items, item -> replaceIn(item, change));
        }
        return datum == null ? null : change.apply(datum);
    }
}
