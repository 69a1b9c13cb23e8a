package org.rethinksql.internal.function;

import java.util.HashMap;
import java.util.Map;
import java.util.function.IntBinaryOperator;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.value.PostgresText;

/**
 * The forms that functions have for one {@link Variant} alone. They are apart from the registry, whose overloads
 * see only a type's kind.
 */
public final class VariantFunctions {
    private static final Map<String, ScalarFunction> FOR_BITS = new HashMap<>();

    /** A value as text, in the form that a result would show. */
    public static final ScalarFunction SHOWN;

    static {
        Registry registry = new Registry();
        registry.scalar("&").form("text, text -> text", c -> combine(c, (a, b) -> a & b));
        registry.scalar("|").form("text, text -> text", c -> combine(c, (a, b) -> a | b));
        registry.scalar("#").form("text, text -> text", c -> combine(c, (a, b) -> a ^ b));
        registry.scalar("bitnot")
                .form(
                        "text -> text",
                        c -> c.text(0).replace('0', 'x').replace('1', '0').replace('x', '1'));
        registry.scalar("<<").form("text, int -> text", c -> shiftLeft(c.text(0), c.integer(1)));
        registry.scalar(">>").form("text, int -> text", c -> shiftLeft(c.text(0), -c.integer(1)));
        registry.scalar("bit_count")
                .form(
                        "text -> bigint",
                        c -> c.text(0).chars().filter(bit -> bit == '1').count());
        registry.scalar("strpos")
                .form(
                        "text, text -> int",
                        c -> c.text(0).isEmpty() ? 0L : c.text(0).indexOf(c.text(1)) + 1L);
        registry.scalar("set_bit").form("text, int, int -> text", VariantFunctions::setBit);
        registry.scalar("bit_length").form("text -> int", c -> (long) c.text(0).length());
        registry.scalar("octet_length").form("text -> int", c -> (c.text(0).length() + 7L) / 8);
        registry.scalar("get_bit")
                .form("text, int -> int", c -> (long) c.text(0).charAt(index(c)) - '0');
        registry.scalars().values().forEach(function -> FOR_BITS.put(function.name(), function));

        Registry other = new Registry();
        other.scalar("text").form("any -> text", c -> PostgresText.of(c.value(0), c.type(0), c.zone()));
        SHOWN = other.scalars().values().iterator().next();
    }

    private VariantFunctions() {}

    /** The form of a function whose first argument is a bit string, or null if that of text serves. */
    public static @Nullable ScalarFunction forBits(String name) {
        return FOR_BITS.get(name);
    }

    private static String combine(Call call, IntBinaryOperator operator) {
        String left = call.text(0);
        String right = call.text(1);
        if (left.length() != right.length()) {
            throw new SqlError(
                    SqlState.BIT_LENGTH_MISMATCH,
                    "Strings of " + left.length() + " and " + right.length() + " bits cannot be combined");
        }
        StringBuilder bits = new StringBuilder(left.length());
        for (int i = 0; i < left.length(); i++) {
            bits.append(operator.applyAsInt(left.charAt(i) - '0', right.charAt(i) - '0'));
        }
        return bits.toString();
    }

    private static String shiftLeft(String bits, long distance) {
        int moved = (int) Math.min(Math.abs(distance), bits.length());
        String zeros = "0".repeat(moved);
        return distance >= 0 ? bits.substring(moved) + zeros : zeros + bits.substring(0, bits.length() - moved);
    }

    private static String setBit(Call call) {
        if (call.integer(2) != 0 && call.integer(2) != 1) {
            throw Call.invalid("A bit must be 0 or 1");
        }
        return new StringBuilder(call.text(0))
                .replace(index(call), index(call) + 1, String.valueOf(call.integer(2)))
                .toString();
    }

    private static int index(Call call) {
        long index = call.integer(1);
        if (index < 0 || index >= call.text(0).length()) {
            throw new SqlError(SqlState.ARRAY_SUBSCRIPT_ERROR, "The string has no bit " + index);
        }
        return (int) index;
    }
}
