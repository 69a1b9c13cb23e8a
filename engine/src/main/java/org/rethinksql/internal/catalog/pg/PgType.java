package org.rethinksql.internal.catalog.pg;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.schema.StoredSql;
import org.rethinksql.internal.value.SqlType;

/**
 * A row of {@code pg_type}.
 *
 * @param array the OID of the type of its arrays, or 0
 * @param element the OID of its elements' type, or 0
 * @param length its size in bytes, or -1 if that varies
 * @param labels those of an enum
 */
record PgType(
        long oid,
        Namespace namespace,
        String name,
        String sqlName,
        int length,
        char category,
        long array,
        long element,
        List<String> labels) {
    static final long DEFAULT_COLLATION = 100;
    static final long C_COLLATION = 950;

    /** The bytes that PostgreSQL adds to a length in a type modifier. */
    private static final int HEADER = 4;

    private static final int SCALE_BITS = 16;
    private static final int SCALE_MASK = 0xffff;

    static final List<PgType> BUILT_IN = List.of(
            builtIn(16, 1000, "bool", "boolean", 1, 'B'),
            builtIn(17, 1001, "bytea", "bytea", -1, 'U'),
            builtIn(18, 1002, "char", "\"char\"", 1, 'Z'),
            builtIn(19, 1003, "name", "name", 64, 'S'),
            builtIn(20, 1016, "int8", "bigint", 8, 'N'),
            builtIn(21, 1005, "int2", "smallint", 2, 'N'),
            builtIn(22, 1006, "int2vector", "int2vector", -1, 'A'),
            builtIn(23, 1007, "int4", "integer", 4, 'N'),
            builtIn(25, 1009, "text", "text", -1, 'S'),
            builtIn(26, 1028, "oid", "oid", 4, 'N'),
            builtIn(30, 1013, "oidvector", "oidvector", -1, 'A'),
            builtIn(114, 199, "json", "json", -1, 'U'),
            builtIn(700, 1021, "float4", "real", 4, 'N'),
            builtIn(701, 1022, "float8", "double precision", 8, 'N'),
            builtIn(790, 791, "money", "money", 8, 'N'),
            builtIn(1042, 1014, "bpchar", "character", -1, 'S'),
            builtIn(1043, 1015, "varchar", "character varying", -1, 'S'),
            builtIn(1082, 1182, "date", "date", 4, 'D'),
            builtIn(1083, 1183, "time", "time without time zone", 8, 'D'),
            builtIn(1114, 1115, "timestamp", "timestamp without time zone", 8, 'D'),
            builtIn(1184, 1185, "timestamptz", "timestamp with time zone", 8, 'D'),
            builtIn(1186, 1187, "interval", "interval", 16, 'T'),
            builtIn(1560, 1561, "bit", "bit", -1, 'V'),
            builtIn(1562, 1563, "varbit", "bit varying", -1, 'V'),
            builtIn(1700, 1231, "numeric", "numeric", -1, 'N'),
            builtIn(2205, 2210, "regclass", "regclass", 4, 'N'),
            builtIn(2206, 2211, "regtype", "regtype", 4, 'N'),
            builtIn(2249, 2287, "record", "record", -1, 'P'),
            builtIn(2950, 2951, "uuid", "uuid", 16, 'U'),
            builtIn(3802, 3807, "jsonb", "jsonb", -1, 'U'),
            builtIn(4089, 4090, "regnamespace", "regnamespace", 4, 'N'));

    private static PgType builtIn(long oid, long array, String name, String sqlName, int length, char category) {
        return new PgType(oid, Namespace.CATALOG, name, sqlName, length, category, array, 0, List.of());
    }

    /** A type that PostgreSQL does not have built in. */
    static PgType added(Oids oids, Namespace namespace, String name, char category, List<String> labels) {
        return new PgType(
                oids.next(namespace.database(), name),
                namespace,
                name,
                StoredSql.written(name),
                labels.isEmpty() ? -1 : Integer.BYTES,
                category,
                oids.next(namespace.database(), "_" + name),
                0,
                labels);
    }

    PgType arrayType() {
        return new PgType(array, namespace, "_" + name, sqlName + "[]", -1, 'A', 0, oid, List.of());
    }

    boolean isPassedByValue() {
        return length > 0 && length <= Long.BYTES;
    }

    long collation() {
        return switch (scalarName()) {
            case "name" -> C_COLLATION;
            case "text", "varchar", "bpchar", "citext" -> DEFAULT_COLLATION;
            default -> 0;
        };
    }

    private String scalarName() {
        return element == 0 ? name : name.substring(1);
    }

    /** A column's {@code atttypmod}. */
    long modifier(SqlType column) {
        SqlType type = column.shown().scalar();
        if (type.precision() == SqlType.ANY) {
            return -1;
        }
        return switch (scalarName()) {
            case "varchar", "bpchar" -> (long) type.precision() + HEADER;
            case "numeric" -> ((long) type.precision() << SCALE_BITS) + Math.max(0, type.scale()) + HEADER;
            case "bit", "varbit" -> type.precision();
            // A column that was declared with no precision has 6 digits, and so cannot be told from one that asked for
            // them.
            case "time", "timestamp", "timestamptz" -> type.precision() == 6 ? -1 : type.precision();
            default -> -1;
        };
    }

    /** The name that {@code format_type} gives. */
    String format(@Nullable Long modifier) {
        if (modifier == null) {
            return sqlName;
        } else if (modifier < 0) {
            return scalarName().equals("bpchar") ? sqlName.replace("character", "bpchar") : sqlName;
        }
        String size = switch (scalarName()) {
            case "varchar", "bpchar" -> "(" + (modifier - HEADER) + ")";
            case "numeric" ->
                "(" + ((modifier - HEADER) >> SCALE_BITS) + "," + ((modifier - HEADER) & SCALE_MASK) + ")";
            case "bit", "varbit", "time", "timestamp", "timestamptz" -> "(" + modifier + ")";
            default -> "";
        };
        return sqlName.replaceFirst("(?= with|\\[|$)", size);
    }
}
