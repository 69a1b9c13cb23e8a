package org.rethinksql.internal.plan;

import com.rethinkdb.gen.proto.TermType;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.schema.IndexSchema;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.syntax.Comparison;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.tree.Logic;
import org.rethinksql.internal.tree.Rel;
import org.rethinksql.internal.tree.Slot;
import org.rethinksql.internal.tree.Trees;
import org.rethinksql.internal.value.Casts;
import org.rethinksql.internal.value.Json;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.Lists;

/** Finds a multi index that narrows a test of an array's elements. The test is still applied to the rows found. */
final class MultiIndexChoice {
    private static final Set<String> ELEMENT_TESTS = Set.of("@>", "&&", "array_contains");
    private static final Set<String> MIRRORED_TESTS = Set.of("<@", "&&");

    private MultiIndexChoice() {}

    static AccessPath best(TableSchema table, Map<Slot, SlotLocation> locations, List<Expr> conjuncts) {
        for (IndexSchema multi :
                Lists.filter(table.indexes(), index -> index.usable() && index.multi() && !index.compound())) {
            Index index = new Index(table, multi.name(), multi.paths(), false, false);
            for (Expr conjunct : conjuncts) {
                List<Object> wanted = wanted(conjunct, locations, multi.paths().get(0));
                if (!wanted.isEmpty() && wanted.stream().allMatch(index::accepts)) {
                    // A function also takes text that spells an array, which the index has as one key.
                    Term found = conjunct instanceof Expr.Call
                            ? index.getAll(wanted).call(TermType.UNION, index.between("[", false, "\\", false))
                            : index.getAll(wanted);
                    // The index returns a document once for each matching element.
                    return new AccessPath(
                            found.call(TermType.DISTINCT), index, List.of(), AccessPath.Rank.KEYS, false, null);
                }
            }
        }
        return AccessPath.scan(table);
    }

    /**
     * Returns values of which the array at the path must contain one, or none if the condition implies no such values.
     */
    private static List<Object> wanted(Expr conjunct, Map<Slot, SlotLocation> locations, List<String> path) {
        Elements any = comparedByAny(conjunct);
        if (any != null) {
            return isField(any.array(), locations, path) ? any.datums() : List.of();
        }
        if (!(conjunct instanceof Expr.Call call) || call.arguments().size() != 2) {
            return List.of();
        }
        boolean mirrored = call.arguments().get(0) instanceof Expr.Const;
        // A written cast reads JSON from text of any form, which no range of the index covers.
        if ((mirrored ? MIRRORED_TESTS : ELEMENT_TESTS).contains(call.function().name())
                && call.arguments().get(mirrored ? 1 : 0) instanceof Expr.Cast array
                && array.mode() == Casts.Mode.IMPLICIT
                && array.operand().type().kind() == Kind.MIXED
                && call.arguments().get(mirrored ? 0 : 1) instanceof Expr.Const constant) {
            Object given = constant.value() instanceof Json json ? json.datum() : constant.value();
            List<?> elements =
                    given instanceof List<?> list && !call.function().name().equals("array_contains")
                            ? list
                            : Collections.singletonList(given);
            if (isField(array.operand(), locations, path) && elements.stream().allMatch(MultiIndexChoice::isKey)) {
                return new ArrayList<>(elements);
            }
        }
        return List.of();
    }

    /** An inferred array, and the datums of which it must have one. */
    record Elements(Expr array, List<Object> datums) {}

    /** Recognises {@code constant = ANY(field)}, which is bound as a subquery over the array's elements. */
    static @Nullable Elements comparedByAny(Expr condition) {
        if (condition instanceof Expr.Case cases
                && cases.results().equals(List.of(Expr.UNKNOWN))
                && cases.otherwise() instanceof Expr.Any any
                && any.operator() == Comparison.EQ
                && any.operands().get(0) instanceof Expr.Const constant
                && any.query() instanceof Rel.Project compared
                && compared.input() instanceof Rel.Project elements
                && elements.input() instanceof Rel.Unnest unnest
                && unnest.array().type().kind() == Kind.MIXED
                && cases.conditions().equals(List.of(Logic.isNull(unnest.array())))
                && !Trees.hasSubquery(unnest.array())
                && constant.value() != null) {
            Expr candidate = Trees.substitute(compared.bindings().get(0).value(), elements.bindings());
            // The subquery itself compares a quoted literal, and gives the result.
            Expr.In in = candidate instanceof Expr.Condition && constant.equals(Expr.TRUE)
                    ? Logic.asIn(candidate)
                    : new Expr.In(candidate, List.of(constant.value()));
            List<Object> datums = in != null
                            && ReqlConditions.datumOf(in.operand())
                                    .equals(unnest.element().ref())
                    ? StoredValues.equalTo(in, ReqlOperand.plain(Reql.NULL, true), false)
                    : null;
            return datums == null ? null : new Elements(unnest.array(), datums);
        }
        return null;
    }

    private static boolean isField(Expr array, Map<Slot, SlotLocation> locations, List<String> path) {
        SlotLocation location = IndexChoice.field(array, locations);
        return location != null && location.path().equals(path);
    }

    private static boolean isKey(@Nullable Object element) {
        return element instanceof String || element instanceof Double;
    }
}
