package org.rethinksql.internal.bind;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.function.ScalarFunction;
import org.rethinksql.internal.function.Variables;
import org.rethinksql.internal.syntax.Node;
import org.rethinksql.internal.syntax.VariableName;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.tree.Trees;
import org.rethinksql.internal.value.CastSettings;
import org.rethinksql.internal.value.Casts;
import org.rethinksql.internal.value.Collation;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.value.TypedValue;

/**
 * Binds {@code @name}, {@code @@name} and their assignments.
 *
 * <p>A variable that the statement does not assign is a constant, and so can choose an index. One that it assigns is read anew
 * each time, in the type that fits all that is assigned to it. Binding starts again when that type turns out to be another.
 */
final class VariableBinder {
    private static final List<String> COUNTERS = Lists.map(
            List.of(Variables.Counter.values()), counter -> counter.name().toLowerCase(Locale.ROOT));

    private final Binder binder;
    private final Map<String, SqlType> assigned = new HashMap<>();
    private final Set<String> read = new HashSet<>();
    private boolean setsInsertId;

    VariableBinder(Binder binder) {
        this.binder = binder;
    }

    /** The bound call, or null if it is not about a variable. */
    @Nullable
    Expr bind(Node.Call call, Scope scope) {
        String name = call.lowerName();
        boolean ofSession =
                name.equals(VariableName.READ) || name.equals(VariableName.ASSIGN) || COUNTERS.contains(name);
        if (!ofSession) {
            return null;
        } else if (scope.clause().equals("this expression")) {
            // Every connection must find the same meaning in what a table stores.
            throw SqlError.unsupported("A value of the session in a DEFAULT, a CHECK, an index or a computed column");
        }
        if (name.equals("last_insert_id") && call.arguments().isEmpty() && setsInsertId) {
            return effect(name, SqlType.BIGINT, arguments -> variables().counter(Variables.Counter.LAST_INSERT_ID));
        } else if (name.equals("last_insert_id") && call.arguments().size() == 1) {
            setsInsertId = true;
            Expr id = binder.coercions.cast(
                    binder.expressions.bind(call.arguments().get(0), scope), SqlType.BIGINT);
            return effect(
                    "last_insert_id",
                    SqlType.BIGINT,
                    arguments -> {
                        variables().setLastInsertId(arguments[0] instanceof Long value ? value : 0);
                        return arguments[0];
                    },
                    id);
        } else if (COUNTERS.contains(name)) {
            return null;
        }
        VariableName variable = VariableName.of(call);
        return name.equals(VariableName.READ)
                ? read(variable)
                : assign(
                        variable.name(),
                        binder.expressions.bind(call.arguments().get(2), scope));
    }

    /** Whether an expression assigns a user variable, so that the order of the rows can change what it gives. */
    static boolean assigns(Expr value) {
        return Trees.contains(
                value,
                part -> part instanceof Expr.Call call && call.function().name().equals(Variables.ASSIGNMENT));
    }

    /** What to sort by in place of a key that is an assignment, which must wait until the rows are sorted. Any other key stays. */
    static Expr sortKey(Expr key) {
        return !assigns(key)
                ? key
                : Trees.replace(
                        key,
                        part -> part instanceof Expr.Call call
                                        && call.function().name().equals(Variables.ASSIGNMENT)
                                        && !Trees.isVolatile(call.arguments().get(0))
                                ? call.arguments().get(0)
                                : null);
    }

    private Variables variables() {
        return binder.context().environment().variables();
    }

    private Expr read(VariableName variable) {
        binder.noteUnrepeatable();
        if (variable.scope() != VariableName.Scope.USER) {
            return constant(variables().system(variable.name(), variable.scope() == VariableName.Scope.GLOBAL));
        }
        read.add(variable.name());
        SqlType type = assigned.get(variable.name());
        if (type == null) {
            return withOwnCollation(constant(variables().user(variable.name())));
        }
        CastSettings casts = binder.context().environment().casts();
        return withOwnCollation(effect("variable", type, arguments -> {
            TypedValue now = variables().user(variable.name());
            Object value = now.value();
            return value == null || now.type().equals(type)
                    ? value
                    : Casts.cast(value, now.type(), type, Casts.Mode.EXPLICIT, casts);
        }));
    }

    /** Text keeps the collation of the column that it came from, which a constant or a call alone would lose. */
    private static Expr withOwnCollation(Expr value) {
        Collation collation = value.type().collation();
        return collation == null || collation == Collation.MYSQL_DEFAULT
                ? value
                : new Expr.Cast(value, value.type(), Casts.Mode.EXPLICIT);
    }

    private static Expr constant(TypedValue value) {
        return new Expr.Const(value.value(), value.value() == null ? SqlType.UNKNOWN : value.type());
    }

    private Expr assign(String name, Expr given) {
        boolean isText =
                given.type().kind() == Kind.UNKNOWN && given instanceof Expr.Const literal && literal.value() != null;
        Expr value = isText || given.type().kind() == Kind.JSON ? binder.coercions.cast(given, SqlType.VARCHAR) : given;
        SqlType before = assigned.get(name);
        SqlType type = widest(before == null ? constant(variables().user(name)).type() : before, value.type());
        assigned.put(name, type);
        if (!type.equals(before) && read.contains(name)) {
            read.clear();
            throw new BindAgain();
        }
        return effect(
                Variables.ASSIGNMENT,
                value.type(),
                arguments -> {
                    variables().setUser(name, new TypedValue(arguments[0], value.type()));
                    return arguments[0];
                },
                value);
    }

    /** It has no length or scale, so that it cannot grow for ever, as that of {@code @a := @a * 1.5} would. */
    private static SqlType widest(SqlType first, SqlType second) {
        Kind a = first.kind() == Kind.UNKNOWN ? second.kind() : first.kind();
        Kind b = second.kind() == Kind.UNKNOWN ? a : second.kind();
        if (isWhole(a) && isWhole(b)) {
            return SqlType.BIGINT;
        } else if (a == Kind.MIXED || b == Kind.MIXED) {
            return SqlType.MIXED;
        } else if (a == b) {
            // Of two collations, the first that is not the default stays.
            Collation kept = first.collation() == null || first.collation() == Collation.MYSQL_DEFAULT
                    ? second.collation()
                    : first.collation();
            return SqlType.of(a).collated(kept == Collation.MYSQL_DEFAULT ? null : kept);
        } else if ((isWhole(a) || a.isNumeric()) && (isWhole(b) || b.isNumeric())) {
            return (a == Kind.DECIMAL && isWhole(b)) || (b == Kind.DECIMAL && isWhole(a))
                    ? SqlType.DECIMAL
                    : SqlType.DOUBLE;
        }
        return SqlType.VARCHAR;
    }

    private static boolean isWhole(Kind kind) {
        return kind.isInteger() || kind == Kind.BOOLEAN;
    }

    private Expr effect(String name, SqlType type, ScalarFunction.Body body, Expr... arguments) {
        binder.noteUnrepeatable();
        return LocalCalls.call(LocalCalls.function(name, false, body), type, arguments);
    }
}
