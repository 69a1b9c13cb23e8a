package org.rethinksql.internal.plan;

import java.math.BigDecimal;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.tree.Binding;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.tree.Slot;
import org.rethinksql.internal.tree.Trees;
import org.rethinksql.internal.value.SqlType;

/** Pushes a select list down. Plain columns need no ReQL, and computed ones become a {@code map}. */
final class ProjectRule {
    private ProjectRule() {}

    static Fragment apply(Fragment input, List<Binding> bindings, ReqlValues scope) {
        Map<Slot, SlotLocation> locations = new HashMap<>();
        for (Binding binding : bindings) {
            SlotLocation location = plain(binding.value(), input, scope.options());
            if (location == null) {
                boolean looksUp = bindings.stream().anyMatch(each -> Trees.hasSubquery(each.value()));
                if (looksUp
                        ? !CostModel.subqueryOnServer(scope.options(), input.rows())
                        : !CostModel.projectOnServer(scope.options(), input)) {
                    throw NotPushable.slower();
                }
                return mapped(input, bindings, scope);
            }
            locations.put(binding.slot(), location);
        }
        return input.as(locations);
    }

    private static @Nullable SlotLocation plain(Expr value, Fragment input, PlannerOptions options) {
        if (value instanceof Expr.Cast cast && StoredValues.isTextOfMixed(cast) && options.assumesTypes()) {
            return plain(cast.operand(), input, options);
        }
        return value instanceof Expr.Ref ref ? input.locations().get(ref.slot()) : null;
    }

    /** Maps each row to an object with a field for each binding. */
    static Fragment mapped(Fragment input, List<Binding> bindings, ReqlValues scope) {
        Map<Slot, SlotLocation> locations = new HashMap<>();
        return input.mapped(row -> object(bindings, scope.over(input.locations(), row)::stored, locations), locations);
    }

    /** Builds an object of the bindings' values, and records each one's field in {@code locations}. */
    static Term object(List<Binding> bindings, Function<Expr, ReqlOperand> values, Map<Slot, SlotLocation> locations) {
        Map<Slot, String> names = Fragment.fieldNames(Binding.slots(bindings));
        Map<String, Term> fields = new LinkedHashMap<>();
        for (Binding binding : bindings) {
            refuseLossOfScale(binding);
            ReqlOperand value = values.apply(binding.value());
            String name = Objects.requireNonNull(names.get(binding.slot()));
            fields.put(name, value.orNull());
            locations.put(binding.slot(), value.at(name));
        }
        return Reql.object(fields);
    }

    /**
     * Rejects a DECIMAL that would lose trailing zeros. ReQL drops them, and only a type with a scale restores them.
     */
    static void refuseLossOfScale(Binding binding) {
        Expr source = StoredValues.uncast(binding.value());
        boolean hasZeros = source instanceof Expr.Const constant
                && constant.value() instanceof BigDecimal number
                && number.scale() > Math.max(0, number.stripTrailingZeros().scale());
        if (binding.slot().type().equals(SqlType.DECIMAL) && (source.type().scale() > 0 || hasZeros)) {
            throw NotPushable.inexact(binding.value());
        }
    }
}
