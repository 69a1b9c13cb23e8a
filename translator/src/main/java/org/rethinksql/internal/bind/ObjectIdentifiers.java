package org.rethinksql.internal.bind;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.rethinksql.internal.function.CatalogAccess;
import org.rethinksql.internal.function.ScalarFunction;
import org.rethinksql.internal.function.Signature;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.value.Casts;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.value.Variant;

/**
 * Binds PostgreSQL's {@code regclass}, {@code regtype} and {@code regnamespace}. A value of these types is the object's
 * shortest name, and becomes its OID wherever it meets a number.
 */
final class ObjectIdentifiers {
    private static final SqlType OID = SqlType.BIGINT.as(Variant.OID);
    private static final List<String> IDENTITY = List.of("type", "schema", "name", "identity");
    private static final String NAME_OF = "object_name";
    private static final Map<Variant, CatalogAccess.Space> SPACES = Map.of(
            Variant.REGCLASS,
            CatalogAccess.Space.CLASS,
            Variant.REGTYPE,
            CatalogAccess.Space.TYPE,
            Variant.REGNAMESPACE,
            CatalogAccess.Space.NAMESPACE);
    private static final Map<String, Variant> RETURNING = Map.of(
            "to_regclass", Variant.REGCLASS, "to_regtype", Variant.REGTYPE, "to_regnamespace", Variant.REGNAMESPACE);
    private static final Pattern TAKING_OIDS = Pattern.compile(
            "pg_get_(expr|\\w+def)|pg_\\w+_is_visible|(obj|col)_description|format_type|pg_sequence_last_value|pg_identify_object");
    private static final Set<String> TAKING_SEQUENCES = Set.of("nextval", "currval", "setval");
    private static final Pattern NUMBER = Pattern.compile("\\d{1,10}|-");

    private final Binder binder;

    ObjectIdentifiers(Binder binder) {
        this.binder = binder;
    }

    private static boolean isOne(SqlType type) {
        return SPACES.containsKey(type.variant());
    }

    static boolean isInvolved(SqlType a, SqlType b) {
        return isOne(a) || isOne(b);
    }

    Expr cast(Expr value, SqlType type) {
        Kind from = value.type().kind();
        if (value.type().equals(type)) {
            return value;
        } else if (!isOne(type)) {
            return binder.coercions.cast(type.kind().isInteger() ? oid(value) : retyped(value, SqlType.VARCHAR), type);
        }
        Expr given = from.isInteger() ? value : binder.coercions.cast(value, SqlType.VARCHAR);
        CatalogAccess.Space space = Objects.requireNonNull(SPACES.get(type.variant()));
        return lookUp(NAME_OF, given, type, (objects, name) -> {
            long oid = oid(objects, space, name.toString());
            return Objects.requireNonNullElse(objects.name(space, oid), oid == 0 ? "-" : Long.toString(oid));
        });
    }

    /** Both sides of a comparison, as OIDs. */
    List<Expr> align(Expr left, Expr right) {
        SqlType type = isOne(left.type()) ? left.type() : right.type();
        return Lists.map(
                List.of(left, right),
                side -> side.type().kind().isInteger() ? side : oid(isOne(side.type()) ? side : cast(side, type)));
    }

    /** Binds a call by {@code plainly}, after converting the arguments that are object names. */
    Expr call(String name, List<Expr> arguments, Function<List<Expr>, Expr> plainly) {
        Expr call = plainly.apply(
                Lists.map(arguments, argument -> isOne(argument.type()) ? argument(name, argument) : argument));
        if (name.equals("pg_identify_object")) {
            return binder.rows.row(Lists.map(
                    IDENTITY,
                    field -> Relation.Member.of(
                            field, binder.arrays.subscript(List.of(call, Expr.of(IDENTITY.indexOf(field) + 1L))))));
        }
        Variant result = RETURNING.get(name);
        return result == null ? call : retyped(call, SqlType.VARCHAR.as(result));
    }

    private Expr argument(String function, Expr value) {
        if (TAKING_OIDS.matcher(function).matches()) {
            return oid(value);
        }
        // A sequence function finds its sequence by name, which is far cheaper than numbering every relation.
        return TAKING_SEQUENCES.contains(function)
                        && value instanceof Expr.Call call
                        && call.function().name().equals(NAME_OF)
                        && call.arguments().get(0).type().kind() == Kind.VARCHAR
                ? call.arguments().get(0)
                : value;
    }

    private static Expr retyped(Expr text, SqlType type) {
        return new Expr.Cast(text, type, Casts.Mode.IMPLICIT);
    }

    private static Expr oid(Expr name) {
        CatalogAccess.Space space =
                Objects.requireNonNull(SPACES.get(name.type().variant()));
        return lookUp("object_oid", name, OID, (objects, text) -> oid(objects, space, text.toString()));
    }

    private static long oid(CatalogAccess.Objects objects, CatalogAccess.Space space, String name) {
        if (NUMBER.matcher(name).matches()) {
            return name.equals("-") ? 0 : Long.parseLong(name);
        }
        Long oid = objects.oid(space, name);
        if (oid == null) {
            throw space.unknown(name);
        }
        return oid;
    }

    /** A call that is never folded, since the catalog can change between two runs of a plan. */
    private static Expr lookUp(
            String name, Expr argument, SqlType result, BiFunction<CatalogAccess.Objects, Object, Object> find) {
        Signature signature = new Signature(List.of(argument.type()), result);
        ScalarFunction function = new ScalarFunction(
                name,
                List.of(),
                types -> signature,
                (bound, environment) -> {
                    Map<Object, Object> known = new HashMap<>();
                    return values -> known.computeIfAbsent(
                            Objects.requireNonNull(values[0]),
                            value -> find.apply(environment.catalog().objects(), value));
                },
                null,
                true,
                false);
        return new Expr.Call(function, signature, List.of(argument));
    }
}
