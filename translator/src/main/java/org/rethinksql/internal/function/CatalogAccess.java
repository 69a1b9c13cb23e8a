package org.rethinksql.internal.function;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;

/** The objects of {@code pg_catalog}, as functions see them. */
@FunctionalInterface
public interface CatalogAccess {
    /** The OID of the session's account, which is shown as the owner of everything. */
    long OWNER = 10;

    /** For a statement outside any session. */
    CatalogAccess NONE = () -> {
        throw SqlError.unsupported("Reading pg_catalog without a connection");
    };

    /** The objects as they are when a statement first asks. */
    Objects objects();

    /** The catalogs whose objects have a name that stands for their OID, as in {@code 'users'::regclass}. */
    enum Space {
        CLASS,
        TYPE,
        NAMESPACE;

        public SqlError unknown(String name) {
            return switch (this) {
                case CLASS ->
                    new SqlError(SqlState.UNKNOWN_TABLE, "There is no table, view, index or sequence " + name);
                case TYPE -> new SqlError(SqlState.UNKNOWN_OBJECT, "There is no type " + name);
                case NAMESPACE -> new SqlError(SqlState.UNKNOWN_DATABASE, "There is no schema " + name);
            };
        }
    }

    /** Each method gives null if there is no such object. */
    interface Objects {
        /** The OID of a name that is written as in SQL. */
        @Nullable
        Long oid(Space space, String name);

        /** The shortest name by which this session finds an object. */
        @Nullable
        String name(Space space, long oid);

        /** Whether the search path finds a relation or a type. */
        @Nullable
        Boolean isVisible(long oid);

        /** A type with its modifier, as it is written in a column definition. */
        @Nullable
        String typeName(long oid, @Nullable Long modifier);

        /** The comment on an object or, from 1, on one of its columns. */
        @Nullable
        String comment(long oid, long column);

        @Nullable
        String constraintDefinition(long oid);

        /** The statement that creates an index or, from 1, one of its keys. */
        @Nullable
        String indexDefinition(long oid, long key);

        @Nullable
        String viewDefinition(long oid);

        /** An object's type, schema, name and full name, as {@code pg_identify_object} gives them. */
        @Nullable
        List<@Nullable String> identify(long catalog, long oid);

        /** The value that was last drawn from a sequence, or null if none was. */
        @Nullable
        Long lastValue(long oid);
    }
}
