package org.rethinksql.internal.function;

import com.rethinkdb.gen.proto.TermType;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.value.Casts;
import org.rethinksql.internal.value.PostgresText;
import org.rethinksql.internal.value.SqlMode;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.value.Values;

/** Functions that measure, cut, search and join text. */
final class TextFunctions {
    private static final Pattern POSITION = Pattern.compile("\\s*[-+]?\\d+\\s*");

    /** The Soundex digit of each letter from A to Z. */
    private static final String SOUNDEX_DIGITS = "01230120022455012623010202";

    private TextFunctions() {}

    static void define(Registry registry) {
        measuring(registry);
        cutting(registry);
        searching(registry);
        building(registry);
        UnicodeFunctions.define(registry);
        registry.scalar("upper", "ucase").form("text -> text", c -> Text.map(c.text(0), Character::toUpperCase));
        registry.scalar("lower", "lcase").form("text -> text", c -> Text.lower(c.text(0)));
        registry.scalar("initcap").form("text -> text", c -> initcap(c.text(0)));
        registry.scalar("reverse")
                .form(
                        "text -> text",
                        c -> new StringBuilder(c.text(0)).reverse().toString());
        registry.scalar("replace")
                .form(
                        "text, text, text -> text",
                        c -> c.text(1).isEmpty() ? c.text(0) : c.text(0).replace(c.text(1), c.text(2)));
        registry.scalar("translate").form("text, text, text -> text", c -> translate(c.text(0), c.text(1), c.text(2)));
        registry.scalar("soundex").form("text -> text", c -> soundex(c.text(0)));
        registry.scalar("difference").form("text, text -> int", c -> {
            String a = soundex(c.text(0));
            String b = soundex(c.text(1));
            return IntStream.range(0, Math.min(a.length(), b.length()))
                    .filter(i -> a.charAt(i) == b.charAt(i))
                    .count();
        });
    }

    private static void measuring(Registry registry) {
        registry.scalar("char_length", "character_length", "length")
                .form("text -> int", c -> Text.length(c.text(0)))
                .reql((signature, arguments) -> arguments.get(0).call(TermType.COUNT))
                .form("bytes -> int", c -> (long) c.bytes(0).length)
                .form("bytes, text -> int", c -> Text.length(EncodingFunctions.fromBytes(c)));
        registry.scalar("len").form("text -> int", c -> Text.length(Text.trim(c.text(0), " ", false, true)));
        registry.scalar("octet_length")
                .form("text -> int", c -> (long) EncodingFunctions.bytes(c.value(0)).length)
                .form("bytes -> int", c -> (long) c.bytes(0).length);
        registry.scalar("bit_length")
                .form("text -> int", c -> 8L * EncodingFunctions.bytes(c.value(0)).length)
                .form("bytes -> int", c -> 8L * c.bytes(0).length);
    }

    private static void cutting(Registry registry) {
        boolean strict = registry.has(SqlMode.Choice.STRICT_SPELLING);
        Registry.Scalar substring = byPosition(registry.scalar("substring"))
                .form("text, text -> text", PatternFunctions::substring)
                .form("text, mixed -> text", c -> fromPatternOrPosition(c, c.value(1) instanceof String));
        Registry.Scalar substr = byPosition(registry.scalar("substr", "mid"));
        if (strict) {
            // Otherwise two quoted arguments are a position and a length.
            substring.form("text, text, text -> text", PatternFunctions::substringSimilar);
        } else {
            Registry.Computation either = c -> fromPatternOrPosition(
                    c,
                    c.value(1) instanceof String text && !POSITION.matcher(text).matches());
            substr.form("text, text -> text", either).form("text, mixed -> text", either);
        }
        registry.scalar("left")
                .form("text, int -> text", c -> Text.left(c.text(0), c.integer(1)))
                .reql((signature, arguments) -> ReqlForms.slice(arguments.get(0), 0, arguments.get(1)));
        registry.scalar("right").form("text, int -> text", c -> Text.right(c.text(0), c.integer(1)));
        trim(registry.scalar("btrim", "trim"), true, true);
        trim(registry.scalar("ltrim"), true, false);
        trim(registry.scalar("rtrim"), false, true);
        registry.scalar("split_part").form("text, text, int -> text", c -> {
            if (c.integer(2) == 0) {
                throw Call.invalid("split_part counts parts from 1, or back from -1");
            }
            List<String> parts = Text.split(c.text(0), c.text(1));
            long index = c.integer(2) < 0 ? parts.size() + c.integer(2) : c.integer(2) - 1;
            return index >= 0 && index < parts.size() ? parts.get((int) index) : "";
        });
        registry.scalar("substring_index").form("text, text, int -> text", c -> {
            List<String> parts = c.text(1).isEmpty() ? List.of() : Text.split(c.text(0), c.text(1));
            int count = (int) Math.min(parts.size(), Math.abs(c.integer(2)));
            int start = c.integer(2) < 0 ? parts.size() - count : 0;
            return String.join(c.text(1), parts.subList(start, start + count));
        });
    }

