package org.rethinksql.internal.plan;

import com.rethinkdb.gen.proto.TermType;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.schema.IndexSchema;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.syntax.Comparison;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.tree.Lists;
import org.rethinksql.internal.tree.Rel;
import org.rethinksql.internal.tree.Slot;
import org.rethinksql.internal.tree.Trees;
import org.rethinksql.internal.value.Json;

/** Finds a multi index that narrows a test of an array's elements. The test is still applied to the rows found. */
final class MultiIndexChoice {
    private static final Set<String> ELEMENT_TESTS =
            Set.of("@>", "&&", "array_contains", "array_contains_any", "array_contains_all");

    private MultiIndexChoice() {}

    static AccessPath best(TableSchema table, Map<Slot, SlotLocation> locations, List<Expr> conjuncts) {
        for (IndexSchema multi :
                Lists.filter(table.indexes(), index -> index.usable() && index.multi() && !index.compound())) {
            Index index = new Index(table, multi.name(), multi.paths(), false, false);
            for (Expr conjunct : conjuncts) {
                List<Object> wanted = wanted(conjunct, locations, multi.paths().get(0));
                if (!wanted.isEmpty() && wanted.stream().allMatch(index::accepts)) {
                    // The index returns a document once for each matching element.
                    return new AccessPath(
                            index.getAll(wanted).call(TermType.DISTINCT),
                            index,
                            List.of(),
                            AccessPath.Rank.KEYS,
                            false,
                            null);
                }
            }
        }
        return AccessPath.scan(table);
    }

    /**
     * Returns values of which the array at the path must contain one, or none if the condition implies no such values.
     */
    private static List<Object> wanted(Expr conjunct, Map<Slot, SlotLocation> locations, List<String> path) {
        if (conjunct instanceof Expr.Call call
                && ELEMENT_TESTS.contains(call.function().name())
                && call.arguments().size() == 2
                && call.arguments().get(0) instanceof Expr.Narrow array
                && call.arguments().get(1) instanceof Expr.Const constant) {
            Object given = constant.value() instanceof Json json ? json.datum() : constant.value();
            List<?> elements =
                    given instanceof List<?> list && !call.function().name().equals("array_contains")
                            ? list
                            : Collections.singletonList(given);
            if (isField(array, locations, path) && elements.stream().allMatch(MultiIndexChoice::isKey)) {
                return new ArrayList<>(elements);
            }
        } else if (conjunct instanceof Expr.Case cases
                && cases.results().equals(List.of(Expr.UNKNOWN))
                && cases.otherwise() instanceof Expr.Any any) {
            return wantedByAny(any, locations, path);
        }
        return List.of();
    }

    /** For {@code constant = ANY(field)}, which is bound as a subquery over the array's elements. */
    private static List<Object> wantedByAny(Expr.Any any, Map<Slot, SlotLocation> locations, List<String> path) {
        if (any.operator() == Comparison.EQ
                && any.operands().get(0) instanceof Expr.Const constant
                && any.query() instanceof Rel.Project compared
                && compared.input() instanceof Rel.Project elements
                && elements.input() instanceof Rel.Unnest unnest
                && unnest.array() instanceof Expr.Narrow array
                && isField(array, locations, path)) {
            Expr element = Trees.substitute(compared.bindings().get(0).value(), elements.bindings());
            if (ReqlConditions.datumOf(element).equals(unnest.element().ref())
                    && constant.value() != null
                    && isKey(constant.value())) {
                List<Object> datums = StoredValues.equalTo(
                        new Expr.In(element, List.of(constant.value())), ReqlOperand.plain(Reql.NULL, true), false);
                return datums == null ? List.of() : datums;
            }
        }
        return List.of();
    }

    private static boolean isField(Expr array, Map<Slot, SlotLocation> locations, List<String> path) {
        SlotLocation location = IndexChoice.field(array, locations);
        return location != null && location.path().equals(path);
    }

    private static boolean isKey(@Nullable Object element) {
        return element instanceof String || element instanceof Double;
    }
}
