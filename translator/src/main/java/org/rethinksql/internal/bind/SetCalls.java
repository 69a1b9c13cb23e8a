package org.rethinksql.internal.bind;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.bind.Relation.Member;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.function.Functions;
import org.rethinksql.internal.function.MixedArguments.Resolution;
import org.rethinksql.internal.function.ModeCalls;
import org.rethinksql.internal.function.ScalarFunction;
import org.rethinksql.internal.function.SetFunctions;
import org.rethinksql.internal.function.Signature;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.syntax.Node;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.tree.Rel;
import org.rethinksql.internal.tree.Slot;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.SqlType;

/** Binds calls of the functions that return rows, in FROM or in a select list. */
final class SetCalls {
    private final Binder binder;

    SetCalls(Binder binder) {
        this.binder = binder;
    }

    /** {@code rel} may have more outputs than the function's {@code columns}. */
    record Bound(Rel rel, List<Slot> columns) {}

    static boolean isSet(String name) {
        // Looking for a scalar function first spares most statements the loading of the others.
        return name.equals("unnest") || (Functions.scalar(name) == null && Functions.set(name) != null);
    }

    /** {@code label} names the column of a function that has one and no name for it. */
    Bound bind(Node.Call call, String label, Scope scope) {
        String name = call.lowerName();
        if (!call.modifiers().equals(Node.Modifiers.NONE)) {
            throw new SqlError(
                    SqlState.WRONG_OBJECT_TYPE,
                    name + " returns rows, so it takes no DISTINCT, ORDER BY, FILTER or OVER");
        } else if (name.equals("unnest")) {
            Rel elements = binder.arrays.unnest(
                    CallBinder.counted(name, call.arguments(), 1).get(0), label, scope);
            return new Bound(elements, elements.outputs().subList(0, 1));
        }
        return bind(name, Lists.map(call.arguments(), node -> binder.rows.argument(call, node, scope)), label);
    }

    Bound bind(String name, List<Expr> given, String label) {
        ScalarFunction function = Objects.requireNonNull(Functions.set(name, binder.mode()));
        List<Expr> arguments = binder.arrays.calls.withOneArray(name, given);
        if (name.equals("generate_series")) {
            Expr step = given.size() > 2 ? given.get(2) : Expr.of(1);
            arguments = Lists.map(given, each -> binder.coercions.steppedBy(each, each == step ? Expr.of(1) : step));
        }
        Resolution resolved = Coercions.resolve(name, function.typeRule(), arguments);
        Signature signature = resolved.dynamic()
                ? Objects.requireNonNull(function.typeRule().resolve(Lists.map(arguments, Expr::type)))
                : resolved.signature();
        Expr call = new Expr.Call(
                binder.isInOtherMode() ? ModeCalls.of(function, binder.mode()) : function,
                signature,
                binder.coercions.coerce(arguments, function.typeRule(), new Resolution(signature, false)));
        List<String> names = SetFunctions.columnNames(function);
        List<Slot> columns = new ArrayList<>();
        if (names.size() > 1) {
            columns.add(new Slot(names.get(0), SqlType.VARCHAR));
        }
        columns.add(new Slot(names.isEmpty() ? label : names.get(names.size() - 1), signature.result()));
        return new Bound(new Rel.SetCall(call, columns), columns);
    }

    /** A call in a select list. {@code column} is set if the call is written as {@code (call).column}. */
    Expr item(Node.Call call, @Nullable Name column, Scope scope) {
        String name = call.lowerName();
        QueryBlock block = scope.block();
        if (block == null || scope.clause().equals("HAVING")) {
            throw notAllowed(name + " returns rows, so it", scope.clause());
        } else if (name.contains("_to_record")) {
            throw SqlError.unsupported(name + " outside FROM");
        }
        List<Slot> columns = block.sets.add(name, bind(call, name, scope)).columns();
        if (columns.size() == 1) {
            Expr value = columns.get(0).ref();
            return column == null ? value : Names.field(value, column);
        }
        Expr row = binder.rows.row(Lists.map(columns, slot -> Member.of(slot.name(), slot.ref())));
        // The key is NULL only where a longer function beside this one goes on.
        return column == null ? RowValues.nullWith(columns.get(0).ref(), row) : RowValues.field(row, column);
    }

    /** Binds a construct that cannot hold a set-returning function, because it decides whether to evaluate its parts. */
    static <T> T refusedIn(String construct, Scope scope, Supplier<T> bind) {
        QueryBlock block = scope.block();
        int before = block == null ? 0 : block.sets.calls();
        T bound = bind.get();
        if (block != null && block.sets.calls() > before) {
            throw notAllowed("A function that returns rows", construct);
        }
        return bound;
    }

    private static SqlError notAllowed(String what, String where) {
        return new SqlError(SqlState.UNSUPPORTED, what + " cannot stand in " + where + ". Move it to FROM");
    }
}
