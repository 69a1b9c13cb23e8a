package org.rethinksql.internal.log;

import com.rethinkdb.gen.proto.TermType;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.rethinksql.internal.emit.SourceText;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.translator.Language;

/** Writes a query for the log, as JavaScript on one line. */
public final class ReqlText {
    private static final Term HIDDEN = new Term.Var(-1, "?");

    /** The terms whose text arguments name a database, a table, an index or a field. */
    private static final Set<TermType> TAKE_NAMES = EnumSet.of(
            TermType.DB,
            TermType.DB_CREATE,
            TermType.DB_DROP,
            TermType.TABLE,
            TermType.TABLE_CREATE,
            TermType.TABLE_DROP,
            TermType.INDEX_CREATE,
            TermType.INDEX_DROP,
            TermType.INDEX_WAIT,
            TermType.BRACKET,
            TermType.GET_FIELD,
            TermType.HAS_FIELDS,
            TermType.PLUCK,
            TermType.WITHOUT,
            TermType.ASC,
            TermType.DESC);

    private ReqlText() {}

    /**
     * The query with {@code ?} for each value. The planner makes parameters into constants and computes with them, so
     * any constant may come from one.
     */
    public static String withoutValues(Term query) {
        return render(() -> hideValues(query));
    }

    /** The whole query, unless it may hold a password. */
    public static String withValues(Term query) {
        String text = render(() -> query);
        return Passwords.isNamedIn(text) ? withoutValues(query) : text;
    }

    private static String render(Supplier<Term> query) {
        try {
            return SourceText.render(query.get(), Language.JS)
                    .replaceAll("\n *(?=[.)\\]}])|(?<=[(\\[{])\n *", "")
                    .replaceAll("\n *", " ");
        } catch (StackOverflowError e) {
            return "(nested too deeply to show)";
        }
    }

    private static Term hideValues(Term term) {
        if (term instanceof Term.Op op) {
            boolean takesNames = TAKE_NAMES.contains(op.type());
            return new Term.Op(
                    op.type(),
                    Lists.map(op.args(), arg -> takesNames && isText(arg) ? arg : hideValues(arg)),
                    mapValues(op.options(), option -> isText(option) ? option : hideValues(option)));
        } else if (term instanceof Term.Obj object) {
            return new Term.Obj(mapValues(object.fields(), ReqlText::hideValues));
        } else if (term instanceof Term.Func function) {
            return new Term.Func(function.parameters(), hideValues(function.body()));
        }
        return term instanceof Term.Datum datum && datum.value() != null ? HIDDEN : term;
    }

    private static boolean isText(Term term) {
        return term instanceof Term.Datum datum && datum.value() instanceof String;
    }

    private static Map<String, Term> mapValues(Map<String, Term> terms, UnaryOperator<Term> change) {
        Map<String, Term> changed = new LinkedHashMap<>(terms);
        changed.replaceAll((name, term) -> change.apply(term));
        return changed;
    }
}
