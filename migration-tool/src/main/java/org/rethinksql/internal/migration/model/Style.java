package org.rethinksql.internal.migration.model;

/** The options that decide the layout of a target's tables. They are stored, so that sync can apply them later. */
public record Style(ObjectsAs objects, ArraysAs arrays, NameCase nameCase, Orphans orphans, boolean escapeNul) {
    public static final Style DEFAULT =
            new Style(ObjectsAs.COLUMNS, ArraysAs.TABLES, NameCase.KEEP, Orphans.SKIP, false);

    public enum ObjectsAs {
        COLUMNS,
        JSON
    }

    public enum ArraysAs {
        TABLES,
        JSON
    }

    public enum NameCase {
        KEEP,
        LOWER,
        UPPER
    }

    /** What becomes of a foreign key that some rows break. The rows are kept either way. */
    public enum Orphans {
        SKIP,
        NOT_VALID
    }
}
