package org.rethinksql.internal.emit;

import com.rethinkdb.gen.proto.TermType;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.rethinksql.internal.value.Bytes;
import org.rethinksql.internal.value.PseudoTypes;
import org.rethinksql.internal.value.Times;
import org.rethinksql.translator.Language;

/** Renders a term as code for one of RethinkDB's official drivers. */
public final class SourceText {
    /** Terms that are written {@code r.name(...)}, since their first argument is no receiver. */
    private static final Set<TermType> TOP_LEVEL = EnumSet.of(
            TermType.DB,
            TermType.DB_CREATE,
            TermType.DB_DROP,
            TermType.BRANCH,
            TermType.ERROR,
            TermType.ASC,
            TermType.DESC,
            TermType.ARGS,
            TermType.LITERAL,
            TermType.OBJECT,
            TermType.RANGE,
            TermType.RANDOM,
            TermType.UUID,
            TermType.JSON,
            TermType.ISO8601,
            TermType.EPOCH_TIME,
            TermType.TIME,
            TermType.BINARY,
            TermType.GEOJSON,
            TermType.POINT,
            TermType.LINE,
            TermType.POLYGON,
            TermType.CIRCLE,
            TermType.HTTP,
            TermType.JAVASCRIPT);

    /** Terms that read better as {@code r.name(...)} once they have more than two operands. */
    private static final Set<TermType> SYMMETRIC = EnumSet.of(
            TermType.AND, TermType.OR, TermType.EQ, TermType.NE, TermType.LT, TermType.LE, TermType.GT, TermType.GE);

    private static final Set<TermType> OPTIONAL_DATABASE =
            EnumSet.of(TermType.TABLE, TermType.TABLE_CREATE, TermType.TABLE_DROP);

    /** Terms whose methods in the Java driver stop at four arguments. */
    private static final Set<TermType> FOUR_IN_JAVA =
            EnumSet.of(TermType.ORDER_BY, TermType.GROUP, TermType.MERGE, TermType.CONTAINS);

    /** RethinkDB 2.4.4 garbles these two integers when it hands a function to a table. */
    private static final Set<Double> MISREAD_NUMBERS = Set.of(-0x1p31, -0x1p63);

    private static final DateTimeFormatter TIME =
            DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss.SSSxxx", Locale.ROOT);

    private final Language language;
    private final LanguageSyntax syntax;
    private final Map<Integer, String> variables = new HashMap<>();

    private SourceText(Language language) {
        this.language = language;
        this.syntax = new LanguageSyntax(language);
    }

    /** One expression, on several lines if it is long, in which {@code r} is the driver's entry point. */
    public static String render(Term term, Language language) {
        boolean wide = language == Language.JAVA || language == Language.PYTHON;
        String text = new SourceText(language).receiver(term).print(wide ? "    " : "  ");
        // Python goes on to the next line only between brackets.
        return language == Language.PYTHON && text.contains("\n") ? "(" + text + ")" : text;
    }

    /** The term in a form that has ReQL's methods, which the language's own literals lack. */
    private Layout receiver(Term term) {
        Term plain = expand(term);
        return isLiteral(plain) ? Layout.row("r.expr(", argument(plain), ")") : argument(plain);
    }

    private static boolean isLiteral(Term term) {
        return !(term instanceof Term.Var) && !(term instanceof Term.Op op && op.type() != TermType.MAKE_ARRAY);
    }

    private Layout argument(Term given) {
        Term term = expand(given);
        if (term instanceof Term.Op op) {
            return operation(op);
        } else if (term instanceof Term.Obj object) {
            return object(object.fields());
        } else if (term instanceof Term.Func function) {
            return function(function, false);
        } else if (term instanceof Term.Var variable) {
            return new Layout.Word(variables.getOrDefault(variable.id(), variable.hint()));
        }
        Object value = ((Term.Datum) term).value();
        if (value instanceof Number number) {
            return new Layout.Word(syntax.number(number.doubleValue()));
        } else if (value instanceof Boolean truth) {
            return new Layout.Word(syntax.booleanLiteral(truth));
        }
        return new Layout.Word(value == null ? syntax.nullLiteral() : syntax.string((String) value));
    }

