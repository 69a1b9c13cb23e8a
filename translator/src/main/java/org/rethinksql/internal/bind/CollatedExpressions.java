package org.rethinksql.internal.bind;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.function.CollatedCalls;
import org.rethinksql.internal.function.OrderedSetFunctions;
import org.rethinksql.internal.function.Signature;
import org.rethinksql.internal.tree.Binding;
import org.rethinksql.internal.tree.Collated;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.tree.Logic;
import org.rethinksql.internal.tree.Rel;
import org.rethinksql.internal.tree.Slot;
import org.rethinksql.internal.tree.Trees;
import org.rethinksql.internal.value.Bytes;
import org.rethinksql.internal.value.Casts;
import org.rethinksql.internal.value.CollatedText;
import org.rethinksql.internal.value.Collation;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.Mixed;
import org.rethinksql.internal.value.PaddedText;
import org.rethinksql.internal.value.Readings;
import org.rethinksql.internal.value.SqlMode;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.value.TypedValue;

/** Derives the collation of each part of a bound expression, and makes the parts that compare text honour it. */
final class CollatedExpressions {
    /** The text that these give has the connection's collation, whatever their arguments have. */
    private static final Set<String> NEW_TEXT = Set.of("md5", "sha1", "sha2", "hex", "to_base64", "date_format");

    private static final Set<String> SEARCHING_ARRAYS =
            Set.of("array_position", "array_positions", "array_remove", "array_replace", "@>", "<@", "&&");

    private final Binder binder;
    private final CollatedOperators operators;

    /** An expression as it was rewritten. */
    record Derived(Expr expr, Derivation derivation) {}

    CollatedExpressions(Binder binder, CollatedOperators operators) {
        this.binder = binder;
        this.operators = operators;
    }

    /** Whether an operation on constants must wait for this class before it can be computed. */
    boolean mustSee(Expr expr) {
        String function = expr instanceof Expr.Call call ? call.function().name() : "";
        if (function.equals(CollatedCalls.COLLATE) || CollatedCalls.NAMING.contains(function)) {
            return true;
        }
        return (expr instanceof Expr.Compare || expr instanceof Expr.In || CollatedCalls.comparesText(function))
                && Trees.operands(expr).stream()
                        .anyMatch(operand -> isText(operand.type())
                                && (binder.has(SqlMode.Choice.MYSQL_COLLATION)
                                        || operand.type().collation() != null));
    }

    static boolean isText(SqlType type) {
        Kind kind = type.kind();
        return (kind == Kind.VARCHAR && !type.variant().isBits())
                || kind == Kind.UNKNOWN
                || (kind == Kind.MIXED && Mixed.kinds(type).contains(Kind.VARCHAR));
    }

    /** A type of text with the collation that was derived for it. Only mode=mysql has to say that it is by code point. */
    SqlType collated(SqlType type, Derivation derivation) {
        if (type.kind() != Kind.VARCHAR || !isText(type) || !derivation.isNamed()) {
            return type;
        }
        boolean implied =
                derivation.collation() == Collation.CODE_POINTS && !binder.has(SqlMode.Choice.MYSQL_COLLATION);
        return type.collated(implied ? null : derivation.collation());
    }

    Derived derive(Expr expr) {
        if (expr instanceof Expr.Const) {
            Collation own = expr.type().scalar().collation();
            return new Derived(
                    expr,
                    own == Collation.CITEXT || own == Collation.CODE_POINTS
                            ? Derivation.of(expr.type())
                            : Derivation.NONE);
        } else if (expr instanceof Expr.Ref ref) {
            return new Derived(expr, operators.derivation(ref.slot()));
        } else if (operators.isDone(expr)) {
            return new Derived(expr, Derivation.NONE);
        }
        int before = operators.changes();
        List<Derivation> operands = new ArrayList<>(2);
        Expr mapped = expr.map(operand -> {
            Derived derived = derive(operand);
            operands.add(derived.derivation());
            return derived.expr();
        });
        if (mapped instanceof Expr.Subquery subquery) {
            mapped = subquery.with(operators.rewrite(subquery.query()));
        }
        if (mapped instanceof Expr.Call call && call.function().name().equals(CollatedCalls.COLLATE)) {
            return collate(call, operands.get(0));
        } else if (mapped instanceof Expr.Call call
                && CollatedCalls.NAMING.contains(call.function().name())) {
            return new Derived(new Expr.Const(name(call, operands.get(0)), SqlType.VARCHAR), Derivation.NONE);
        }
        Expr exact = withoutBinary(mapped);
        Expr honoured = exact == null ? honoured(mapped, operands) : exact;
        Expr result = operators.changes() > before || mustSee(expr) ? simplified(honoured) : expr;
        return new Derived(result, derivation(mapped, operands));
    }

