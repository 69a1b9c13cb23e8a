package org.rethinksql.internal.catalog.infer;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.define.DefinitionTerms;
import org.rethinksql.internal.schema.ColumnSchema;
import org.rethinksql.internal.schema.Constraint;
import org.rethinksql.internal.schema.Origin;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.value.Kind;

/**
 * Suggests foreign keys from column names, by the conventions of the ORMs thinky, remodel and requelize. The caller
 * must confirm each against the data.
 */
public final class Relations {
    private static final Pattern WORD_BREAK =
            Pattern.compile("[^\\p{L}\\p{N}]+|(?<=[\\p{Ll}\\p{N}])(?=\\p{Lu})|(?<=\\p{Lu})(?=\\p{Lu}\\p{Ll}{2})");
    private static final Map<String, String> IRREGULAR_PLURALS =
            Map.of("person", "people", "child", "children", "man", "men", "woman", "women");

    private Relations() {}

    /** The keys that the names in {@code table} suggest to any of {@code tables}, the likeliest first for each column. */
    public static List<Constraint.ForeignKey> suggest(TableSchema table, Collection<TableSchema> tables) {
        Map<String, TableSchema> stored = new TreeMap<>();
        tables.stream()
                .filter(TableSchema::isStored)
                .forEach(each -> stored.put(each.name().name(), each));
        return suggest(table, stored.keySet(), stored::get);
    }

    /** Like the other overload, but calls {@code describe} only for tables whose names match a column's. */
    public static List<Constraint.ForeignKey> suggest(
            TableSchema table, Collection<String> tableNames, Function<String, @Nullable TableSchema> describe) {
        Map<String, List<String>> byPlainName =
                tableNames.stream().collect(Collectors.groupingBy(name -> String.join("", words(name))));
        int generated =
                table.origin() instanceof Origin.Child ? table.primaryKey().size() : 0;
        Set<Constraint.ForeignKey> keys = new LinkedHashSet<>();
        for (ColumnSchema column :
                table.columns().subList(generated, table.columns().size())) {
            List<String> words = words(subject(table, column));
            // In billing_customer_id, the first word is a role, the second a table and the third its key.
            for (int start = 0; start < words.size() - 1; start++) {
                for (int end = words.size() - 1; end > start; end--) {
                    String stem = String.join("", words.subList(start, end));
                    String keyName = String.join("", words.subList(end, words.size()));
                    for (String name : tablesCalled(stem, table, byPlainName)) {
                        TableSchema parent = describe.apply(name);
                        if (parent != null && fits(table, column, keyName, parent)) {
                            keys.add(reference(table.name().name(), List.of(column.name()), parent));
                        }
                    }
                }
            }
        }
        return List.copyOf(keys);
    }

    static Constraint.ForeignKey reference(String table, List<String> columns, TableSchema parent) {
        Constraint.Action none = Constraint.Action.NO_ACTION;
        String name = DefinitionTerms.generatedName(table, columns, "fkey");
        return new Constraint.ForeignKey(name, columns, parent.name(), parent.primaryKey(), none, none, true);
    }

    /**
     * The name to match against tables. For the elements of an array such as {@code tagIds}, it is the array's name.
     */
    private static String subject(TableSchema table, ColumnSchema column) {
        if (column.path().isEmpty() && table.origin() instanceof Origin.Child child) {
            return String.join("_", child.arrays().get(child.arrays().size() - 1));
        }
        return column.name();
    }

    private static List<String> tablesCalled(String stem, TableSchema from, Map<String, List<String>> byPlainName) {
        String allButLast = stem.substring(0, stem.length() - 1);
        List<String> names = new ArrayList<>();
        Stream.of(stem, stem + "s", stem + "es", allButLast + "ies", IRREGULAR_PLURALS.getOrDefault(stem, stem))
                .forEach(form -> names.addAll(byPlainName.getOrDefault(form, List.of())));
        if (stem.endsWith("s")) {
            names.addAll(byPlainName.getOrDefault(allButLast, List.of()));
        }
        if (stem.equals("parent") && from.isStored()) {
            names.add(from.name().name());
        }
        return names;
    }

    private static boolean fits(TableSchema table, ColumnSchema column, String keyName, TableSchema parent) {
        if (parent.primaryKey().size() != 1) {
            return false;
        }
        ColumnSchema key = parent.column(parent.primaryKey().get(0));
        String ownName = String.join("", words(key.name()));
        boolean named = List.of("id", "ids", ownName, ownName + "s").contains(keyName);
        boolean itself = parent.name().equals(table.name()) && key.name().equals(column.name());
        return named && !itself && mayMatch(column.type().kind(), key.type().kind());
    }

    private static boolean mayMatch(Kind a, Kind b) {
        return a == Kind.MIXED || b == Kind.MIXED || (a.isNumeric() && b.isNumeric()) || (isText(a) && isText(b));
    }

    private static boolean isText(Kind kind) {
        return kind == Kind.VARCHAR || kind == Kind.UUID;
    }

    private static List<String> words(String name) {
        return WORD_BREAK
                .splitAsStream(name)
                .filter(word -> !word.isEmpty())
                .map(word -> word.toLowerCase(Locale.ROOT))
                .toList();
    }
}