    /** Replaces a value that has no literal in source code with a term that builds it. */
    private Term expand(Term term) {
        Object value = term instanceof Term.Datum datum ? datum.value() : null;
        if (value instanceof List<?> items) {
            return Reql.array(items.stream().map(Reql::expr).toList());
        } else if (value instanceof Map<?, ?> object) {
            Map<String, Term> fields = new LinkedHashMap<>();
            object.forEach((name, field) -> fields.put((String) name, Reql.expr(field)));
            return expand(Reql.object(fields));
        } else if (value instanceof Number number && MISREAD_NUMBERS.contains(number.doubleValue())) {
            return Reql.op(TermType.MUL, number.doubleValue() / 2, 2);
        } else if (value instanceof Bytes bytes) {
            return expand(Reql.expr(PseudoTypes.of(bytes)));
        } else if (value instanceof OffsetDateTime time) {
            return time(time.withOffsetSameInstant(
                    ZoneOffset.ofTotalSeconds(time.getOffset().getTotalSeconds() / 60 * 60)));
        } else if (term instanceof Term.Obj object
                && object.fields().keySet().stream().anyMatch(this::isLostInALiteral)) {
            return Reql.op(
                    TermType.OBJECT,
                    object.fields().entrySet().stream()
                            .flatMap(field -> Stream.of(Reql.expr(field.getKey()), field.getValue()))
                            .toList());
        }
        return term;
    }

    /** The server cuts a literal's field name at a NUL, and JavaScript takes {@code __proto__} for the prototype. */
    private boolean isLostInALiteral(String field) {
        return field.indexOf('\0') >= 0 || (language == Language.JS && field.equals("__proto__"));
    }

    private static Term time(OffsetDateTime time) {
        if (time.getYear() >= 1400 && time.getYear() <= 9999) {
            return Reql.op(TermType.ISO8601, TIME.format(time).replace(".000", ""));
        }
        double seconds = Times.isInfinite(time)
                ? (double) (Times.infinity(time) * PseudoTypes.INFINITE_SECONDS)
                : (double) time.toInstant().toEpochMilli() / 1000;
        return Reql.op(TermType.EPOCH_TIME, seconds)
                .call(TermType.IN_TIMEZONE, time.getOffset().getId());
    }

    private Layout operation(Term.Op op) {
        TermType type = op.type();
        List<Term> args = new ArrayList<>(op.args());
        if (type == TermType.MAKE_ARRAY) {
            return language == Language.JAVA
                    ? Layout.items("r.array(", arguments(args), ")")
                    : Layout.items("[", arguments(args), "]");
        } else if (type == TermType.BRACKET && language != Language.JAVA) {
            String brackets = language == Language.JS ? "()" : "[]";
            return receiver(args.get(0))
                    .followedBy(Layout.row(brackets.substring(0, 1), argument(args.get(1)), brackets.substring(1)));
        } else if (isConstant(type) && language != Language.JAVA) {
            return new Layout.Word("r." + syntax.method(type));
        } else if (language == Language.JAVA && FOUR_IN_JAVA.contains(type) && args.size() > 5) {
            return withJavaOptions(javaConstructor(op), op);
        } else if (type == TermType.FUNCALL) {
            args.add(args.remove(0)); // The function is first on the wire, and last in code.
        }
        Layout call = hasReceiver(type, args)
                ? receiver(args.get(0)).then(call(".", op, args.subList(1, args.size())))
                : call("r.", op, args);
        return language == Language.JAVA ? withJavaOptions(call, op) : call;
    }

    private static boolean isConstant(TermType type) {
        return type == TermType.MINVAL
                || type == TermType.MAXVAL
                || EnumSet.range(TermType.MONDAY, TermType.DECEMBER).contains(type);
    }

