package org.rethinksql.internal.function;

import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.value.Casts;
import org.rethinksql.internal.value.SqlArray;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.value.Values;

/** PostgreSQL's {@code format}, and the quoting of names and values for SQL text. */
final class TextFormat {
    private static final Pattern SPECIFIER = Pattern.compile(
            "%(?:(?<position>\\d+)\\$)?(?<left>-*)(?:(?<width>\\d+)|(?<star>\\*)(?:(?<source>\\d+)\\$)?)?(?<type>.?)",
            Pattern.DOTALL);

    private static final Pattern PLAIN_NAME = Pattern.compile("[a-z_][a-z0-9_]*");
    private static final Pattern NAME_PART = Pattern.compile(
            "\\s*+(?:\"(?<quoted>(?:[^\"]++|\"\")++)\"|(?<plain>[A-Za-z_\\P{ASCII}][\\w$\\P{ASCII}]*+))\\s*+");

    /** The keywords that PostgreSQL 15 does not allow as every kind of name. */
    private static final Set<String> KEYWORDS = Set.of("""
            all analyse analyze and any array as asc asymmetric authorization between bigint binary bit boolean both
            case cast char character check coalesce collate collation column concurrently constraint create cross
            current_catalog current_date current_role current_schema current_time current_timestamp current_user dec
            decimal default deferrable desc distinct do else end except exists extract false fetch float for foreign
            freeze from full grant greatest group grouping having ilike in initially inner inout int integer intersect
            interval into is isnull join lateral leading least left like limit localtime localtimestamp national
            natural nchar none normalize not notnull null nullif numeric offset on only or order out outer overlaps
            overlay placing position precision primary real references returning right row select session_user setof
            similar smallint some substring symmetric table tablesample then time timestamp to trailing treat trim true
            union unique user using values varchar variadic verbose when where window with xmlattributes xmlconcat
            xmlelement xmlexists xmlforest xmlnamespaces xmlparse xmlpi xmlroot xmlserialize xmltable
            """.split("\\s+"));

    /** The layout, and then the values. */
    private final List<@Nullable String> arguments;

    private int last;

    private TextFormat(List<@Nullable String> arguments) {
        this.arguments = arguments;
    }

    static String quoteLiteral(@Nullable String text) {
        if (text == null) {
            return "NULL";
        }
        return (text.contains("\\") ? "E'" : "'") + text.replace("\\", "\\\\").replace("'", "''") + "'";
    }

    static String quoteName(String name) {
        return PLAIN_NAME.matcher(name).matches() && !KEYWORDS.contains(name)
                ? name
                : '"' + name.replace("\"", "\"\"") + '"';
    }

    /** The parts of a qualified name. Unless {@code strict}, other text may follow the last. */
    static SqlArray parseName(String text, boolean strict) {
        List<String> parts = new ArrayList<>();
        Matcher part = NAME_PART.matcher(text);
        for (int at = 0; part.region(at, text.length()).lookingAt(); at = part.end() + 1) {
            parts.add(
                    part.group("quoted") == null
                            ? Text.map(part.group("plain"), c -> c < 0x80 ? Character.toLowerCase(c) : c)
                            : part.group("quoted").replace("\"\"", "\""));
            if (!text.startsWith(".", part.end())) {
                if (strict && part.end() < text.length()) {
                    break;
                }
                return new SqlArray(parts);
            }
        }
        throw Call.invalid(Values.excerpt(text) + " is not a valid name");
    }

    /** The first argument is the layout. */
    static @Nullable String format(List<@Nullable String> arguments) {
        String layout = arguments.get(0);
        if (layout == null) {
            return null;
        }
        TextFormat format = new TextFormat(arguments);
        StringBuilder result = new StringBuilder();
        Matcher specifier = SPECIFIER.matcher(layout);
        while (specifier.find()) {
            specifier.appendReplacement(result, "");
            result.append(specifier.group().equals("%%") ? "%" : format.field(specifier));
        }
        return specifier.appendTail(result).toString();
    }

    private String field(Matcher specifier) {
        String type = specifier.group("type");
        if (!List.of("s", "I", "L").contains(type)) {
            throw Call.invalid("format knows %s, %I, %L and %%, but not " + specifier.group());
        }
        long width =
                integer(specifier.group("star") == null ? specifier.group("width") : take(specifier.group("source")));
        String value = take(specifier.group("position"));
        String text;
        if (type.equals("L")) {
            text = quoteLiteral(value);
        } else if (type.equals("s")) {
            text = Objects.requireNonNullElse(value, "");
        } else if (value == null) {
            throw new SqlError(SqlState.NULL_VALUE_NOT_ALLOWED, "format cannot write NULL as a name");
        } else {
            text = quoteName(value);
        }
        boolean padsBefore = width > 0 && specifier.group("left").isEmpty();
        return Text.pad(text, Math.max(Math.abs(width), Text.length(text)), " ", padsBefore);
    }

    /** The argument at a position, or with none the one after the last that was used. */
    private @Nullable String take(@Nullable String position) {
        long index = position == null ? last + 1L : integer(position);
        if (index == 0) {
            throw Call.invalid("format counts its arguments from 1");
        } else if (index >= arguments.size()) {
            throw Call.invalid("Too few arguments for format");
        }
        last = (int) index;
        return arguments.get(last);
    }

    private static long integer(@Nullable String text) {
        return text == null
                ? 0
                : (Long) Casts.cast(text, SqlType.VARCHAR, SqlType.INTEGER, Casts.Mode.EXPLICIT, ZoneOffset.UTC);
    }
}
