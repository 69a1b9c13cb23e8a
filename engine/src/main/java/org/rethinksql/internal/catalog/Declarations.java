package org.rethinksql.internal.catalog;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.value.EnumType;

/**
 * All of a database's declarations. They are one document, so that a change to several is atomic.
 *
 * @param revision changes with every change; empty if nothing is stored yet
 * @param catalogId the id of the catalog table that they were written to. A restore from a dump changes every id.
 */
public record Declarations(String revision, String catalogId, Map<String, Declaration> byName) {
    public static final String ID = "schema";
    /** The format of a sequence, and of declarations that need no later one. */
    public static final int FORMAT = 1;

    /** The format of declarations that have an array column, which a reader of format 1 would take for its element. */
    static final int FORMAT_WITH_ARRAYS = 2;

    /** This format adds modes, variants of types, computed columns, and indexes on expressions. */
    static final int FORMAT_WITH_MODES = 3;

    /** The newest format. It adds collations, enums, MySQL's types and clauses, and deferrable constraints. */
    static final int NEWEST_FORMAT = 4;

    static final Declarations NONE = new Declarations("", "", Map.of());

    /** Reads the document of {@code _rethinksql} whose id is {@link #ID}. */
    public static Declarations of(String database, Map<?, ?> document) {
        Fields fields = new Fields(document);
        requireKnownFormat(fields, NEWEST_FORMAT, "The declarations of database " + database);
        Map<String, Declaration> byName = new TreeMap<>();
        for (Fields entry : fields.objects("entries")) {
            byName.put(entry.text("name"), DeclarationFormat.read(database, entry));
        }
        return new Declarations(fields.text("revision"), fields.text("catalog_id"), byName);
    }

    static void requireKnownFormat(Fields document, int newest, String what) {
        long format = document.number("format");
        if (format > newest) {
            throw new SqlError(
                    SqlState.NEWER_FORMAT,
                    what + " are stored in format " + format + ", but this driver knows none after format " + newest
                            + ". Use a newer release of rethinksql");
        }
    }

    public Map<String, Object> toDocument() {
        List<Object> entries = new ArrayList<>();
        byName.forEach((name, declaration) -> entries.add(DeclarationFormat.write(name, declaration)));
        int format = byName.values().stream().mapToInt(FormatVersions::of).max().orElse(FORMAT);
        return Map.of("id", ID, "format", format, "revision", revision, "catalog_id", catalogId, "entries", entries);
    }

    /** The enums, in the order of their names. */
    public List<EnumType> enumTypes() {
        List<EnumType> types = new ArrayList<>();
        byName.forEach((name, declaration) -> {
            if (declaration instanceof Declaration.Enumeration type) {
                types.add(new EnumType(name.substring(Declaration.Enumeration.PREFIX.length()), type.labels()));
            }
        });
        return types;
    }

    public Map<String, Declaration.Table> tables() {
        Map<String, Declaration.Table> tables = new TreeMap<>();
        byName.forEach((name, declaration) -> {
            if (declaration instanceof Declaration.Table table) {
                tables.put(name, table);
            }
        });
        return tables;
    }
}
