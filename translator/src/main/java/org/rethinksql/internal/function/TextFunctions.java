package org.rethinksql.internal.function;

import com.rethinkdb.gen.proto.TermType;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.value.Bytes;
import org.rethinksql.internal.value.Casts;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.value.Values;

/** Functions that measure, cut, search and join text. */
final class TextFunctions {
    private static final Pattern FORMAT_SPECIFIER =
            Pattern.compile("%(?:([1-9]\\d{0,3})\\$)?(-?\\d{1,4})?(.?)", Pattern.DOTALL);

    /** The Soundex digit of each letter from A to Z. */
    private static final String SOUNDEX_DIGITS = "01230120022455012623010202";

    private TextFunctions() {}

    static void define(Registry registry) {
        measuring(registry);
        cutting(registry);
        searching(registry);
        building(registry);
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
                .form("bytes -> int", c -> (long) c.bytes(0).length);
        registry.scalar("len").form("text -> int", c -> Text.length(Text.trim(c.text(0), " ", false, true)));
        registry.scalar("octet_length")
                .form("text -> int", c -> (long) EncodingFunctions.bytes(c.value(0)).length)
                .form("bytes -> int", c -> (long) c.bytes(0).length);
        registry.scalar("bit_length")
                .form("text -> int", c -> 8L * EncodingFunctions.bytes(c.value(0)).length)
                .form("bytes -> int", c -> 8L * c.bytes(0).length);
    }

    private static void cutting(Registry registry) {
        registry.scalar("substring", "substr", "mid")
                .form("text, int -> text", c -> Text.from(c.text(0), c.integer(1)))
                .reql((signature, arguments) -> ReqlForms.substring(arguments))
                .form("text, int, int -> text", c -> Text.substring(c.text(0), c.integer(1), c.integer(2)))
                .reql((signature, arguments) -> ReqlForms.substring(arguments))
                .form("text, text -> text", PatternFunctions::substring)
                .form("text, mixed -> text", TextFunctions::fromPatternOrPosition)
                .form("bytes, int, int? -> bytes", c -> {
                    String bytes = new String(c.bytes(0), StandardCharsets.ISO_8859_1);
                    String part = Text.substring(bytes, c.integer(1), c.integer(2, 1L << 32));
                    return new Bytes(part.getBytes(StandardCharsets.ISO_8859_1));
                });
        registry.scalar("left")
                .form("text, int -> text", c -> Text.left(c.text(0), c.integer(1)))
                .reql((signature, arguments) -> ReqlForms.slice(arguments.get(0), 0, arguments.get(1)));
        registry.scalar("right").form("text, int -> text", c -> Text.right(c.text(0), c.integer(1)));
        registry.scalar("btrim", "trim")
                .form("text, text? -> text", c -> Text.trim(c.text(0), c.text(1, " "), true, true));
        registry.scalar("ltrim").form("text, text? -> text", c -> Text.trim(c.text(0), c.text(1, " "), true, false));
        registry.scalar("rtrim").form("text, text? -> text", c -> Text.trim(c.text(0), c.text(1, " "), false, true));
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

    private static void searching(Registry registry) {
        registry.scalar("strpos", "instr").form("text, text -> int", c -> Text.position(c.text(0), c.text(1), 1));
        registry.scalar("locate", "charindex", "position")
                .form("text, text, int? -> int", c -> Text.position(c.text(1), c.text(0), c.integer(2, 1)));
        registry.scalar("starts_with")
                .form("text, text -> bool", c -> c.text(0).startsWith(c.text(1)))
                .reql((signature, arguments) -> ReqlForms.constant(arguments.get(1)) instanceof String prefix
                        ? ReqlForms.matches(arguments.get(0), "^" + Regexes.quote(prefix))
                        : null);
        registry.scalar("ends_with").form("text, text -> bool", c -> c.text(0).endsWith(c.text(1)));
    }

    private static void building(Registry registry) {
        registry.scalar("concat").takesNull().form("printed, printed... -> text", c -> join("", c.from(0)));
        registry.scalar("concat_ws")
                .takesNull()
                .form(
                        "text, printed, printed... -> text",
                        c -> c.orNull(0) == null ? null : join(c.text(0), c.from(1)));
        registry.scalar("format")
                .takesNull()
                .form("text, printed... -> text", c -> c.orNull(0) == null ? null : format(c));
        registry.scalar("repeat", "replicate").form("text, int -> text", c -> Text.repeat(c.text(0), c.integer(1)));
        registry.scalar("space").form("int -> text", c -> Text.repeat(" ", c.integer(0)));
        registry.scalar("lpad")
                .form("printed, int, text? -> text", c -> Text.pad(c.text(0), c.integer(1), c.text(2, " "), true));
        registry.scalar("rpad")
                .form("printed, int, text? -> text", c -> Text.pad(c.text(0), c.integer(1), c.text(2, " "), false));
        registry.scalar("overlay")
                .form(
                        "text, text, int, int? -> text",
                        c -> Text.overlay(c.text(0), c.text(1), c.integer(2), c.integer(3, Text.length(c.text(1)))));
        registry.scalar("insert", "stuff")
                .form(
                        "text, int, int, text -> text",
                        c -> Text.overlay(c.text(0), c.text(3), c.integer(1), c.integer(2)));
        registry.scalar("quote_literal").form("printed -> text", c -> quoteLiteral(c.text(0)));
    }

    private static @Nullable String fromPatternOrPosition(Call call) {
        if (call.value(1) instanceof String) {
            return PatternFunctions.substring(call);
        }
        Object position = Casts.cast(call.value(1), SqlType.MIXED, SqlType.INTEGER, Casts.Mode.IMPLICIT, call.zone());
        return Text.from(call.text(0), (Long) position);
    }

    static String join(String separator, List<?> parts) {
        return parts.stream().filter(Objects::nonNull).map(Values::text).collect(Collectors.joining(separator));
    }

    private static String quoteLiteral(String text) {
        return (text.contains("\\") ? "E'" : "'") + text.replace("\\", "\\\\").replace("'", "''") + "'";
    }

    private static String format(Call call) {
        StringBuilder result = new StringBuilder();
        Matcher specifier = FORMAT_SPECIFIER.matcher(call.text(0));
        int argument = 0;
        while (specifier.find()) {
            specifier.appendReplacement(result, "");
            if (specifier.group().equals("%%")) {
                result.append('%');
                continue;
            }
            argument = specifier.group(1) == null ? argument + 1 : Integer.parseInt(specifier.group(1));
            if (argument >= call.count()) {
                throw Call.invalid("Too few arguments for format");
            }
            String value = (String) call.orNull(argument);
            String text = switch (specifier.group(3)) {
                case "s" -> value == null ? "" : value;
                case "L" -> value == null ? "NULL" : quoteLiteral(value);
                default -> throw Call.invalid("format knows %s, %L and %%, but not " + specifier.group());
            };
            int width = specifier.group(2) == null ? 0 : Integer.parseInt(specifier.group(2));
            result.append(Text.pad(text, Math.max(Math.abs(width), Text.length(text)), " ", width > 0));
        }
        return specifier.appendTail(result).toString();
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
