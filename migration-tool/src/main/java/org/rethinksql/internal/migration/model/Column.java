package org.rethinksql.internal.migration.model;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.SqlType;

/**
 * A column of a source or a target.
 *
 * @param typeName the type as its own database spells it
 * @param path where a document, or an array's element, keeps the value
 * @param nextValue what an identity column would give next; null for other columns
 */
public record Column(
        String name,
        SqlType type,
        String typeName,
        Role role,
        List<String> path,
        boolean nullable,
        @Nullable String defaultSql,
        @Nullable Long nextValue,
        @Nullable String comment) {
    /** A floating-point type that its database keeps in 32 bits. */
    public static final SqlType SINGLE = new SqlType(Kind.DOUBLE, 24, SqlType.ANY);

    /** What part of a document a column stands for. */
    public enum Role {
        FIELD,
        /** In a child table, the key of the document. */
        ROOT_KEY,
        /** In a child table, an element's position in its array. */
        POSITION,
        /** The fields of a declared table's document that its declaration lacks. */
        OTHER_FIELDS
    }

    /** A nullable column with no default. */
    public static Column of(String name, SqlType type, Role role, List<String> path) {
        return new Column(name, type, type.toString(), role, path, true, null, null, null);
    }

    public Kind kind() {
        return type.kind();
    }

    public Column withType(SqlType newType, String newTypeName) {
        return new Column(name, newType, newTypeName, role, path, nullable, defaultSql, nextValue, comment);
    }

    public Column withName(String newName) {
        return new Column(newName, type, typeName, role, path, nullable, defaultSql, nextValue, comment);
    }
}
