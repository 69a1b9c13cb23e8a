package org.rethinksql.internal.lex;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.value.BitStrings;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.SqlMode;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.value.Variant;

/** The type names that mean a {@link Variant}. Most do so only in a mode that has PostgreSQL's types. */
final class VariantNames {
    private static final int MAX_CHAR_LENGTH = 10_485_760;
    private static final int REAL_BITS = 24;

    private VariantNames() {}

    /**
     * The type that a name means, or null if it has no variant.
     *
     * @param first the name's first token
     * @param next the token after the name and its size
     */
    static @Nullable SqlType find(Token first, String name, List<Integer> size, Token next) {
        if (size.size() > 1 || size.contains(0)) {
            return null;
        }
        boolean postgres = first.mode().has(SqlMode.Choice.POSTGRESQL_TYPES);
        int length = size.isEmpty() ? SqlType.ANY : size.get(0);
        // In a literal such as CHAR 'abc', a missing length sets no limit.
        int lengthOrOne = size.isEmpty() && next.type() != Token.Type.STRING ? 1 : length;
        if (name.equals("VARBIT") || name.equals("BIT VARYING")) {
            return text(Variant.VARBIT, length, BitStrings.MAX_LENGTH, first);
        } else if (name.equals("BIT") && (postgres || length > 1)) {
            return text(Variant.BIT, lengthOrOne, BitStrings.MAX_LENGTH, first);
        } else if (name.equals("OID") || name.equals("LO")) {
            return SqlType.BIGINT.as(Variant.OID);
        } else if (!postgres) {
            return null;
        } else if (first.type() == Token.Type.QUOTED_NAME && first.text().equals("char")) {
            return SqlType.VARCHAR.as(Variant.BYTE);
        }
        return switch (name) {
            case "CHAR", "CHARACTER", "NCHAR", "NATIONAL CHAR", "NATIONAL CHARACTER" ->
                text(Variant.CHAR, lengthOrOne, MAX_CHAR_LENGTH, first);
            case "BPCHAR" -> text(Variant.CHAR, length, MAX_CHAR_LENGTH, first);
            case "VARCHAR", "CHARACTER VARYING", "CHAR VARYING" ->
                size.isEmpty() ? SqlType.VARCHAR.as(Variant.VARYING) : null;
            case "NAME", "REGCLASS", "REGTYPE", "REGNAMESPACE" -> SqlType.VARCHAR.as(Variant.valueOf(name));
            case "REAL", "FLOAT4" -> SqlType.REAL;
            case "FLOAT" -> length > 0 && length <= REAL_BITS ? SqlType.REAL : null;
            case "MONEY" -> SqlType.MONEY;
            case "JSON" -> SqlType.JSON.as(Variant.JSON);
            default -> null;
        };
    }

    private static SqlType text(Variant variant, int length, int most, Token first) {
        if (length > most) {
            throw new SqlError(SqlState.INVALID_ARGUMENT, "The length of " + first.text() + " can be at most " + most)
                    .at(first.position());
        }
        return new SqlType(Kind.VARCHAR, length, SqlType.ANY).as(variant);
    }
}
