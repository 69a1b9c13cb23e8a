package org.rethinksql.internal.bind;

import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.syntax.Comparison;
import org.rethinksql.internal.syntax.Node;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.tree.Logic;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.Mixed;
import org.rethinksql.internal.value.Readings;
import org.rethinksql.internal.value.SqlType;

/** Binds Oracle's functions and its arithmetic on dates, in native mode. */
final class OracleCalls {
    private static final Set<String> ARITHMETIC = Set.of("+", "-", "*", "/", "negate");
    private static final Pattern TIME_FIELD = Pattern.compile("(?i)HH|MI|SS");

    /** Quoted text, or a code of Oracle's layouts that PostgreSQL would take for plain text. */
    private static final Pattern OWN_CODE = Pattern.compile(
            "(?i)\"[^\"]*\"|(?<![a-z])RR(?:RR)?|RR(?:RR)?(?![a-z])|(?<=SS|SS[.,:X])FF(?!\\d)|(?<=SS)X(?=FF)");

    private static final Pattern LACKING_CODE = Pattern.compile("\\b(?:S?YEAR|SYYYY|DL|DS|TS|TZR|TZD)\\b");

    private final Binder binder;
    private final Scope scope;
    private final PseudoColumns pseudo;

    OracleCalls(Binder binder, Scope scope) {
        this.binder = binder;
        this.scope = scope;
        this.pseudo = binder.names.pseudo;
    }

    /** The bound call, or null if it has no rule here. */
    @Nullable
    Expr bind(Node.Call call) {
        String name = call.lowerName();
        int count = call.arguments().size();
        return switch (name) {
            case "+", "-" -> count == 2 ? sum(name, call) : null;
            case "(+)" -> mark(call);
            case "prior row" ->
                pseudo.hierarchy("PRIOR").prior(arguments(call, 1).get(0));
            case "root row" ->
                pseudo.hierarchy("CONNECT_BY_ROOT").root(arguments(call, 1).get(0));
            case "sys_connect_by_path" -> path(arguments(call, 2));
            case "nvl2" -> nvl2(arguments(call, 3));
            case "decode" -> count > 2 ? decode(arguments(call, count)) : null;
            case "lnnvl" ->
                Logic.not(binder.expressions.coalesce(
                        List.of(binder.coercions.condition(arguments(call, 1).get(0), name), Expr.FALSE)));
            case "substr" -> count > 1 ? substr(call.arguments().get(1), asText(arguments(call, count), 0)) : null;
            case "nvl", "isnull" ->
                count == 2
                        ? SetCalls.refusedIn(name.toUpperCase(Locale.ROOT), scope, () -> nvl(arguments(call, 2)))
                        : null;
            case "replace" ->
                count == 2
                        ? common(name, Lists.concat(arguments(call, 2), List.of(new Expr.Const("", SqlType.VARCHAR))))
                        : null;
            case "lpad", "rpad" -> count == 3 ? common(name, asText(arguments(call, 3), 2)) : null;
            case "len" -> count == 1 ? common(name, asText(arguments(call, 1), 0)) : null;
            case "instr" -> count > 2 ? own(name, arguments(call, count)) : null;
            case "to_number" ->
                count == 1 ? binder.coercions.cast(arguments(call, 1).get(0), SqlType.DECIMAL) : null;
            case "to_char", "to_date", "to_timestamp" ->
                count == 0
                        ? null
                        : layout(
                                name,
                                name.equals("to_date") ? asText(arguments(call, count), 0) : arguments(call, count));
            case "trunc", "round" -> count == 0 ? null : rounded(name, arguments(call, count));
            case "add_months", "next_day" -> pseudo.asOracleDate(own(name, arguments(call, 2)));
            default -> null;
        };
    }

    private List<Expr> arguments(Node.Call call, int count) {
        return CallBinder.counted(
                call.lowerName(), Lists.map(call.arguments(), node -> binder.rows.argument(call, node, scope)), count);
    }

    private Expr own(String name, List<Expr> arguments) {
        return DialectCalls.call(binder, name, arguments);
    }

    private Expr common(String name, List<Expr> arguments) {
        return binder.arrays.call(name, arguments);
    }

    private Expr mark(Node.Call call) {
        if (!(call.arguments().get(0) instanceof Node.Identifier)) {
            throw MarkedJoins.misplaced();
        }
        return pseudo.rows("The outer join mark (+) in " + scope.clause())
                .mark(arguments(call, 1).get(0));
    }

    private Expr path(List<Expr> arguments) {
        return pseudo.hierarchy("SYS_CONNECT_BY_PATH").path(arguments.get(0), arguments.get(1));
    }

    private Expr nvl(List<Expr> arguments) {
        return binder.expressions.coalesce(
                arguments.get(0).type().kind() == Kind.VARCHAR ? asText(arguments, 1) : arguments);
    }

    private Expr nvl2(List<Expr> arguments) {
        return binder.expressions.cases(
                List.of(Logic.not(new Expr.IsNull(arguments.get(0)))), List.of(arguments.get(1)), arguments.get(2));
    }