    /** Turns {@code BINARY name = 'x'} into a test of the text by code point, which an index can serve. Null for any other. */
    private @Nullable Expr withoutBinary(Expr expr) {
        Expr.In in = Logic.asIn(expr);
        if (in == null
                || !binder.has(SqlMode.Choice.MYSQL_COLLATION)
                || !(in.operand() instanceof Expr.Cast cast)
                || !cast.type().equals(SqlType.VARBINARY)
                || cast.operand().type().kind() != Kind.VARCHAR
                || cast.operand().type().variant().isBits()) {
            return null;
        }
        List<Object> texts = new ArrayList<>();
        for (Object value : in.values()) {
            byte[] bytes = ((Bytes) value).array();
            String text = new String(bytes, StandardCharsets.UTF_8);
            if (!Arrays.equals(bytes, text.getBytes(StandardCharsets.UTF_8))) {
                return null;
            }
            texts.add(text);
        }
        operators.noteChange();
        noteConstants();
        return Logic.in(
                cast.operand().type().collation() == null
                        ? cast.operand()
                        : new Expr.Cast(cast.operand(), SqlType.VARCHAR, Casts.Mode.IMPLICIT),
                texts);
    }

    /** The value of {@code collation(x)} or {@code charset(x)}. */
    private String name(Expr.Call call, Derivation own) {
        operators.noteChange();
        Collation collation = own.resolve(binder);
        if (!isText(call.arguments().get(0).type())) {
            return "binary";
        }
        return call.function().name().equals("charset") ? collation.characterSet() : collation.sqlName();
    }

    /** Arrays and rows are compared by code point. */
    private static void refuseWithin(Expr value, Derivation derivation) {
        List<SqlType.Field> fields = value.type().fields();
        if ((value.type().kind() == Kind.ARRAY
                        && derivation.isNamed()
                        && derivation.collation() != Collation.CODE_POINTS)
                || (fields != null
                        && fields.stream().anyMatch(field -> field.type().collation() != null))) {
            throw SqlError.unsupported("Comparing an array or a whole row that holds text with a collation");
        }
    }

    private Derived collate(Expr.Call call, Derivation own) {
        if (!(call.arguments().get(1) instanceof Expr.Const constant && constant.value() instanceof String name)) {
            throw new SqlError(SqlState.SYNTAX_ERROR, "COLLATE takes the name of a collation");
        }
        Collation collation = Collation.named(name);
        operators.noteChange();
        // In PostgreSQL, a collation does not stop citext from ignoring case.
        boolean stays = own.isCitext() && collation == Collation.CODE_POINTS && !name.equalsIgnoreCase("binary");
        return new Derived(
                call.arguments().get(0), stays ? own : new Derivation(Derivation.Strength.EXPLICIT, collation, null));
    }

    private Derivation derivation(Expr expr, List<Derivation> operands) {
        Kind kind = expr.type().scalar().kind();
        if (kind == Kind.JSON || expr.type().collation() == Collation.CODE_POINTS) {
            return Derivation.of(expr.type());
        } else if (kind != Kind.VARCHAR && kind != Kind.MIXED && kind != Kind.UNKNOWN) {
            return Derivation.NONE;
        } else if (expr instanceof Expr.Scalar scalar) {
            return operators.derivation(scalar.query().outputs().get(0));
        } else if (expr instanceof Expr.Cast cast && cast.mode() == Casts.Mode.EXPLICIT) {
            boolean unsaid = cast.type().collation() == null && binder.has(SqlMode.Choice.MYSQL_COLLATION);
            if (!unsaid) {
                return Derivation.of(cast.type());
            }
            // Another collation of the connection yields to a column's, which MySQL's server may have chosen otherwise
            // than we do.
            return Derivation.ofConnection(binder) == Collation.MYSQL_DEFAULT
                    ? Derivation.implicit(Collation.MYSQL_DEFAULT)
                    : Derivation.NONE;
        }
        Derivation merged = Derivation.of(operands);
        if (!(expr instanceof Expr.Call call)
                || CollatedCalls.chooses(call.function().name())
                || expr.type().scalar().collation() == Collation.CITEXT) {
            return merged;
        } else if (NEW_TEXT.contains(call.function().name())) {
            return Derivation.NONE;
        }
        // A function of citext gives text.
        return merged.isCitext() ? Derivation.implicit(Collation.CODE_POINTS) : merged;
    }

    private Expr honoured(Expr expr, List<Derivation> operands) {
        if (expr instanceof Expr.Compare
                || expr instanceof Expr.In
                || (expr instanceof Expr.Call call
                        && SEARCHING_ARRAYS.contains(call.function().name()))) {
            refuseWithin(Trees.operands(expr).get(0), Derivation.of(operands));
        }
        if (expr instanceof Expr.Compare compare
                && isText(compare.left().type())
                && isText(compare.right().type())) {
            Derivation both = Derivation.of(operands);
            boolean castToText = both.isCitext()
                    && compare.right() instanceof Expr.Const
                    && compare.right().type().equals(SqlType.VARCHAR);
            boolean otherKind = compare.right() instanceof Expr.Const constant && !holdsText(constant.value());
            return castToText || otherKind ? expr : compare.map(side -> key(side, both));
        } else if (expr instanceof Expr.In in && isText(in.operand().type())) {
            Collation collation = operands.get(0).resolve(binder);
            return collation == Collation.CODE_POINTS || in.values().stream().noneMatch(CollatedExpressions::holdsText)
                    ? expr
                    : Logic.in(
                            key(in.operand(), operands.get(0)), Lists.map(in.values(), value -> key(value, collation)));
        } else if (expr instanceof Expr.Any any) {
            return any(any, operands);
        } else if (expr instanceof Expr.Call call) {
            return call(call, operands);
        }
        return expr;
    }

