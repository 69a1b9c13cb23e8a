package org.rethinksql.internal.migration.plan;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.lex.Lexer;
import org.rethinksql.internal.lex.Token;
import org.rethinksql.internal.migration.convert.ExactCast;
import org.rethinksql.internal.migration.convert.Refused;
import org.rethinksql.internal.migration.dialect.Dialect;
import org.rethinksql.internal.migration.model.Mapping;
import org.rethinksql.internal.migration.model.Table;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.SqlType;

/**
 * Rewrites defaults and checks for another store. Only what means the same everywhere is carried over, token by token,
 * so that no text of the source reaches the target's DDL as SQL.
 */
record Expressions(Dialect from, Dialect to) {
    private static final Set<String> WORDS = Set.of(
            "AND", "OR", "NOT", "NULL", "IS", "IN", "BETWEEN", "TRUE", "FALSE", "LIKE", "CASE", "WHEN", "THEN", "ELSE",
            "END");
    private static final Set<String> FUNCTIONS = Set.of("ABS", "LOWER", "UPPER", "COALESCE", "TRIM");
    private static final Set<String> SYMBOLS =
            Set.of("=", "<>", "!=", "<", "<=", ">", ">=", "+", "-", "*", "(", ")", ",");
    private static final Pattern NOW =
            Pattern.compile("(?i)\\(*(now|current_timestamp|localtimestamp|current_date|curdate)(\\(\\d?\\))?\\)*");
    private static final Set<String> CAST_WORDS = Set.of(
            "TEXT",
            "CHARACTER",
            "VARYING",
            "BPCHAR",
            "NUMERIC",
            "DOUBLE",
            "PRECISION",
            "INTEGER",
            "BIGINT",
            "SMALLINT",
            "DATE",
            "TIMESTAMP",
            "TIME",
            "WITH",
            "WITHOUT",
            "ZONE",
            "JSON",
            "JSONB",
            "UUID",
            "INTERVAL",
            "BOOLEAN",
            "REAL");

    /** A column's default in the target's SQL, or null if it has no certain form there. */
    @Nullable
    String defaultValue(String sql, SqlType type) {
        if (NOW.matcher(sql.strip()).matches()) {
            // Today's date in a timestamp is midnight, not the present moment.
            boolean today = sql.toLowerCase(Locale.ROOT).contains("date");
            return (today ? type.kind() == Kind.DATE : type.kind().hasDate()) ? to.now(type) : null;
        }
        List<Token> parts = withoutCasts(tokens(sql)).stream()
                .filter(token -> !token.is("(") && !token.is(")"))
                .toList();
        String sign = parts.size() == 2 && parts.get(0).is("-") ? "-" : "";
        if (parts.size() != 1 + sign.length()) {
            return null;
        }
        Token last = parts.get(parts.size() - 1);
        try {
            Object value = switch (last.type()) {
                case STRING -> last.text();
                case NUMBER -> new BigDecimal(sign + last.text());
                default -> last.is("TRUE") ? Boolean.TRUE : last.is("FALSE") ? Boolean.FALSE : null;
            };
            return value == null ? null : to.constant(ExactCast.cast(value, Kind.VARCHAR, type), type);
        } catch (Refused e) {
            return null;
        }
    }

    /** A check in the target's SQL, or null if it has no certain form there. */
    @Nullable
    String check(String sql, Mapping.Pair pair) {
        List<Token> written = tokens(sql);
        if (convertsAColumn(written, pair.source())) {
            return null;
        }
        List<Token> tokens = withoutCasts(written);
        List<String> out = new ArrayList<>();
        int surplusClosers = 0;
        int arrayOpeners = 0;
        for (int i = 0; i < tokens.size(); i++) {
            Token token = tokens.get(i);
            Token next = tokens.get(Math.min(i + 1, tokens.size() - 1));
            // PostgreSQL stores x IN (1, 2) as x = ANY (ARRAY[1, 2]).
            if ((token.is("=") && next.is("ANY")) || (token.is("<>") && next.is("ALL"))) {
                out.add(token.is("=") ? "IN (" : "NOT IN (");
                arrayOpeners = 0;
                for (i += 2; i < tokens.size() && tokens.get(i).is("("); i++) {
                    arrayOpeners++;
                }
                if (i + 1 >= tokens.size()
                        || !tokens.get(i).is("ARRAY")
                        || !tokens.get(++i).is("[")) {
                    return null;
                }
            } else if (token.is("]") && arrayOpeners > 0) {
                out.add(")");
                surplusClosers = arrayOpeners;
                arrayOpeners = 0;
            } else if (token.is(")") && surplusClosers > 0) {
                surplusClosers--;
            } else if (token.is("~") && next.is("~")) {
                out.add("LIKE");
                i++;
            } else {
                String text = plain(token, next, pair);
                if (text == null) {
                    return null;
                }
                out.add(text);
            }
        }
        return out.isEmpty() || !isBalanced(out) ? null : join(out);
    }

