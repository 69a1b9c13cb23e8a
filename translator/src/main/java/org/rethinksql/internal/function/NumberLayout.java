package org.rethinksql.internal.function;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.value.Values;

/** A parsed layout in the notation of PostgreSQL's to_char for numbers, such as {@code FM$9,990.00}. */
final class NumberLayout {
    /** The spellings are tried in this order. Symbols of the locale are those of the C locale. */
    enum Symbol {
        DIGIT("9"),
        ZERO("0"),
        POINT(".", "D"),
        GROUP(",", "G"),
        CURRENCY("L"),
        EXPONENT("EEEE"),
        FILL("FM"),
        MINUS("MI"),
        PLUS("PL"),
        BRACKETS("PR"),
        ROMAN("RN"),
        FIXED_SIGN("SG"),
        /** PostgreSQL accepts these, and does nothing for them. */
        IGNORED("B", "C", "SP"),
        SIGN("S"),
        ORDINAL("TH"),
        SHIFT("V"),
        TEXT;

        @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
        private final List<String> spellings;

        Symbol(String... spellings) {
            this.spellings = List.of(spellings);
        }

        boolean isDigit() {
            return this == DIGIT || this == ZERO;
        }
    }

    /** A symbol as it was written, or one character of plain text. */
    record Item(Symbol symbol, String text) {
        boolean isLowerCase() {
            return Character.isLowerCase(text.charAt(0));
        }
    }

    final String source;
    final List<Item> items = new ArrayList<>();

    /** The digits before the point, after the point, and after V. */
    int whole;

    int places;
    int shift;

    /** The index among the digits of the first 0 before the point, or -1. */
    int firstZero = -1;

    /** The digits up to and including the last 0. */
    int throughLastZero;

    /** The digits that come before an S which is before the point, or -1. */
    int beforeSign = -1;

    private final Set<Symbol> symbols = EnumSet.noneOf(Symbol.class);

    NumberLayout(String source) {
        this.source = source;
        boolean quoted = false;
        int at = 0;
        while (at < source.length()) {
            Item item = quoted ? null : symbolAt(at);
            if (item != null) {
                add(item);
                at += item.text.length();
            } else if (source.charAt(at) == '"') {
                quoted = !quoted;
                at++;
            } else {
                boolean escapes = source.charAt(at) == '\\'
                        && at + 1 < source.length()
                        && (quoted || source.charAt(at + 1) == '"');
                at += escapes ? 1 : 0;
                String character = Character.toString(source.codePointAt(at));
                items.add(new Item(Symbol.TEXT, character));
                at += character.length();
            }
        }
    }

    boolean has(Symbol symbol) {
        return symbols.contains(symbol);
    }

    /** Whether the sign has a place of its own, and does not move with the digits. */
    boolean hasFixedSign() {
        return has(Symbol.MINUS) || has(Symbol.PLUS) || has(Symbol.FIXED_SIGN);
    }

    private @Nullable Item symbolAt(int at) {
        for (Symbol symbol : Symbol.values()) {
            for (String spelling : symbol.spellings) {
                if (source.startsWith(spelling, at) || source.startsWith(Text.lower(spelling), at)) {
                    return new Item(symbol, source.substring(at, at + spelling.length()));
                }
            }
        }
        return null;
    }

    private void add(Item item) {
        Symbol symbol = item.symbol;
        boolean conflicts = switch (symbol) {
            case DIGIT, ZERO -> has(Symbol.BRACKETS);
            case POINT -> has(Symbol.POINT) || has(Symbol.SHIFT);
            case SHIFT -> has(Symbol.POINT);
            case SIGN -> has(Symbol.SIGN) || has(Symbol.BRACKETS) || hasFixedSign();
            case BRACKETS -> has(Symbol.SIGN) || hasFixedSign();
            case MINUS, PLUS, FIXED_SIGN -> has(Symbol.SIGN);
            case EXPONENT ->
                hasFixedSign()
                        || Stream.of(Symbol.FILL, Symbol.SIGN, Symbol.BRACKETS, Symbol.ROMAN, Symbol.SHIFT)
                                .anyMatch(this::has);
            case GROUP, CURRENCY, FILL, ROMAN, IGNORED, ORDINAL, TEXT -> false;
        };
        if (conflicts || has(Symbol.EXPONENT)) {
            throw new SqlError(
                    SqlState.INVALID_NUMBER_PATTERN,
                    "In the number pattern " + Values.excerpt(source) + ", " + item.text
                            + " conflicts with what comes before it");
        }
        boolean afterPoint = has(Symbol.POINT);
        if (symbol == Symbol.DIGIT && has(Symbol.SHIFT)) {
            shift++;
        } else if (symbol.isDigit()) {
            firstZero = symbol == Symbol.ZERO && firstZero < 0 && !afterPoint ? whole : firstZero;
            whole += afterPoint ? 0 : 1;
            places += afterPoint ? 1 : 0;
            throughLastZero = symbol == Symbol.ZERO ? whole + places : throughLastZero;
        } else if (symbol == Symbol.SIGN && !afterPoint) {
            beforeSign = whole;
        }
        symbols.add(symbol);
        items.add(item);
    }
}
