package org.rethinksql.internal.embedded.query;

import com.rethinkdb.gen.proto.TermType;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.rethinksql.internal.embedded.datum.DatumText;
import org.rethinksql.internal.embedded.datum.Datums;

/** Prints an index function as the JavaScript that the real server shows in {@code indexStatus}. */
final class FunctionPrinter {
    /** Written as {@code r.name(a, b)}, where other terms are written as {@code a.name(b)}. */
    private static final Set<TermType> PREFIX = Set.of(
            TermType.ERROR,
            TermType.UUID,
            TermType.EQ,
            TermType.NE,
            TermType.LT,
            TermType.LE,
            TermType.GT,
            TermType.GE,
            TermType.NOT,
            TermType.ADD,
            TermType.SUB,
            TermType.MUL,
            TermType.DIV,
            TermType.MOD,
            TermType.BIT_AND,
            TermType.BIT_OR,
            TermType.BIT_XOR,
            TermType.BIT_NOT,
            TermType.OBJECT,
            TermType.RANGE,
            TermType.BRANCH,
            TermType.OR,
            TermType.AND,
            TermType.JSON,
            TermType.ISO8601,
            TermType.EPOCH_TIME,
            TermType.TIME,
            TermType.LITERAL,
            TermType.GEOJSON,
            TermType.POINT,
            TermType.ARGS,
            TermType.ASC,
            TermType.DESC);

    private FunctionPrinter() {}

    static String print(Func function) {
        return print(function.term(), false);
    }

    /** {@code asArgument} is true where a constant needs no {@code r.expr} around it. */
    private static String print(Term term, boolean asArgument) {
        List<Term> args = term.args();
        return switch (term.type()) {
            case DATUM -> wrap(constant(term.datum()), asArgument);
            case MAKE_ARRAY -> wrap("[" + list(args) + "]", asArgument);
            case MAKE_OBJ -> asArgument ? fields(term, "{", ": ", "}") : fields(term, "r.object(", ", ", ")");
            case VAR -> variable(term.datum());
            case IMPLICIT_VAR -> "r.row";
            case FUNC ->
                Datums.array(term.datum()).stream()
                                .map(FunctionPrinter::variable)
                                .collect(Collectors.joining(", ", "function(", ")"))
                        + " { return " + print(args.get(0), false) + "; }";
            case BRACKET -> print(args.get(0), false) + "(" + print(args.get(1), true) + ")";
            case FUNCALL ->
                args.size() == 2
                        ? print(args.get(1), false) + ".do(" + print(args.get(0), true) + ")"
                        : "r.do(" + list(args.subList(1, args.size())) + ", " + print(args.get(0), true) + ")";
            default -> call(term);
        };
    }

    private static String call(Term term) {
        List<Term> args = term.args();
        String name = camelCase(term.type().name());
        boolean prefix = PREFIX.contains(term.type());
        if (args.isEmpty() && !prefix) {
            return "r." + name;
        }
        String arguments = list(prefix ? args : args.subList(1, args.size()));
        if (!term.options().isEmpty()) {
            arguments += (arguments.isEmpty() ? "" : ", ") + fields(term, "{", ": ", "}");
        }
        return (prefix ? "r" : print(args.get(0), false)) + "." + name + "(" + arguments + ")";
    }

    private static String wrap(String constant, boolean asArgument) {
        return asArgument ? constant : "r.expr(" + constant + ")";
    }

    private static String list(List<Term> terms) {
        return terms.stream().map(term -> print(term, true)).collect(Collectors.joining(", "));
    }

    private static String fields(Term term, String open, String separator, String close) {
        return term.options().entrySet().stream()
                .map(field -> "\"" + (term.type() == TermType.MAKE_OBJ ? field.getKey() : camelCase(field.getKey()))
                        + "\"" + separator + print(field.getValue(), true))
                .collect(Collectors.joining(", ", open, close));
    }

    /** The real server escapes nothing in a string, and prints a fraction to six places. */
    private static String constant(Object datum) {
        if (datum instanceof Double number && number != Math.rint(number)) {
            return String.format(Locale.ROOT, "%f", number);
        }
        return datum instanceof String text ? "\"" + text + "\"" : DatumText.compact(datum);
    }

    private static String variable(Object id) {
        long number = Datums.integer(id);
        return number < 0 ? "_var" + -number : "var" + number;
    }

    private static String camelCase(String name) {
        return Pattern.compile("_(.)")
                .matcher(name.toLowerCase(Locale.ROOT))
                .replaceAll(letter -> letter.group(1).toUpperCase(Locale.ROOT));
    }
}