    private static boolean hasReceiver(TermType type, List<Term> args) {
        if (type == TermType.FUNCALL || SYMMETRIC.contains(type) || OPTIONAL_DATABASE.contains(type)) {
            return args.size() == 2;
        }
        return !args.isEmpty() && !TOP_LEVEL.contains(type);
    }

    private Layout call(String prefix, Term.Op op, List<Term> args) {
        Term last = args.isEmpty() ? Reql.NULL : expand(args.get(args.size() - 1));
        Term.Func block = language == Language.RUBY && last instanceof Term.Func function ? function : null;
        List<Layout> items = arguments(block == null ? args : args.subList(0, args.size() - 1));
        if (op.type() == TermType.GET_ALL && last instanceof Term.Obj) {
            items.set(items.size() - 1, receiver(last)); // A bare object here would be taken for the options.
        }
        List<Layout> options = new ArrayList<>();
        op.options().forEach((name, value) -> options.add(Layout.row(syntax.optionKey(name), argument(value))));
        if (language != Language.JAVA && !options.isEmpty()) {
            items.addAll(language == Language.JS ? List.of(Layout.items("{", options, "}")) : options);
        }
        String name = prefix + syntax.method(op.type());
        Layout call =
                language == Language.RUBY && items.isEmpty() ? Layout.row(name) : Layout.items(name + "(", items, ")");
        return block == null ? call : Layout.row(call, " ", function(block, true));
    }

    private Layout withJavaOptions(Layout call, Term.Op op) {
        Layout result = call;
        for (Map.Entry<String, Term> option : op.options().entrySet()) {
            result = result.then(pair(".optArg(", option));
        }
        return result;
    }

    private Layout javaConstructor(Term.Op op) {
        String type = LanguageSyntax.camelCase("_" + op.type().name().toLowerCase(Locale.ROOT));
        List<Layout> items = op.args().stream()
                .map(arg -> Layout.row(
                        arg instanceof Term.Func ? "(com.rethinkdb.gen.ast.ReqlFunction1) " : "", argument(arg)))
                .toList();
        return Layout.items("new com.rethinkdb.gen.ast." + type + "(com.rethinkdb.model.Arguments.make(", items, "))");
    }

    private List<Layout> arguments(List<Term> terms) {
        return terms.stream().map(this::argument).collect(Collectors.toCollection(ArrayList::new));
    }

    private Layout object(Map<String, Term> fields) {
        if (language != Language.JAVA) {
            return Layout.items(
                    "{",
                    fields.entrySet().stream()
                            .map(field -> Layout.row(syntax.fieldKey(field.getKey()), argument(field.getValue())))
                            .toList(),
                    "}");
        }
        Layout map = null;
        for (Map.Entry<String, Term> field : fields.entrySet()) {
            map = map == null ? pair("r.hashMap(", field) : map.then(pair(".with(", field));
        }
        return map == null ? Layout.row("r.hashMap()") : map;
    }

    private Layout pair(String open, Map.Entry<String, Term> entry) {
        return Layout.row(open + syntax.string(entry.getKey()) + ", ", argument(entry.getValue()), ")");
    }

    private Layout function(Term.Func function, boolean asBlock) {
        Map<Integer, String> outer = Map.copyOf(variables);
        List<String> names = new ArrayList<>();
        for (Term.Var parameter : function.parameters()) {
            String name = syntax.variable(parameter.hint(), variables.values());
            variables.put(parameter.id(), name);
            names.add(name);
        }
        Layout body = argument(function.body());
        variables.clear();
        variables.putAll(outer);
        String list = String.join(", ", names);
        String arrowList = names.size() == 1 ? list : "(" + list + ")";
        return switch (language) {
            case JS ->
                Layout.row(
                        arrowList + " => ",
                        expand(function.body()) instanceof Term.Obj ? Layout.row("(", body, ")") : body);
            case JAVA -> Layout.row(arrowList + " -> ", body);
            case PYTHON -> Layout.row("lambda " + list + ": ", body);
            case RUBY -> Layout.row((asBlock ? "" : "lambda ") + "{ |" + list + "| ", body, " }");
        };
    }
}
