package org.rethinksql.internal.cli;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.lex.TypeNames;
import org.rethinksql.internal.migration.message.UsageError;
import org.rethinksql.internal.migration.model.Style;
import org.rethinksql.internal.migration.plan.Choices;
import org.rethinksql.internal.value.SqlType;
import picocli.CommandLine.Option;

/** The options that choose what is copied, and what it becomes. */
final class MappingOptions {
    @Option(
            names = "--table",
            paramLabel = "NAME",
            split = "\\s*,\\s*",
            splitSynopsisLabel = ",",
            description = "Only these tables; * stands for any text.")
    private List<String> tables = new ArrayList<>();

    @Option(
            names = "--exclude",
            paramLabel = "NAME",
            split = "\\s*,\\s*",
            splitSynopsisLabel = ",",
            description = "Not these tables or child tables.")
    private List<String> excluded = new ArrayList<>();

    @Option(names = "--rename", paramLabel = "OLD=NEW", description = "Another name for a table.")
    private List<String> renames = new ArrayList<>();

    @Option(names = "--where", paramLabel = "TABLE:CONDITION", description = "Only the rows that meet a condition.")
    private List<String> conditions = new ArrayList<>();

    @Option(names = "--type", paramLabel = "TABLE.COLUMN=TYPE", description = "Another SQL type for a column.")
    private List<String> types = new ArrayList<>();

    @Option(
            names = "--embed",
            paramLabel = "TABLE=PARENT.FIELD",
            description = "Put a table's rows in an array in their parents' documents.")
    private List<String> embeds = new ArrayList<>();

    @Option(
            names = "--objects",
            paramLabel = "AS",
            description = "columns (default): JSON and a column for each field; json: JSON alone.")
    private Style.ObjectsAs objects = Style.DEFAULT.objects();

    @Option(
            names = "--arrays",
            paramLabel = "AS",
            description = "tables (default): JSON and a child table; json: JSON alone.")
    private Style.ArraysAs arrays = Style.DEFAULT.arrays();

    @Option(names = "--name-case", paramLabel = "CASE", description = "keep (default), lower or upper.")
    private Style.NameCase nameCase = Style.DEFAULT.nameCase();

    @Option(
            names = "--not-valid",
            description = "Add a foreign key that orphan rows break as NOT VALID, instead of leaving it out.")
    private boolean notValid;

    @Option(names = "--escape-nul", description = "Write NUL in text reversibly, for PostgreSQL.")
    private boolean escapeNul;

    Choices choices() {
        Map<String, SqlType> parsed = new LinkedHashMap<>();
        pairs("--type TABLE.COLUMN=TYPE", types, '=').forEach((column, type) -> {
            try {
                parsed.put(column, TypeNames.parse(type));
            } catch (SqlError e) {
                throw new UsageError("--type " + column + ": " + e.reason());
            }
        });
        return new Choices(
                tables,
                excluded,
                pairs("--rename OLD=NEW", renames, '='),
                pairs("--where TABLE:CONDITION", conditions, ':'),
                parsed,
                pairs("--embed TABLE=PARENT.FIELD", embeds, '='),
                new Style(
                        objects, arrays, nameCase, notValid ? Style.Orphans.NOT_VALID : Style.Orphans.SKIP, escapeNul));
    }

    private static Map<String, String> pairs(String form, List<String> values, char separator) {
        Map<String, String> pairs = new LinkedHashMap<>();
        for (String value : values) {
            int split = value.indexOf(separator);
            String name = value.substring(0, Math.max(split, 0)).strip();
            if (name.isEmpty() || value.substring(split + 1).isBlank()) {
                throw new UsageError("Expected " + form + ", not " + value);
            } else if (pairs.put(name, value.substring(split + 1).strip()) != null) {
                throw new UsageError(form.substring(0, form.indexOf(' ')) + " is given twice for " + name);
            }
        }
        return pairs;
    }
}
