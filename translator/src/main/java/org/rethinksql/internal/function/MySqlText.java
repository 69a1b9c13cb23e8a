package org.rethinksql.internal.function;

import com.rethinkdb.gen.proto.TermType;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.value.Values;

/** MySQL's functions that measure, cut, search and join text, where they differ from the common ones. */
final class MySqlText {
    private static final String SOUNDEX_DIGITS = "01230120022455012623010202";
    private static final int SOUNDEX_LENGTH = 4;

    private MySqlText() {}

    static void define(Registry registry) {
        cutting(registry);
        searching(registry);
        building(registry);
        sets(registry);
        registry.scalar("char_length", "character_length")
                .form("text -> bigint", c -> Text.length(c.text(0)))
                .reql((signature, arguments) -> arguments.get(0).call(TermType.COUNT));
        registry.scalar("soundex").form("text -> text", c -> soundex(c.text(0)));
    }

    private static void cutting(Registry registry) {
        registry.scalar("substring", "substr", "mid")
                .form("text, int, int? -> text", c -> {
                    long length = Text.length(c.text(0));
                    long start = c.integer(1) < 0 ? length + c.integer(1) + 1 : c.integer(1);
                    return start < 1 ? "" : Text.substring(c.text(0), start, Math.max(0, c.integer(2, length)));
                })
                .reql((signature, arguments) -> ReqlForms.substring(arguments));
        registry.scalar("left")
                .form("text, int -> text", c -> Text.left(c.text(0), Math.max(0, c.integer(1))))
                .reql((signature, arguments) -> ReqlForms.slice(arguments.get(0), 0, arguments.get(1)));
        registry.scalar("right").form("text, int -> text", c -> Text.right(c.text(0), Math.max(0, c.integer(1))));
        registry.scalar("btrim", "trim").form("text, text? -> text", c -> trim(c, true, true));
        registry.scalar("ltrim").form("text, text? -> text", c -> trim(c, true, false));
        registry.scalar("rtrim").form("text, text? -> text", c -> trim(c, false, true));
    }

    /** Removes whole repetitions of a text, where PostgreSQL removes any of its characters. */
    private static String trim(Call call, boolean leading, boolean trailing) {
        String text = call.text(0);
        String unwanted = call.text(1, " ");
        int step = unwanted.length();
        int start = 0;
        int end = text.length();
        while (leading && step > 0 && text.startsWith(unwanted, start)) {
            start += step;
        }
        while (trailing && step > 0 && end - step >= start && text.startsWith(unwanted, end - step)) {
            end -= step;
        }
        return text.substring(start, end);
    }

    private static void searching(Registry registry) {
        registry.scalar("locate")
                .form("text, text, int? -> bigint", c -> Text.position(c.text(1), c.text(0), c.integer(2, 1)));
        registry.scalar("instr", "strpos").form("text, text -> bigint", c -> Text.position(c.text(0), c.text(1), 1));
        registry.scalar("strcmp").form("text, text -> bigint", c ->
                (long) Integer.signum(Values.compareText(c.text(0), c.text(1))));
    }

    private static void building(Registry registry) {
        registry.scalar("concat")
                .form("text, text... -> text", c -> TextFunctions.join("", c.from(0)))
                .reql((signature, arguments) ->
                        arguments.size() == 1 ? arguments.get(0) : Reql.op(TermType.ADD, arguments));
        registry.scalar("lpad").form("text, int, text? -> text", c -> pad(c, true));
        registry.scalar("rpad").form("text, int, text? -> text", c -> pad(c, false));
        registry.scalar("insert").form("text, int, int, text -> text", c -> {
            long length = Text.length(c.text(0));
            return c.integer(1) < 1 || c.integer(1) > length
                    ? c.text(0)
                    : Text.overlay(c.text(0), c.text(3), c.integer(1), c.integer(2) < 0 ? length : c.integer(2));
        });
        registry.scalar("quote")
                .takesNull()
                .form(
                        "text -> text",
                        c -> c.orNull(0) == null
                                ? "NULL"
                                : "'"
                                        + c.text(0)
                                                .replace("\\", "\\\\")
                                                .replace("'", "\\'")
                                                .replace("\0", "\\0")
                                                .replace("\032", "\\Z")
                                        + "'");
    }

    private static @Nullable String pad(Call call, boolean before) {
        String fill = call.text(2, " ");
        if (call.integer(1) < 0) {
            return null;
        }
        return fill.isEmpty() && call.integer(1) > Text.length(call.text(0))
                ? ""
                : Text.pad(call.text(0), call.integer(1), fill, before);
    }

    private static void sets(Registry registry) {
        registry.scalar("find_in_set")
                .form(
                        "text, text -> bigint",
                        c -> c.text(1).isEmpty()
                                ? 0L
                                : Text.split(c.text(1), ",").indexOf(c.text(0)) + 1L);
        registry.scalar("elt")
                .takesNull()
                .form(
                        "int, text, text... -> text",
                        c -> c.orNull(0) instanceof Long index && index >= 1 ? c.orNull(index.intValue()) : null);
        registry.scalar("make_set")
                .takesNull()
                .form(
                        "bigint, text, text... -> text",
                        c -> c.orNull(0) instanceof Long bits
                                ? TextFunctions.join(
                                        ",",
                                        IntStream.range(1, Math.min(c.count(), Long.SIZE + 1))
                                                .filter(i -> isSet(bits, i - 1))
                                                .mapToObj(c::orNull)
                                                .toList())
                                : null);
        registry.scalar("export_set").form("bigint, text, text, text?, int? -> text", c -> {
            long count = c.integer(4, Long.SIZE);
            return IntStream.range(0, count < 0 || count > Long.SIZE ? Long.SIZE : (int) count)
                    .mapToObj(bit -> c.text(isSet(c.integer(0), bit) ? 1 : 2))
                    .collect(Collectors.joining(c.text(3, ",")));
        });
    }

    private static boolean isSet(long bits, int bit) {
        return (bits >>> bit & 1) != 0;
    }

    /** MySQL's code has no longest length, and a vowel does not part two equal digits. */
    private static String soundex(String text) {
        StringBuilder code = new StringBuilder();
        char previous = '0';
        for (int c : text.codePoints().filter(Character::isLetter).toArray()) {
            int letter = c < 128 ? Character.toUpperCase(c) : c;
            char digit = letter <= 'Z' ? SOUNDEX_DIGITS.charAt(letter - 'A') : '0';
            if (code.isEmpty()) {
                code.appendCodePoint(letter);
            } else if (digit != '0' && digit != previous) {
                code.append(digit);
            }
            previous = digit == '0' ? previous : digit;
        }
        return code.isEmpty() ? "" : code + "0".repeat(Math.max(0, SOUNDEX_LENGTH - code.length()));
    }
}
