package org.rethinksql.internal.migration.plan;

import java.math.BigDecimal;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.migration.convert.ExactCast;
import org.rethinksql.internal.migration.convert.RejectedRow;
import org.rethinksql.internal.migration.dialect.Dialect;
import org.rethinksql.internal.migration.model.Column;
import org.rethinksql.internal.migration.model.Mapping;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.syntax.Comparison;
import org.rethinksql.internal.syntax.Node;
import org.rethinksql.internal.value.Casts;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.Numbers;
import org.rethinksql.internal.value.SqlType;

/**
 * Writes a default or a check in a target's SQL. Only a small set of operators and functions is written, which mean the
 * same in every database. The text is built from the syntax tree, so no text of the source reaches the DDL unescaped.
 */
final class ExpressionWriter {
    private static final Set<String> CURRENT_TIME = Set.of("now", "current_timestamp", "localtimestamp");
    private static final Set<String> CURRENT_DATE = Set.of("current_date", "curdate");

    private final Dialect target;
    private final Mapping.Pair table;

    /** The expression has a part that the target might read differently. */
    private static final class NotPortable extends RuntimeException {
        private static final long serialVersionUID = 1;
    }

    private ExpressionWriter(Dialect target, Mapping.Pair table) {
        this.target = target;
        this.table = table;
    }

    /** A column's default, or null unless it is the current time or a constant that the type holds exactly. */
    static @Nullable String defaultValue(Node node, SqlType from, SqlType type, Dialect target) {
        String function =
                node instanceof Node.Call call && call.arguments().stream().allMatch(Node.Literal.class::isInstance)
                        ? call.lowerName()
                        : node instanceof Node.Identifier name
                                        && name.parts().size() == 1
                                        && !name.parts().get(0).quoted()
                                ? name.parts().get(0).text().toLowerCase(Locale.ROOT)
                                : "";
        if (CURRENT_TIME.contains(function)) {
            return type.kind().hasDate() ? target.now(type) : null;
        } else if (CURRENT_DATE.contains(function)) {
            // In a timestamp column, today's date means midnight and not the current time.
            return type.kind() == Kind.DATE ? target.now(type) : null;
        }
        try {
            Object value = constant(node);
            if (value instanceof String text && (from.kind() == Kind.ARRAY || type.kind() == Kind.ARRAY)) {
                // To JSON, the literal {} would be an object.
                value = Casts.cast(
                        text,
                        SqlType.UNKNOWN,
                        from.kind() == Kind.ARRAY ? from : type,
                        Casts.Mode.ASSIGNMENT,
                        ZoneOffset.UTC);
            }
            return value == null ? null : target.constant(ExactCast.cast(value, Kind.VARCHAR, type), type);
        } catch (NotPortable | RejectedRow | SqlError e) {
            return null;
        }
    }

    /** A check on the target's columns, or null if it is not portable. */
    static @Nullable String check(Node node, Mapping.Pair table, Dialect target) {
        try {
            return new ExpressionWriter(target, table).write(node);
        } catch (NotPortable | RejectedRow e) {
            return null;
        }
    }

    private static boolean isConstant(Node node) {
        return node instanceof Node.Literal || (node instanceof Node.Cast cast && isConstant(cast.operand()));
    }

    /** A literal as a String, a BigDecimal, a Boolean or null. Casts around it are dropped if they lose nothing. */
    private static @Nullable Object constant(Node node) {
        if (node instanceof Node.Cast cast) {
            Object value = constant(cast.operand());
            Kind kind = cast.type().kind();
            Object converted =
                    value == null || kind == Kind.ARRAY ? null : ExactCast.cast(value, Kind.VARCHAR, cast.type());
            if (value instanceof String text && kind.isNumeric()) {
                // PostgreSQL prints a negative number as '-1'::integer.
                return converted instanceof Double real && !Double.isFinite(real) ? text : new BigDecimal(text);
            }
            return kind == Kind.BOOLEAN || kind == Kind.VARCHAR ? converted : value;
        } else if (node instanceof Node.Literal literal) {
            Object value = literal.value();
            if (value instanceof Number number) {
                return Numbers.decimal(number);
            } else if (value == null || value instanceof String || value instanceof Boolean) {
                return value;
            }
        }
        throw new NotPortable();
    }

