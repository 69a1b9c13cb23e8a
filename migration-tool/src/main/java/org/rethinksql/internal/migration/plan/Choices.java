package org.rethinksql.internal.migration.plan;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.rethinksql.internal.error.Suggestions;
import org.rethinksql.internal.migration.message.UsageError;
import org.rethinksql.internal.migration.model.Style;
import org.rethinksql.internal.migration.schema.FlywaySetup;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.value.SqlType;

/**
 * The user's options for a mapping. Tables and columns go by their names in the source.
 *
 * @param tables patterns, in which * stands for any text; none for all tables
 * @param types by {@code table.column}
 * @param embeds for each table to embed, the {@code parent.field} that holds its rows
 */
public record Choices(
        List<String> tables,
        List<String> excluded,
        Map<String, String> renames,
        Map<String, String> conditions,
        Map<String, SqlType> types,
        Map<String, String> embeds,
        Style style) {
    public static final Choices DEFAULT = of(Style.DEFAULT, List.of(), Map.of());

    public static Choices of(Style style, List<String> excluded, Map<String, String> renames) {
        return new Choices(List.of(), excluded, renames, Map.of(), Map.of(), Map.of(), style);
    }

    /** Whether a table is copied. Flyway's history is about the source's DDL, so it is copied only if it is named. */
    public boolean selects(String table) {
        boolean wanted = tables.isEmpty() || matches(tables, table) || embeds.containsKey(table);
        return wanted && !excludes(table) && (!table.equals(FlywaySetup.HISTORY) || tables.contains(table));
    }

    public boolean excludes(String table) {
        return matches(excluded, table);
    }

    /** The selected tables. A pattern that matches no table is a usage error. */
    public List<String> select(List<String> available) {
        requireMatches("--table", tables, available);
        return available.stream().filter(this::selects).toList();
    }

    static void requireMatches(String option, Collection<String> patterns, List<String> names) {
        for (String pattern : patterns) {
            if (names.stream().noneMatch(name -> matches(List.of(pattern), name))) {
                throw unknown(option, pattern, names);
            }
        }
    }

    static void requireKnown(String option, Collection<String> given, List<String> names) {
        for (String name : given) {
            if (!names.contains(name)) {
                throw unknown(option, name, names);
            }
        }
    }

    private static UsageError unknown(String option, String name, List<String> names) {
        return new UsageError(
                option + ": there is no " + Name.quote(name) + " to copy" + Suggestions.nearest(name, names));
    }

    private static boolean matches(List<String> patterns, String name) {
        return patterns.stream()
                .anyMatch(pattern -> name.matches(Pattern.quote(pattern).replace("*", "\\E.*\\Q")));
    }
}
