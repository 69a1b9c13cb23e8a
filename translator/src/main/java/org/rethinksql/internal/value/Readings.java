package org.rethinksql.internal.value;

import java.math.BigDecimal;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Collections;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;

/** A quoted literal that is compared with MIXED values. It has one reading for each kind that it can be read as. */
public record Readings(String text, Map<Kind, Object> byKind) {
    /** Saves trying each kind on ordinary text. Every number, date and interval that we read has a digit or is a word. */
    private static final Pattern MAY_BE_OTHER =
            Pattern.compile("(?is)\\s*(?:[-+.@\\[{\\\\\\d].*|[a-z]{1,9}\\s*|[a-z]{3,9}[ -]\\d.*|P[T\\d].*)");

    /** The kinds, apart from text, that an element of an array in braces can be read as. */
    public static final Set<Kind> SCALARS =
            Collections.unmodifiableSet(EnumSet.of(Kind.BOOLEAN, Kind.WHOLE, Kind.VARBINARY, Kind.TIMESTAMPTZ));

    /** Whether the text can be read as no kind of datum but text. */
    public static boolean isOnlyText(String text) {
        return !TimeText.dependsOnSession(text)
                && of(text, Mixed.STORED, ZoneOffset.UTC).byKind().size() == 1;
    }

    public static Readings of(String text, Set<Kind> kinds, ZoneId zone) {
        return of(text, kinds, CastSettings.of(zone));
    }

    public static Readings of(String text, Set<Kind> kinds, CastSettings settings) {
        Map<Kind, Object> byKind = new LinkedHashMap<>();
        byKind.put(Kind.VARCHAR, text);
        if (MAY_BE_OTHER.matcher(text).matches() || TimeText.mayBeDate(text)) {
            for (Kind kind : kinds) {
                // Any text spells some binary, so only the hexadecimal form counts here.
                Object value = kind == Kind.VARBINARY && !text.startsWith("\\x") ? null : read(text, kind, settings);
                if (value != null) {
                    byKind.put(kind, value);
                }
            }
            Object array = kinds.contains(Kind.JSON) && ArrayText.isBraced(text) ? array(text, settings) : null;
            if (array != null) {
                byKind.put(Kind.ARRAY, array);
            }
        }
        return new Readings(text, byKind);
    }

    public static @Nullable Object read(String text, Kind kind, ZoneId zone) {
        return read(text, kind, CastSettings.of(zone));
    }

    /** The text as a MIXED value of one kind, or null if it is not one. JSON must be an array or an object. */
    public static @Nullable Object read(String text, Kind kind, CastSettings settings) {
        try {
            if (kind.isNumeric()) {
                return number(Numbers.parse(text, Kind.DOUBLE));
            } else if (kind == Kind.BOOLEAN) {
                return TextInput.usualBool(text);
            } else if (kind == Kind.JSON) {
                String bare = text.stripLeading();
                return bare.startsWith("[") || bare.startsWith("{")
                        ? JsonText.parseValue(text).datum()
                        : null;
            } else if (kind.hasDate() && !TimeText.mayBeDate(text)) {
                return null;
            }
            return Casts.cast(text, SqlType.UNKNOWN, SqlType.of(kind), Casts.Mode.IMPLICIT, settings);
        } catch (SqlError notOfThisKind) {
            return null;
        }
    }

    /** An integer that no double holds stays exact, so that it does not equal its rounded neighbour. */
    private static @Nullable Number number(@Nullable Number number) {
        if (!(number instanceof BigDecimal exact)) {
            return number;
        }
        double nearest = Numbers.toDouble(exact);
        boolean rounds = Math.abs(nearest) >= 0x1p53
                && new BigDecimal(nearest).compareTo(exact) != 0
                && Numbers.heldAsDouble(exact) == null;
        return rounds ? exact : (Number) nearest;
    }

    /** An array in braces, as nested lists. Each of its elements is a quoted literal itself. */
    private static @Nullable Object array(String text, CastSettings settings) {
        try {
            return ArrayText.parse(text).toList(element -> of((String) element, SCALARS, settings));
        } catch (SqlError notAnArray) {
            return null;
        }
    }

    public boolean has(Kind kind) {
        return byKind.containsKey(kind) || (kind == Kind.JSON && byKind.containsKey(Kind.ARRAY));
    }

    /** The reading to compare with a value, or null if there is none of its type. */
    public @Nullable Object beside(Object value) {
        Object array = value instanceof List ? byKind.get(Kind.ARRAY) : null;
        return array == null ? byKind.get(Mixed.kindOf(value)) : elementsBeside(array, value);
    }

    private static @Nullable Object elementsBeside(@Nullable Object written, @Nullable Object stored) {
        if (written instanceof Readings element) {
            return Objects.requireNonNullElse(stored == null ? null : element.beside(stored), element.text());
        } else if (written instanceof List<?> items) {
            List<?> others = stored instanceof List<?> list ? list : List.of();
            return IntStream.range(0, items.size())
                    .mapToObj(i -> elementsBeside(items.get(i), i < others.size() ? others.get(i) : null))
                    .toList();
        }
        return null;
    }

    public Readings with(Kind kind, Object value) {
        Map<Kind, Object> more = new LinkedHashMap<>(byKind);
        more.put(kind, value);
        return new Readings(text, more);
    }

    @Override
    public String toString() {
        return text;
    }
}