    private String write(Node node) {
        if (isConstant(node)) {
            return literal(node);
        } else if (node instanceof Node.Identifier name && column(name).kind() != Kind.ARRAY) {
            return target.quote(table.targetNames(List.of(column(name).name())));
        } else if (node instanceof Node.Cast cast && keepsValues(cast)) {
            return write(cast.operand());
        } else if (node instanceof Node.And and) {
            return junction(and.operands(), " AND ");
        } else if (node instanceof Node.Or or) {
            return junction(or.operands(), " OR ");
        } else if (node instanceof Node.Not not) {
            return "NOT (" + write(not.operand()) + ")";
        } else if (node instanceof Node.IsNull test) {
            return operand(test.operand()) + " IS NULL";
        } else if (node instanceof Node.In in) {
            return operand(in.operand()) + " IN (" + list(in.candidates()) + ")";
        } else if (node instanceof Node.Compare compare) {
            return comparison(compare);
        } else if (node instanceof Node.Case cases) {
            return cases(cases);
        } else if (node instanceof Node.Call call && call.modifiers().equals(Node.Modifiers.NONE)) {
            return call(call);
        }
        throw new NotPortable();
    }

    private String literal(Node node) {
        if (node instanceof Node.Cast cast && cast.type().kind() == Kind.INTERVAL && !target.hasIntervals()) {
            throw new NotPortable();
        }
        Object value = constant(node);
        if (value instanceof String text) {
            return target.literal(text);
        }
        return value instanceof BigDecimal number
                ? number.toPlainString()
                : String.valueOf(value).toUpperCase(Locale.ROOT);
    }

    /** Databases differ in operator precedence, so an operand that has operators of its own gets parentheses. */
    private String operand(Node node) {
        Node bare = withoutCasts(node);
        boolean atom = bare instanceof Node.Literal
                || bare instanceof Node.Identifier
                || (bare instanceof Node.Call call && functionName(call) != null);
        return atom ? write(node) : "(" + write(node) + ")";
    }

    private static Node withoutCasts(Node node) {
        return node instanceof Node.Cast cast ? withoutCasts(cast.operand()) : node;
    }

    private String junction(List<Node> operands, String operator) {
        return operands.stream()
                .map(node -> withoutCasts(node) instanceof Node.Or ? operand(node) : write(node))
                .collect(Collectors.joining(operator));
    }

    private String list(List<Node> items) {
        return items.stream().map(this::write).collect(Collectors.joining(", "));
    }

    private String comparison(Node.Compare compare) {
        String left = operand(compare.left());
        Comparison operator = compare.operator();
        if (compare.right() instanceof Node.Quantified quantified) {
            // PostgreSQL prints x IN (1, 2) as x = ANY (ARRAY[1, 2]), and NOT IN as <> ALL.
            if (operator == (quantified.all() ? Comparison.NE : Comparison.EQ)
                    && withoutCasts(quantified.candidates()) instanceof Node.Call array
                    && array.lowerName().equals("array")) {
                return left + (quantified.all() ? " NOT IN (" : " IN (") + list(array.arguments()) + ")";
            }
            throw new NotPortable();
        } else if (operator == Comparison.SAME) {
            // Of the null-safe comparisons, only IS TRUE and IS FALSE have one spelling everywhere.
            if (compare.right() instanceof Node.Literal truth && truth.value() instanceof Boolean) {
                return left + " IS " + literal(truth);
            }
            throw new NotPortable();
        }
        return left + " " + operator.symbol() + " " + operand(compare.right());
    }