    private Expr any(Expr.Any any, List<Derivation> operands) {
        int before = operators.changes();
        List<Expr> keys = new ArrayList<>();
        List<Binding> candidates = new ArrayList<>();
        for (Slot column : any.query().outputs()) {
            Expr operand = any.operands().get(keys.size());
            Derivation both = operands.get(keys.size()).and(operators.derivation(column));
            keys.add(key(operand, both));
            candidates.add(Binding.of(column.name(), key(column.ref(), both)));
        }
        return operators.changes() == before
                ? any
                : new Expr.Any(keys, any.operator(), new Rel.Project(any.query(), candidates));
    }

    private Expr call(Expr.Call call, List<Derivation> operands) {
        String name = call.function().name();
        boolean ranks = OrderedSetFunctions.HYPOTHETICAL.containsValue(call.function());
        if (!(ranks || CollatedCalls.comparesText(name))
                || call.arguments().stream().noneMatch(each -> isText(each.type()))) {
            return call;
        }
        // PostgreSQL has these functions for citext beside any text, so the first argument decides.
        boolean byFirst = operands.get(0).isCitext() && !CollatedCalls.chooses(name);
        Collation collation =
                byFirst ? Collation.CITEXT : Derivation.of(operands).resolve(binder);
        if (collation == Collation.CODE_POINTS
                || call.arguments().stream().anyMatch(each -> each.type().kind() == Kind.VARBINARY)) {
            return call;
        } else if (ranks) {
            throw SqlError.unsupported(name + " WITHIN GROUP under the collation " + collation.sqlName());
        }
        operators.noteChange();
        noteConstants();
        List<Expr> arguments = name.equals("like")
                ? Lists.map(call.arguments(), each -> binder.coercions.coerce(each, SqlType.VARCHAR))
                : call.arguments();
        Signature signature =
                name.equals("like") ? new Signature(Lists.map(arguments, Expr::type), call.type()) : call.signature();
        return new Expr.Call(CollatedCalls.under(call.function(), collation), signature, arguments);
    }

    /** A value as it is compared with others, all of which together have this derivation. */
    Expr key(Expr value, Derivation derivation) {
        refuseWithin(value, derivation);
        Collation collation = isText(value.type()) ? derivation.resolve(binder) : Collation.CODE_POINTS;
        if (collation == Collation.CODE_POINTS || Collated.in(value) != null) {
            return value;
        }
        operators.noteChange();
        if (value instanceof Expr.Const constant) {
            Object given = constant.value();
            return given == null ? value : new Expr.Const(key(given, collation), constant.type());
        }
        return new Collated(value, collation).key();
    }

    private Object key(Object value, Collation collation) {
        noteConstants();
        return value instanceof Readings literal
                ? literal.with(Kind.VARCHAR, new CollatedText(literal.text(), collation))
                : CollatedText.of(value, collation);
    }

    /** ReQL for collated text is derived from the text, so a cached plan could not take another in its place. */
    private void noteConstants() {
        List<TypedValue> parameters = binder.context().parameters();
        if (parameters != null && parameters.stream().anyMatch(each -> each.value() instanceof String)) {
            binder.noteUnrepeatable();
        }
    }

    static boolean holdsText(@Nullable Object value) {
        return value instanceof String || value instanceof PaddedText || value instanceof Readings;
    }

    /** Brings a changed expression back to the normal form, and computes it if its operands have become constants. */
    private Expr simplified(Expr expr) {
        if (expr instanceof Expr.And and) {
            return Logic.and(and.operands());
        } else if (expr instanceof Expr.Or or) {
            return Logic.or(or.operands());
        } else if (expr instanceof Expr.Not not) {
            return Logic.not(not.operand());
        }
        List<Expr> operands = Trees.operands(expr);
        if (!operands.isEmpty()
                && operands.stream().allMatch(Expr.Const.class::isInstance)
                && !Trees.isVolatile(expr)
                && !Trees.hasSubquery(expr)) {
            try {
                Expr constant = binder.coercions.evaluated(expr);
                operators.noteChange();
                return constant;
            } catch (SqlError failsOnlyIfReached) {
                return expr;
            }
        }
        return expr instanceof Expr.Compare compare && compare.left() instanceof Expr.Const ? compare.mirrored() : expr;
    }
}