    private static Registry.Scalar byPosition(Registry.Scalar function) {
        return function.form("text, int -> text", c -> Text.from(c.text(0), c.integer(1)))
                .reql((signature, arguments) -> ReqlForms.substring(arguments))
                .form("text, int, int -> text", c -> Text.substring(c.text(0), c.integer(1), c.integer(2)))
                .reql((signature, arguments) -> ReqlForms.substring(arguments))
                .form(
                        "bytes, int, int? -> bytes",
                        c -> ByteText.bytes(Text.substring(ByteText.of(c, 0), c.integer(1), c.integer(2, 1L << 32))));
    }

    private static void trim(Registry.Scalar function, boolean leading, boolean trailing) {
        function.form("text, text? -> text", c -> Text.trim(c.text(0), c.text(1, " "), leading, trailing))
                .binaryForm(
                        "bytes, bytes -> bytes",
                        c -> ByteText.bytes(Text.trim(ByteText.of(c, 0), ByteText.of(c, 1), leading, trailing)));
    }

    private static void searching(Registry registry) {
        registry.scalar("strpos", "instr")
                .form("text, text -> int", c -> Text.position(c.text(0), c.text(1), 1))
                .binaryForm("bytes, bytes -> int", c -> Text.position(ByteText.of(c, 0), ByteText.of(c, 1), 1));
        registry.scalar("locate", "charindex", "position")
                .form("text, text, int? -> int", c -> Text.position(c.text(1), c.text(0), c.integer(2, 1)));
        registry.scalar("starts_with", "^@")
                .form("text, text -> bool", c -> c.text(0).startsWith(c.text(1)))
                .reql((signature, arguments) -> ReqlForms.constant(arguments.get(1)) instanceof String prefix
                        ? ReqlForms.matches(arguments.get(0), "^" + Regexes.quote(prefix))
                        : null);
        registry.scalar("ends_with").form("text, text -> bool", c -> c.text(0).endsWith(c.text(1)));
    }

