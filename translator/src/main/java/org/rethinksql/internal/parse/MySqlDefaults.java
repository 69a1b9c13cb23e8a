package org.rethinksql.internal.parse;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.ZoneOffset;
import java.util.HexFormat;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.lex.Lexer;
import org.rethinksql.internal.lex.Token;
import org.rethinksql.internal.lex.TokenCursor;
import org.rethinksql.internal.schema.ColumnSchema;
import org.rethinksql.internal.schema.StoredSql;
import org.rethinksql.internal.value.Bytes;
import org.rethinksql.internal.value.CastSettings;
import org.rethinksql.internal.value.Casts;
import org.rethinksql.internal.value.DateOrder;
import org.rethinksql.internal.value.MySqlType;
import org.rethinksql.internal.value.SqlMode;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.value.TypedValue;

/** Shows a column's default as MySQL lists it. */
public final class MySqlDefaults {
    private static final Pattern NOW =
            Pattern.compile("(?i)(?:current_timestamp|now|localtime(?:stamp)?)\\s*(?:\\(\\s*(\\d?)\\s*\\))?");
    private static final CastSettings CASTS = new CastSettings(ZoneOffset.UTC, SqlMode.MYSQL, DateOrder.NONE, null);

    private MySqlDefaults() {}

    /** The value of a constant default with no quotes, or the text of any other. Null if there is none, or it is NULL. */
    public static @Nullable String text(ColumnSchema column) {
        StoredSql sql = column.defaultValue();
        if (sql == null
                || column.isComputed()
                || column.sequence() != null
                || sql.text().equalsIgnoreCase("NULL")) {
            return null;
        }
        return Objects.requireNonNullElse(literal(column), expression(sql));
    }

    public static boolean isConstant(ColumnSchema column) {
        return text(column) != null && literal(column) != null;
    }

    public static boolean isNow(String text) {
        return NOW.matcher(text).matches();
    }

    public static String expression(StoredSql sql) {
        Matcher now = NOW.matcher(sql.text());
        if (now.matches()) {
            return "CURRENT_TIMESTAMP"
                    + (now.group(1) == null || now.group(1).matches("0?") ? "" : "(" + now.group(1) + ")");
        }
        return sql.text().matches("(?s)\\(.*\\)") && sql.mode() == SqlMode.MYSQL
                ? sql.text().substring(1, sql.text().length() - 1)
                : sql.text();
    }

    /** The value that a constant default has in its column, or null if it is no constant. */
    private static @Nullable String literal(ColumnSchema column) {
        StoredSql sql = Objects.requireNonNull(column.defaultValue());
        TokenCursor in = new TokenCursor(Lexer.tokenize(sql.text(), sql.mode()));
        String sign = in.accept("-") ? "-" : "";
        Token token = in.next();
        TypedValue given = !in.atEnd()
                ? null
                : switch (token.type()) {
                    case STRING -> new TypedValue(token.text(), SqlType.UNKNOWN);
                    case NUMBER -> new TypedValue(new BigDecimal(sign + token.text()), SqlType.DECIMAL);
                    case BINARY ->
                        token.text().startsWith("X")
                                ? new TypedValue(
                                        new Bytes(HexFormat.of()
                                                .parseHex(token.text().substring(1))),
                                        SqlType.VARBINARY)
                                : null;
                    case WORD ->
                        token.is("TRUE") || token.is("FALSE")
                                ? new TypedValue(token.is("TRUE") ? 1L : 0L, SqlType.INTEGER)
                                : null;
                    case QUOTED_NAME, PARAMETER, SYMBOL, END -> null;
                };
        if (given == null) {
            return null;
        }
        SqlType type = column.type();
        CastSettings written =
                new CastSettings(ZoneOffset.UTC, sql.mode(), sql.mode().dateOrder(), null);
        Object value;
        try {
            value = Casts.cast(
                    Objects.requireNonNull(given.value()), given.type(), type, Casts.Mode.ASSIGNMENT, written);
        } catch (SqlError notConstant) {
            // Such as PostgreSQL's 'now'.
            return null;
        }
        String text = value instanceof Boolean truth
                ? (truth ? "1" : "0")
                : (String) Casts.cast(value, type, SqlType.VARCHAR, Casts.Mode.EXPLICIT, CASTS);
        return MySqlType.of(type).base() == MySqlType.Base.BIT ? "b'" + new BigInteger(text).toString(2) + "'" : text;
    }
}