    /** A simple CASE in which NULL matches NULL. If the first result is text, so are the others. */
    private Expr decode(List<Expr> arguments) {
        Expr first = arguments.get(2);
        boolean textual = first.type().kind() == Kind.VARCHAR
                || (first.type().kind() == Kind.UNKNOWN
                        && first instanceof Expr.Const literal
                        && literal.value() != null);
        UnaryOperator<Expr> result = value -> textual && value.type().kind().isNumeric() ? text(value) : value;
        return binder.singleEvaluation.of(arguments.subList(0, 1), subject -> {
            List<Expr> conditions = new ArrayList<>();
            List<Expr> results = new ArrayList<>();
            for (int i = 1; i + 1 < arguments.size(); i += 2) {
                conditions.add(binder.comparisons.compare(Comparison.SAME, subject.get(0), arguments.get(i)));
                results.add(result.apply(arguments.get(i + 1)));
            }
            return binder.expressions.cases(
                    conditions,
                    results,
                    arguments.size() % 2 == 0
                            ? result.apply(arguments.get(arguments.size() - 1))
                            : new Expr.Const(null, SqlType.UNKNOWN));
        });
    }

    /**
     * A position that is written with a minus sign counts from the end. Any other keeps PostgreSQL's
     * meaning, on which {@code substr(a, length(a) - 3)} relies for a short text.
     */
    private Expr substr(Node start, List<Expr> arguments) {
        if (arguments.size() > 2 && start instanceof Node.Literal zero && Objects.equals(zero.value(), 0L)) {
            throw new SqlError(
                    SqlState.SYNTAX_ERROR,
                    "SUBSTR from position 0 is refused, since Oracle gives one character more than PostgreSQL. Write position 1 for Oracle's answer, or SUBSTRING for PostgreSQL's");
        }
        boolean differs = start instanceof Node.Literal literal
                ? literal.value() instanceof Long position && position < 0
                : start instanceof Node.Call sign && sign.name().text().equals("negate");
        return differs && arguments.get(0).type().kind() != Kind.VARBINARY
                ? own("substr", arguments)
                : common("substr", arguments);
    }

    /** Oracle and SQL Server take a number where text is wanted. */
    private List<Expr> asText(List<Expr> arguments, int index) {
        if (arguments.get(index).type().kind().isInteger()) {
            arguments.set(index, binder.coercions.cast(arguments.get(index), SqlType.VARCHAR));
        }
        return arguments;
    }

    private Expr text(Expr value) {
        Kind kind = value.type().shown().kind();
        if (kind.hasDate() || kind == Kind.TIME) {
            throw SqlError.unsupported("TO_CHAR of a date with no layout");
        }
        return value.type().kind().isNumeric()
                ? own("to_char", List.of(binder.coercions.cast(value, SqlType.DECIMAL)))
                : binder.coercions.cast(value, SqlType.VARCHAR);
    }

    /** Oracle's DATE has a time of day, so TO_DATE keeps one that its layout reads. */
    private Expr layout(String name, List<Expr> arguments) {
        Expr value = arguments.get(0);
        if (arguments.size() == 1 && name.equals("to_char")) {
            return text(value);
        } else if (arguments.size() != 2
                || value.type().kind().isNumeric()
                || !(arguments.get(1) instanceof Expr.Const constant && constant.value() instanceof String)) {
            return common(name, arguments);
        }
        String written = (String) Objects.requireNonNull(((Expr.Const) arguments.get(1)).value());
        String layout = OWN_CODE.matcher(written)
                .replaceAll(code -> switch (code.group().toUpperCase(Locale.ROOT)) {
                    case "RR" -> "YY";
                    case "RRRR" -> "YYYY";
                    case "FF" -> "FF6";
                    case "X" -> ".";
                    default -> Matcher.quoteReplacement(code.group());
                });
        List<Expr> translated =
                layout.equals(written) ? arguments : List.of(value, new Expr.Const(layout, SqlType.UNKNOWN));
        String codes = written.replaceAll("\"[^\"]*\"", "");
        Matcher lacking = LACKING_CODE.matcher(codes);
        if (lacking.find()) {
            throw SqlError.unsupported("The date pattern " + lacking.group());
        } else if (name.equals("to_char")) {
            return common(name, translated);
        }
        boolean timed = name.equals("to_date") && TIME_FIELD.matcher(codes).find();
        Expr read = timed ? pseudo.asOracleDate(own("to_date", translated)) : common(name, translated);
        return codes.matches("(?is)[^R]*RR[^R]*")
                ? binder.coercions.cast(own("year of rr", List.of(read)), read.type())
                : read;
    }

