package org.rethinksql.internal.value;

import java.util.Locale;

/** PostgreSQL's two names for each type. */
public final class PostgresTypes {
    private PostgresTypes() {}

    /** The name in {@code pg_type}, which drivers report, such as {@code int4} or {@code _text}. */
    public static String catalogName(SqlType given) {
        SqlType type = given.shown();
        if (type.isRow()) {
            return "record";
        } else if (type.declared() instanceof EnumType declared) {
            return declared.name();
        }
        return switch (type.variant()) {
            case NONE -> ofKind(type);
            case VARYING -> "varchar";
            case CHAR -> "bpchar";
            case BYTE -> "char";
            case LARGE_OBJECT -> "oid";
            case VECTOR -> "int2vector";
            case REAL -> "float4";
            case NAME, BIT, VARBIT, MONEY, JSON, OID, REGCLASS, REGTYPE, REGNAMESPACE ->
                type.variant().name().toLowerCase(Locale.ROOT);
        };
    }

    private static String ofKind(SqlType type) {
        return switch (type.kind()) {
            case UNKNOWN, MIXED -> "text";
            case BOOLEAN -> "bool";
            case SMALLINT -> "int2";
            case INTEGER -> "int4";
            case BIGINT, WHOLE -> "int8";
            case DECIMAL -> "numeric";
            case DOUBLE -> "float8";
            case VARCHAR -> type.precision() == SqlType.ANY ? "text" : "varchar";
            case VARBINARY -> "bytea";
            case JSON -> "jsonb";
            case ARRAY -> "_" + catalogName(type.scalar());
            case UUID, DATE, TIME, TIMESTAMP, TIMESTAMPTZ, INTERVAL ->
                type.kind().name().toLowerCase(Locale.ROOT);
        };
    }

    /** The name that {@code pg_typeof} gives, such as {@code integer} or {@code text[]}. */
    public static String sqlName(SqlType type) {
        if (type.kind() == Kind.ARRAY && type.variant() != Variant.VECTOR) {
            return sqlName(type.scalar()) + "[]";
        } else if (type.kind() == Kind.UNKNOWN) {
            return "unknown";
        }
        String name = catalogName(type);
        return switch (name) {
            case "bool" -> "boolean";
            case "int2" -> "smallint";
            case "int4" -> "integer";
            case "int8" -> "bigint";
            case "float4" -> "real";
            case "float8" -> "double precision";
            case "varchar" -> "character varying";
            case "bpchar" -> "character";
            case "char" -> "\"char\"";
            case "varbit" -> "bit varying";
            case "time", "timestamp" -> name + " without time zone";
            case "timestamptz" -> "timestamp with time zone";
            default -> name;
        };
    }
}
