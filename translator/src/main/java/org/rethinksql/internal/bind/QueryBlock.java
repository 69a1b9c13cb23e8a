package org.rethinksql.internal.bind;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.syntax.Query;
import org.rethinksql.internal.tree.AggregateCall;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.tree.Rel;
import org.rethinksql.internal.tree.Slot;
import org.rethinksql.internal.tree.SortKey;
import org.rethinksql.internal.tree.Trees;
import org.rethinksql.internal.tree.WindowCall;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.SqlType;

/** The aggregates, window functions and set-returning functions of one SELECT, collected as its expressions are bound. */
final class QueryBlock {
    /** GROUPING(a, b). */
    record GroupingCall(Slot slot, List<Expr> arguments) {}

    record Windowed(List<Expr> partitionBy, List<SortKey> orderBy, Rel.Computed<WindowCall> call) {}

    final List<Query.NamedWindow> namedWindows;
    final List<Rel.Computed<AggregateCall>> aggregates = new ArrayList<>();
    final List<GroupingCall> groupings = new ArrayList<>();
    final List<Windowed> windows = new ArrayList<>();
    final SelectedSets sets = new SelectedSets();

    /** Unless {@code strict}, a name that two windows have is an error only where it is used. */
    QueryBlock(List<Query.NamedWindow> namedWindows, boolean strict) {
        this.namedWindows = namedWindows;
        Set<String> names = new HashSet<>();
        for (Query.NamedWindow window : namedWindows) {
            if (!names.add(window.name().text()) && strict) {
                throw new SqlError(SqlState.WINDOWING_ERROR, "WINDOW defines " + window.name() + " twice")
                        .at(window.name().position());
            }
        }
    }

    Expr add(AggregateCall call) {
        for (Rel.Computed<AggregateCall> known : aggregates) {
            if (known.call().equals(call) && call.arguments().stream().noneMatch(Trees::isVolatile)) {
                return known.slot().ref();
            }
        }
        Slot slot = new Slot(call.function().name(), call.signature().result());
        aggregates.add(new Rel.Computed<>(slot, call));
        return slot.ref();
    }

    Expr add(String name, SqlType type, List<Expr> partitionBy, List<SortKey> orderBy, WindowCall call) {
        for (Windowed known : windows) {
            if (known.equals(new Windowed(
                    partitionBy, orderBy, new Rel.Computed<>(known.call().slot(), call)))) {
                return known.call().slot().ref();
            }
        }
        Slot slot = new Slot(name, type);
        windows.add(new Windowed(partitionBy, orderBy, new Rel.Computed<>(slot, call)));
        return slot.ref();
    }

    boolean hasAggregateOrWindow() {
        return !aggregates.isEmpty() || !groupings.isEmpty() || !windows.isEmpty();
    }

    boolean usesAggregate(Expr expr) {
        Set<Slot> slots = Trees.freeSlots(expr);
        return aggregates.stream().anyMatch(each -> slots.contains(each.slot()))
                || groupings.stream().anyMatch(each -> slots.contains(each.slot()));
    }

    boolean usesWindow(Expr expr) {
        Set<Slot> slots = Trees.freeSlots(expr);
        return windows.stream().anyMatch(each -> slots.contains(each.call().slot()));
    }

    /** The input with each window function's result, one operator for each partitioning and order. */
    Rel withWindows(Rel input, UnaryOperator<Expr> grouped) {
        Map<List<?>, List<Windowed>> bySpec = new LinkedHashMap<>();
        windows.forEach(
                each -> bySpec.computeIfAbsent(List.of(each.partitionBy(), each.orderBy()), key -> new ArrayList<>())
                        .add(each));
        Rel rel = input;
        for (List<Windowed> same : bySpec.values()) {
            rel = new Rel.Window(rel, same.get(0).partitionBy(), same.get(0).orderBy(), Lists.map(same, Windowed::call))
                    .map(UnaryOperator.identity(), grouped);
        }
        return rel;
    }
}
