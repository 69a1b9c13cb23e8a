package org.rethinksql.internal.function;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Splits a regular expression into tokens in the syntax of RE2. The exceptions are those of {@link #LOOK_AROUND} and
 * {@link #WORD_EDGES}, which RE2 lacks.
 */
final class RegexLexer {
    static final Set<String> LOOK_AROUND = Set.of("(?=", "(?!", "(?<=", "(?<!");
    static final Set<String> WORD_EDGES = Set.of("\\m", "\\M");

    private static final String WORD = "\\pL\\p{Nd}_";
    private static final String NOT_WORD = "\\pM\\p{Nl}\\p{No}\\p{Pd}\\p{Ps}\\p{Pe}\\p{Pi}\\p{Pf}\\p{Po}\\pS\\pZ\\pC"
            + "\\x{203F}\\x{2040}\\x{2054}\\x{FE33}\\x{FE34}\\x{FE4D}-\\x{FE4F}\\x{FF3F}";
    private static final String SPACE =
            "\\t-\\r \\x{1680}\\x{2000}-\\x{2006}\\x{2008}-\\x{200A}\\x{2028}\\x{2029}\\x{205F}\\x{3000}";
    private static final String NOT_SPACE =
            "\\pL\\pM\\pN\\pP\\pS\\p{Cf}\\p{Co}\\x00-\\x08\\x0E-\\x1F\\x7F-\\xA0\\x{2007}\\x{202F}";

    /** Unicode replacements, for use inside brackets, of the classes that RE2 limits to ASCII. */
    private static final Map<String, String> IN_BRACKETS = Map.of(
            "\\w",
            WORD,
            "\\W",
            NOT_WORD,
            "[:word:]",
            WORD,
            "[:alpha:]",
            "\\pL",
            "[:alnum:]",
            "\\pL\\p{Nd}",
            "[:upper:]",
            "\\p{Lu}",
            "[:lower:]",
            "\\p{Ll}");

    private static final String PUNCTUATION = "\\pP\\pS\\pM\\p{No}\\p{Cf}\\p{Co}\\xA0\\x{2007}\\x{202F}";
    private static final Map<String, String> POSTGRESQL_CLASSES = Map.of(
            "[:space:]",
            SPACE,
            "[:punct:]",
            PUNCTUATION,
            "[:graph:]",
            PUNCTUATION + "\\pL\\pN",
            "[:print:]",
            PUNCTUATION + "\\pL\\pN\\p{Zs}",
            "[:cntrl:]",
            "\\p{Cc}");

    private static final Map<String, String> OUTSIDE_BRACKETS = Map.of(
            "\\w",
            "[" + WORD + "]",
            "\\W",
            "[^" + WORD + "]",
            "\\y",
            "\\b",
            "\\Y",
            "\\B",
            "\\Z",
            "\\z",
            "[[:<:]]",
            "\\m",
            "[[:>:]]",
            "\\M");

    /** The escapes that are a character's code in PostgreSQL, and unknown to RE2. */
    private static final String CODES = "u\\p{XDigit}{4}|U\\p{XDigit}{8}|c.|";

    private static final Pattern RE2_ESCAPE =
            Pattern.compile("\\\\(?:" + CODES + "[pPx]\\{[^}]*}|[pP].|x..|[0-7]{1,3}|.)", Pattern.DOTALL);
    private static final Pattern POSTGRESQL_ESCAPE =
            Pattern.compile("\\\\(?:" + CODES + "x\\p{XDigit}+|[0-3][0-7]{2}|[0-7]{2}|.)", Pattern.DOTALL);

    private static final Pattern OPERATOR =
            Pattern.compile("\\[\\[:[<>]:]]|\\(\\?(?:#[^)]*\\)?|<?[=!]|:)?|\\{\\d{1,4}(?:,\\d{0,4})?}");
    private static final Pattern RE2_IGNORE_CASE = Pattern.compile("\\(\\?[msU]*i");
    private static final Pattern CLASS = Pattern.compile("\\[([:.=]).*?\\1]");

    private static final String MEMBER = "(\\\\x\\{\\p{XDigit}+}|\\\\x..|\\\\[0-7]{1,3}|\\\\?.)";
    private static final Pattern RANGE = Pattern.compile(MEMBER + "(?:-(?!]$)" + MEMBER + ")?", Pattern.DOTALL);
    private static final Set<String> ANCHORS = Set.of("^", "$", "\\A", "\\z", "\\b", "\\B");

    /** PostgreSQL's limit on a bound. */
    private static final int MAX_COUNT = 255;

    /** PostgreSQL runs out of room for a few thousand optional parts in a row. */
    private static final int MAX_OPTIONAL = 2000;

    private final String pattern;
    private final RegexOptions options;
    private final boolean postgresql;
    private final boolean ignoresCase;
    private final List<String> tokens = new ArrayList<>();

    /** The tokens that began the groups which are still open. */
    private final Deque<String> open = new ArrayDeque<>();

    private boolean afterConstraint;
    private int groups;
    private int at;

    /** With {@code postgresql}, only PostgreSQL's syntax is accepted. Without, RE2's meaning wins where they differ. */
    RegexLexer(String pattern, RegexOptions options, boolean postgresql) {
        this.pattern = pattern;
        this.options = options;
        this.postgresql = postgresql;
        this.ignoresCase =
                options.ignoresCase() || RE2_IGNORE_CASE.matcher(pattern).find();
    }

    List<String> tokens() {
        while (at < pattern.length()) {
            String operator = options.literal() ? null : accept(OPERATOR);
            if (options.literal()) {
                add(Regexes.quote(character()));
            } else if (operator != null) {
                operator(operator);
            } else if (pattern.charAt(at) == '[') {
                add(brackets());
            } else if (!postgresql && pattern.startsWith("\\Q", at)) {
                quotation();
            } else if (pattern.charAt(at) == '\\') {
                add(escape(false));
            } else {
                single(character());
            }
        }
        require(
                !postgresql
                        || tokens.stream().filter(List.of("*", "?")::contains).count() <= MAX_OPTIONAL,
                "it has more than " + MAX_OPTIONAL + " optional parts");
        return tokens;
    }

    private void operator(String token) {
        if (token.startsWith("(?#")) {
            return;
        } else if (token.startsWith("(")) {
            require(!postgresql || !token.equals("(?"), "options must come first, and groups have no names");
            open.push(token);
        } else if (postgresql && token.startsWith("{")) {
            require(
                    Stream.of(token.split("[{,}]"))
                            .allMatch(count -> count.isEmpty() || Integer.parseInt(count) <= MAX_COUNT),
                    "a bound is above " + MAX_COUNT);
        }
        add(OUTSIDE_BRACKETS.getOrDefault(token, token));
    }

    /** RE2's plain text between \Q and \E. */
    private void quotation() {
        int close = pattern.indexOf("\\E", at + 2);
        int end = close < 0 ? pattern.length() : close + 2;
        add("\\Q");
        add(pattern.substring(at + 2, end));
        at = end;
    }

    private void single(String token) {
        if (options.expanded() && token.equals("#")) {
            int end = pattern.indexOf('\n', at);
            at = end < 0 ? pattern.length() : end;
        } else if (token.equals("(")) {
            // No group captures within a look-around constraint.
            boolean constraint = open.stream().anyMatch(LOOK_AROUND::contains);
            groups += constraint ? 0 : 1;
            open.push(token);
            add(constraint ? "(?:" : token);
        } else if (token.equals("{")) {
            require(!postgresql || at == pattern.length() || !Character.isDigit(pattern.charAt(at)), "invalid bound");
            add("\\{");
        } else if (token.equals(")")) {
            add(token);
            afterConstraint = !open.isEmpty() && LOOK_AROUND.contains(open.pop());
        } else if (!options.expanded() || !token.isBlank()) {
            add(token);
        }
    }

    private void add(String token) {
        if (postgresql && Regexes.isQuantifier(token) && !tokens.isEmpty()) {
            require(!afterConstraint, "a constraint cannot be repeated");
        } else if (ignoresCase) {
            requireFoldable(token);
        }
        afterConstraint = ANCHORS.contains(token) || WORD_EDGES.contains(token);
        tokens.add(token);
    }

    /** RE2/J never ends if it is asked to ignore the case of nine old Cyrillic letters, alone or within a range. */
    private void requireFoldable(String token) {
        for (Matcher range = RANGE.matcher(token); range.find(); ) {
            int low = code(range.group(1));
            int high = range.group(2) == null ? low : code(range.group(2));
            // It skips a range that has every letter.
            boolean safe = high < 0x1C80 || low > 0x1C88 || (low <= 'A' && high >= 0x1044F);
            require(safe, "the case of the characters U+1C80 to U+1C88 cannot be ignored");
        }
    }

    /** The code of a character or a hexadecimal escape. Other escapes give some code below 128. */
    private static int code(String member) {
        return member.matches("\\\\x\\{0*\\p{XDigit}{1,6}}")
                ? Integer.parseInt(member.substring("\\x{".length(), member.length() - 1), 16)
                : (member.matches("\\\\(x[0-3].|0.*)") ? 0 : member.codePointBefore(member.length()));
    }

    private String escape(boolean inBrackets) {
        String escape = accept(postgresql ? POSTGRESQL_ESCAPE : RE2_ESCAPE);
        if (escape == null) {
            throw Regexes.invalid(pattern, "trailing backslash", null);
        }
        int letter = escape.codePointAt(1);
        String digits = escape.substring(2);
        if (letter >= '1' && letter <= '9' && !inBrackets) {
            int number = Integer.parseInt(escape.substring(1));
            if (number <= groups && (postgresql || number < 10)) {
                throw Regexes.invalid(pattern, "a back-reference needs backtracking, and is not supported", null);
            }
        }
        if (letter == 'e') {
            return "\\x1B";
        } else if (letter == 'c' && !digits.isEmpty()) {
            return "\\x{" + Integer.toHexString(digits.charAt(0) & 0x1F) + "}";
        } else if (!digits.isEmpty() && (letter == 'u' || letter == 'U' || (letter == 'x' && postgresql))) {
            return "\\x{" + digits + "}";
        } else if (letter > 0x7F) {
            return Character.toString(letter);
        }
        String own = postgresql ? postgresqlEscape(letter, inBrackets) : null;
        return own != null ? own : (inBrackets ? IN_BRACKETS : OUTSIDE_BRACKETS).getOrDefault(escape, escape);
    }

    /** The translation of an escape that RE2 reads differently, or null. */
    private @Nullable String postgresqlEscape(int letter, boolean inBrackets) {
        require("pPQECzx".indexOf(letter) < 0, "invalid escape sequence");
        return switch (letter) {
            case 'b' -> "\\x08";
            case 'B' -> "\\\\";
            case 's' -> inBrackets ? SPACE : "[" + SPACE + "]";
            case 'S' -> inBrackets ? NOT_SPACE : "[^" + SPACE + "]";
            default -> null;
        };
    }

    private String brackets() {
        boolean negated = pattern.startsWith("[^", at);
        at += negated ? 2 : 1;
        StringBuilder result = new StringBuilder(negated ? "[^" + (options.stopsAtNewline() ? "\\n" : "") : "[");
        for (int first = at; at == first || !pattern.startsWith("]", at); ) {
            require(at < pattern.length(), "missing closing ]");
            String named = accept(CLASS);
            if (named != null) {
                result.append(named(named));
            } else if (pattern.charAt(at) == '\\') {
                result.append(escape(true));
            } else {
                boolean plainOnlyIfFirst = at == first && "]-".indexOf(pattern.charAt(at)) >= 0;
                result.append(plainOnlyIfFirst ? "\\" : "").append(character());
            }
        }
        at++;
        return result.append(']').toString();
    }

    /** A class such as {@code [:alpha:]}, a collating element or an equivalence class. */
    private String named(String member) {
        if (member.charAt(1) == ':') {
            String usual = IN_BRACKETS.getOrDefault(member, member);
            return postgresql ? POSTGRESQL_CLASSES.getOrDefault(member, usual) : usual;
        }
        String name = member.substring(2, member.length() - 2);
        require(Text.length(name) == 1, "a collating element must be one character");
        return "\\x{" + Integer.toHexString(name.codePointAt(0)) + "}";
    }

    private String character() {
        String character = Character.toString(pattern.codePointAt(at));
        at += character.length();
        return character;
    }

    private @Nullable String accept(Pattern token) {
        Matcher matcher = token.matcher(pattern).region(at, pattern.length());
        if (!matcher.lookingAt()) {
            return null;
        }
        at = matcher.end();
        return matcher.group();
    }

    private void require(boolean valid, String fault) {
        if (!valid) {
            throw Regexes.invalid(pattern, fault, null);
        }
    }
}