    private static void building(Registry registry) {
        String value = registry.has(SqlMode.Choice.POSTGRESQL_TEXT) ? "any" : "printed";
        registry.scalar("concat")
                .takesNull()
                .form("%1$s, %1$s... -> text".formatted(value), c -> join("", printed(c, 0)));
        registry.scalar("concat_ws")
                .takesNull()
                .form(
                        "text, %1$s, %1$s... -> text".formatted(value),
                        c -> c.orNull(0) == null ? null : join(c.text(0), printed(c, 1)));
        registry.scalar("format")
                .takesNull()
                .form("text, " + value + "... -> text", c -> TextFormat.format(printed(c, 0)));
        registry.scalar("repeat", "replicate").form("text, int -> text", c -> Text.repeat(c.text(0), c.integer(1)));
        registry.scalar("space").form("int -> text", c -> Text.repeat(" ", c.integer(0)));
        registry.scalar("lpad")
                .form("printed, int, text? -> text", c -> Text.pad(c.text(0), c.integer(1), c.text(2, " "), true));
        registry.scalar("rpad")
                .form("printed, int, text? -> text", c -> Text.pad(c.text(0), c.integer(1), c.text(2, " "), false));
        registry.scalar("overlay")
                .form(
                        "text, text, int, int? -> text",
                        c -> Text.overlay(c.text(0), c.text(1), c.integer(2), c.integer(3, Text.length(c.text(1)))))
                .binaryForm(
                        "bytes, bytes, int, int? -> bytes",
                        c -> ByteText.bytes(Text.overlay(
                                ByteText.of(c, 0), ByteText.of(c, 1), c.integer(2), c.integer(3, c.bytes(1).length))));
        registry.scalar("insert", "stuff")
                .form(
                        "text, int, int, text -> text",
                        c -> Text.overlay(c.text(0), c.text(3), c.integer(1), c.integer(2)));
        registry.scalar("quote_literal").form("printed -> text", c -> TextFormat.quoteLiteral(c.text(0)));
        registry.scalar("quote_nullable")
                .takesNull()
                .form("printed -> text", c -> TextFormat.quoteLiteral((String) c.orNull(0)));
        registry.scalar("parse_ident")
                .form(
                        "text, bool? -> texts",
                        c -> TextFormat.parseName(c.text(0), !Objects.equals(c.orNull(1), false)));
        registry.scalar("quote_ident").form("text -> text", c -> TextFormat.quoteName(c.text(0)));
    }

    private static @Nullable String fromPatternOrPosition(Call call, boolean isPattern) {
        if (isPattern) {
            return PatternFunctions.substring(call);
        }
        SqlType type = call.value(1) instanceof String ? SqlType.UNKNOWN : SqlType.MIXED;
        Object position = Casts.cast(call.value(1), type, SqlType.INTEGER, Casts.Mode.IMPLICIT, call.zone());
        return Text.from(call.text(0), (Long) position);
    }

    static String join(String separator, List<?> parts) {
        return parts.stream().filter(Objects::nonNull).map(Values::text).collect(Collectors.joining(separator));
    }

    /** The arguments as PostgreSQL prints them. Outside its mode they have been cast to text already. */
    private static List<@Nullable String> printed(Call call, int from) {
        List<@Nullable String> texts = new ArrayList<>();
        for (int i = from; i < call.count(); i++) {
            Object value = call.orNull(i);
            texts.add(value == null ? null : PostgresText.of(value, call.type(i), call.zone()));
        }
        return texts;
    }

    private static String initcap(String text) {
        StringBuilder result = new StringBuilder();
        boolean inWord = false;
        for (int c : text.codePoints().toArray()) {
            result.appendCodePoint(inWord ? Character.toLowerCase(c) : Character.toUpperCase(c));
            inWord = Character.isLetterOrDigit(c);
        }
        return result.toString();
    }

    private static String translate(String text, String from, String to) {
        StringBuilder result = new StringBuilder();
        text.codePoints().mapToObj(Character::toString).forEach(c -> {
            long position = Text.position(from, c, 1);
            result.append(position == 0 ? c : Text.substring(to, position, 1));
        });
        return result.toString();
    }

    private static String soundex(String text) {
        StringBuilder code = new StringBuilder();
        char previous = 0;
        for (int i = 0; i < text.length() && code.length() < 4; i++) {
            char letter = Character.toUpperCase(text.charAt(i));
            boolean isLetter = letter >= 'A' && letter <= 'Z';
            char digit = isLetter ? SOUNDEX_DIGITS.charAt(letter - 'A') : '0';
            if (code.isEmpty() ? isLetter : digit != '0' && digit != previous) {
                code.append(code.isEmpty() ? letter : digit);
            }
            previous = digit;
        }
        return code.isEmpty() ? "" : Text.pad(code.toString(), 4, "0", false);
    }
}