    private String cases(Node.Case cases) {
        StringBuilder text = new StringBuilder("CASE");
        List<Node> conditions = cases.conditions();
        for (int i = 0; i < conditions.size(); i++) {
            text.append(" WHEN ").append(write(conditions.get(i)));
            text.append(" THEN ").append(write(cases.results().get(i)));
        }
        Node otherwise = cases.otherwise();
        return text + (otherwise == null ? "" : " ELSE " + write(otherwise)) + " END";
    }

    private String call(Node.Call call) {
        List<Node> arguments = call.arguments();
        String name = call.lowerName();
        String function = functionName(call);
        if (function != null) {
            return function + "(" + list(arguments) + ")";
        } else if (name.equals("negate") && arguments.size() == 1) {
            return "- " + operand(arguments.get(0));
        } else if (name.equals("like") && arguments.size() == 2) {
            return operand(arguments.get(0)) + " LIKE " + operand(arguments.get(1));
        } else if (Set.of("+", "-", "*").contains(name) && arguments.stream().allMatch(this::isPortableInArithmetic)) {
            return operand(arguments.get(0)) + " " + name + " " + operand(arguments.get(1));
        }
        throw new NotPortable();
    }

    /** MySQL and SQLite turn a date or a string into a number for arithmetic, and so compute something else. */
    private boolean isPortableInArithmetic(Node operand) {
        Kind kind = kindOf(operand);
        // A date constant would be written as a bare string, whose type no target can tell here.
        return kind.isNumeric() || (target.hasIntervals() && !(isConstant(operand) && kind.hasDate()));
    }

    private @Nullable String functionName(Node.Call call) {
        boolean unary = call.arguments().size() == 1;
        return switch (call.lowerName()) {
            case "coalesce" -> "COALESCE";
            case "abs" -> unary ? "ABS" : null;
            case "lower", "lcase" -> unary ? "LOWER" : null;
            case "upper", "ucase" -> unary ? "UPPER" : null;
            case "trim", "btrim" -> unary ? "TRIM" : null;
            case "length", "char_length" -> unary ? target.lengthFunction() : null;
            default -> null;
        };
    }

    private Column column(Node.Identifier identifier) {
        // Only the name counts, because SQLite and MySQL ignore its case even in quotes.
        List<Column> matches = new Name(identifier.parts().get(0).text(), false, null)
                .matches(table.source().columns(), Column::name);
        if (identifier.parts().size() != 1 || matches.size() != 1) {
            throw new NotPortable();
        }
        return matches.get(0);
    }

    /** PostgreSQL adds casts from text to text, and from one number to a wider one. Only those can be dropped. */
    private boolean keepsValues(Node.Cast cast) {
        SqlType to = cast.type();
        Kind from = kindOf(cast.operand());
        if (from == Kind.VARCHAR) {
            return to.equals(SqlType.VARCHAR);
        }
        return from.isNumeric() && (to.kind() == Kind.DOUBLE || to.equals(SqlType.DECIMAL));
    }

    /** An expression's type, exact enough to tell numbers, text and dates apart. UNKNOWN if it is not worked out. */
    private Kind kindOf(Node node) {
        if (node instanceof Node.Identifier name) {
            return column(name).kind();
        } else if (node instanceof Node.Cast cast) {
            return cast.type().kind();
        } else if (node instanceof Node.Literal literal) {
            return literal.value() instanceof String
                    ? Kind.VARCHAR
                    : literal.type().kind();
        } else if (node instanceof Node.Case cases) {
            return kindOf(cases.results().get(0));
        } else if (node instanceof Node.Call call && !call.arguments().isEmpty()) {
            return switch (call.lowerName()) {
                case "length", "char_length" -> Kind.INTEGER;
                case "+", "-", "*", "negate", "abs", "coalesce", "lower", "upper", "trim", "btrim" ->
                    kindOf(call.arguments().get(0));
                default -> Kind.UNKNOWN;
            };
        }
        return Kind.UNKNOWN;
    }
}