    private @Nullable String plain(Token token, Token next, Mapping.Pair pair) {
        String upper = token.text().toUpperCase(Locale.ROOT);
        if (token.type() == Token.Type.WORD && (WORDS.contains(upper) || (FUNCTIONS.contains(upper) && next.is("(")))) {
            return upper;
        } else if ((token.is("LENGTH") || token.is("CHAR_LENGTH")) && next.is("(")) {
            return to.lengthFunction();
        } else if (token.isName() && !next.is("(")) {
            List<String> names = columnsNamed(token, pair.source());
            return names.size() == 1 ? to.quote(pair.targetNames(names)) : null;
        }
        return switch (token.type()) {
            case STRING -> to.literal(token.text());
            case NUMBER -> token.text();
            case SYMBOL -> SYMBOLS.contains(token.text()) ? token.text() : null;
            default -> null;
        };
    }

    private static boolean isBalanced(List<String> parts) {
        int depth = 0;
        for (int i = 0; i < parts.size() && depth >= 0; i++) {
            depth += parts.get(i).endsWith("(") ? 1 : parts.get(i).equals(")") ? -1 : 0;
        }
        return depth == 0;
    }

    private static String join(List<String> parts) {
        StringBuilder text = new StringBuilder(parts.get(0));
        for (int i = 1; i < parts.size(); i++) {
            String before = parts.get(i - 1);
            String part = parts.get(i);
            boolean tight = before.endsWith("(")
                    || part.equals(")")
                    || part.equals(",")
                    || FUNCTIONS.contains(before)
                    || before.endsWith("LENGTH");
            text.append(tight ? "" : " ").append(part);
        }
        return text.toString();
    }

    /** None where backslashes make their meaning uncertain. */
    private List<Token> tokens(String sql) {
        try {
            return sql.contains("\\") && from.literal("\\").equals("'\\\\'") ? List.of() : Lexer.tokenize(sql);
        } catch (SqlError e) {
            return List.of();
        }
    }

    private static List<String> columnsNamed(Token token, Table table) {
        return token.isName()
                ? new Name(token.text(), false, null).matches(table.columnNames(), name -> name)
                : List.of();
    }

    /** Whether a cast may change a column's value, as {@code at::date} does, so that it cannot be dropped. */
    private static boolean convertsAColumn(List<Token> tokens, Table table) {
        for (int cast = 1; cast < tokens.size(); cast++) {
            if (tokens.get(cast).is("::")) {
                List<Token> type = tokens.subList(cast + 1, tokens.size());
                if (operandBefore(cast, tokens).stream()
                        .flatMap(token -> columnsNamed(token, table).stream())
                        .anyMatch(name -> !keepsValues(table.column(name).kind(), type))) {
                    return true;
                }
            }
        }
        return false;
    }

    /** The token before a cast, or all between the parentheses that end there. */
    private static List<Token> operandBefore(int cast, List<Token> tokens) {
        int start = cast;
        int depth = 0;
        do {
            start--;
            depth += tokens.get(start).is(")") ? 1 : tokens.get(start).is("(") ? -1 : 0;
        } while (depth > 0 && start > 0);
        return tokens.subList(start, cast);
    }

    /** Whether these tokens begin with one of the casts that PostgreSQL adds to text and to numbers. */
    private static boolean keepsValues(Kind kind, List<Token> type) {
        Token name = type.get(0);
        return kind == Kind.VARCHAR
                ? name.is("TEXT") || name.is("BPCHAR")
                : kind.isNumeric()
                        && (name.is("DOUBLE")
                                || (name.is("NUMERIC") && !type.get(1).is("(")));
    }

    private static List<Token> withoutCasts(List<Token> all) {
        List<Token> kept = new ArrayList<>();
        for (int i = 0; i < all.size() - 1; i++) {
            if (all.get(i).is("::") && isCastWord(all.get(i + 1))) {
                while (isCastWord(all.get(i + 1))) {
                    i++;
                }
                i += all.get(i + 1).is("[") ? 2 : 0;
            } else if (all.get(i).is("::") && i > 0 && all.get(i - 1).type() == Token.Type.STRING) {
                // The name of an enum or another type that is copied as text.
                i++;
            } else {
                kept.add(all.get(i));
            }
        }
        return kept;
    }

    private static boolean isCastWord(Token token) {
        return token.type() == Token.Type.WORD
                && CAST_WORDS.contains(token.text().toUpperCase(Locale.ROOT));
    }
}
