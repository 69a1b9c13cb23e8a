package org.rethinksql.internal.emit;

import com.rethinkdb.gen.proto.TermType;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import org.rethinksql.internal.value.Numbers;
import org.rethinksql.translator.Language;

/** How each language and its official driver write names and constants. */
final class LanguageSyntax {
    /** Words that cannot name a variable in at least one of the languages. */
    private static final Set<String> RESERVED =
            Set.of(("r abstract alias and arguments as assert async await begin boolean break "
                            + "byte case catch char class const continue debugger def default del delete do double elif else elsif end ensure "
                            + "enum eval except export extends false final finally float for from function global goto if implements import "
                            + "in instanceof int interface is lambda let long module native new next nil nonlocal not null or package pass "
                            + "private protected public raise redo rescue retry return self short static strictfp super switch synchronized "
                            + "then this throw throws transient true try typeof undef unless until var void volatile when while with yield")
                    .split(" ", -1));

    private static final Pattern JS_KEY = Pattern.compile("[A-Za-z_$][\\w$]*");

    private final Language language;

    LanguageSyntax(Language language) {
        this.language = language;
    }

    String method(TermType type) {
        String name = switch (type) {
            case JAVASCRIPT -> "js";
            case FUNCALL -> "do";
            default -> type.name().toLowerCase(Locale.ROOT);
        };
        return switch (language) {
            case JS -> camelCase(name).replaceFirst("[Ii]so8601", "ISO8601");
            case JAVA -> camelCase(name) + (List.of("do", "default", "wait").contains(name) ? "_" : "");
            case PYTHON -> name + (List.of("and", "or", "not").contains(name) ? "_" : "");
            case RUBY -> name;
        };
    }

    /** What comes before an option's value, where options are not calls of their own as in Java. */
    String optionKey(String name) {
        return language == Language.PYTHON ? name + "=" : (language == Language.JS ? camelCase(name) : name) + ": ";
    }

    /** What comes before a field's value in an object literal. */
    String fieldKey(String name) {
        return (language == Language.JS && JS_KEY.matcher(name).matches() ? name : string(name))
                + (language == Language.RUBY ? " => " : ": ");
    }

    /** Makes a variable name from the hint that is neither a keyword nor in use. */
    String variable(String hint, Collection<String> inUse) {
        String plain = hint.replaceAll("[^A-Za-z0-9_]", "").replaceFirst("^[0-9_]+", "");
        String stem = plain.isEmpty() ? "x" : Character.toLowerCase(plain.charAt(0)) + plain.substring(1);
        String name = stem;
        for (int n = 2; RESERVED.contains(name) || inUse.contains(name); n++) {
            name = stem + n;
        }
        return name;
    }

    String nullLiteral() {
        return switch (language) {
            case JS -> "null";
            case JAVA -> "(Object) null"; // A bare null would fit several overloads.
            case PYTHON -> "None";
            case RUBY -> "nil";
        };
    }

    String booleanLiteral(boolean value) {
        return language == Language.PYTHON ? (value ? "True" : "False") : String.valueOf(value);
    }

    String number(double value) {
        if (!Numbers.isLong(value)) {
            return Numbers.text(value);
        }
        long whole = (long) value;
        return whole + (language == Language.JAVA && whole != (int) whole ? "L" : "");
    }

    String string(String text) {
        // Between single quotes Ruby knows no \n, and between double quotes it runs #{code}.
        boolean doubled = language == Language.JAVA
                || (language == Language.RUBY && text.codePoints().anyMatch(LanguageSyntax::isInvisible));
        char quote = doubled ? '"' : '\'';
        StringBuilder literal = new StringBuilder().append(quote);
        text.codePoints().forEach(c -> {
            int named = "\n\r\t".indexOf(c);
            if (named >= 0) {
                literal.append('\\').append("nrt".charAt(named));
            } else if (isInvisible(c)) {
                literal.append(String.format(Locale.ROOT, "\\u%04x", c));
            } else {
                boolean special = c == quote || c == '\\' || (c == '#' && doubled && language == Language.RUBY);
                literal.append(special ? "\\" : "").appendCodePoint(c);
            }
        });
        return literal.append(quote).toString();
    }

    private static boolean isInvisible(int c) {
        return Character.isBmpCodePoint(c)
                && switch (Character.getType(c)) {
                    case Character.CONTROL,
                            Character.FORMAT,
                            Character.LINE_SEPARATOR,
                            Character.PARAGRAPH_SEPARATOR,
                            Character.SURROGATE,
                            Character.UNASSIGNED -> true;
                    default -> false;
                };
    }

    static String camelCase(String name) {
        return Pattern.compile("_(.)")
                .matcher(name)
                .replaceAll(letter -> letter.group(1).toUpperCase(Locale.ROOT));
    }
}