    private Expr rounded(String name, List<Expr> arguments) {
        SqlType type = arguments.get(0).type();
        boolean maybeDate = type.kind() == Kind.MIXED
                && (arguments.size() == 1 || arguments.get(1).type().kind() == Kind.UNKNOWN);
        if (arguments.size() > 2
                || !(type.kind().hasDate()
                        || (maybeDate
                                && Mixed.recent(type) != Kind.WHOLE
                                && Mixed.recent(type) != Kind.DOUBLE
                                && Mixed.usual(type).kind().hasDate()))) {
            return common(name, arguments);
        }
        Expr format = arguments.size() == 2 ? arguments.get(1) : new Expr.Const("DD", SqlType.UNKNOWN);
        Expr start = own(name, List.of(arguments.get(0), format));
        boolean wholeDays = format instanceof Expr.Const constant
                && constant.value() instanceof String unit
                && !TIME_FIELD.matcher(unit).find();
        return pseudo.asOracleDate(wholeDays ? binder.coercions.cast(start, SqlType.DATE) : start);
    }

    /** An operand of a sum, and whether SYSDATE or another of Oracle's own dates went into it. */
    private record Operand(Node node, Expr value, boolean ofOracle) {
        Kind kind() {
            return value.type().kind();
        }

        boolean isOracleDate() {
            return ofOracle && kind().hasDate();
        }

        /** Whether it has no fraction of a second, or its type is not known. */
        boolean mayBeOracleDate() {
            return isOracleDate()
                    || kind() == Kind.DATE
                    || kind() == Kind.MIXED
                    || (kind().hasDate() && (value.type().precision() == 0 || node instanceof Node.Parameter));
        }

        /** Whether it is written like {@code 1 / 24} or {@code 5 / 1440}, which no user of PostgreSQL would write for 0. */
        boolean isPartOfDay() {
            return node instanceof Node.Call division
                    && division.name().text().equals("/")
                    && value instanceof Expr.Const
                    && division.arguments().get(0) instanceof Node.Literal
                    && division.arguments().get(1) instanceof Node.Literal divisor
                    && divisor.value() instanceof Long parts
                    && parts % 24 == 0;
        }

        /** PostgreSQL adds only an integer to a DATE, and no number to a timestamp. */
        boolean takesDays(Operand number) {
            return (number.kind().isNumeric() || (isOracleDate() && isUntypedNumber(number.value())))
                    && kind().hasDate()
                    && (kind() != Kind.DATE
                            || !number.kind().isInteger()
                            || (divides(number.node()) && (ofOracle || number.isPartOfDay())));
        }
    }

    private Operand operand(Node.Call call, int index) {
        long before = pseudo.oracleDates();
        Node node = call.arguments().get(index);
        Expr value = binder.rows.argument(call, node, scope);
        return new Operand(node, value, pseudo.oracleDates() > before);
    }

    private Expr sum(String operator, Node.Call call) {
        Operand left = operand(call, 0);
        Operand right = operand(call, 1);
        List<Expr> values = List.of(left.value(), right.value());
        boolean adds = operator.equals("+");
        if (left.takesDays(right)) {
            return common(operator, List.of(left.value(), days(right, left)));
        } else if (adds && right.takesDays(left)) {
            return common(operator, List.of(right.value(), days(left, right)));
        } else if (!adds
                && (left.isOracleDate() || right.isOracleDate())
                && left.mayBeOracleDate()
                && right.mayBeOracleDate()) {
            return own("days between", values);
        }
        return adds && SqlServerCalls.joinsText(values)
                ? common("||", Lists.map(values, value -> binder.coercions.coerce(value, SqlType.VARCHAR)))
                : common(operator, values);
    }

    /** An inferred field that usually holds numbers, a parameter with no value yet, or a number in quotes. */
    private static boolean isUntypedNumber(Expr value) {
        if (value instanceof Expr.Const constant && value.type().kind() == Kind.UNKNOWN) {
            return !(constant.value() instanceof String text)
                    || Readings.read(text, Kind.DOUBLE, ZoneOffset.UTC) != null;
        }
        return value.type().kind() == Kind.MIXED
                && Mixed.usual(value.type()).kind().isNumeric();
    }

    /** A number of days as an interval. In {@code SYSDATE - 1 / 24}, the division has a fraction. */
    private Expr days(Operand number, Operand date) {
        Expr count =
                divides(number.node()) ? binder.expressions.bind(fractional(number.node()), scope) : number.value();
        return own("interval of days", List.of(count, new Expr.Const(date.ofOracle() ? 0L : 3L, SqlType.INTEGER)));
    }

    private static boolean divides(Node node) {
        return !fractional(node).equals(node);
    }

    private static Node fractional(Node node) {
        if (!(node instanceof Node.Call call && ARITHMETIC.contains(call.name().text()))) {
            return node;
        }
        Node.Call operation = (Node.Call) node;
        List<Node> operands = Lists.map(operation.arguments(), OracleCalls::fractional);
        if (operation.name().text().equals("/")) {
            operands.set(0, Node.Call.of("float8", node.position(), operands.get(0)));
        }
        return new Node.Call(operation.name(), operands, operation.modifiers());
    }
}
