package org.rethinksql.internal.jdbc;

import java.sql.Array;
import java.sql.Types;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.PostgresTypes;
import org.rethinksql.internal.value.SqlType;

/** How PostgreSQL's driver describes a type. */
final class PostgresJdbcTypes {
    /** PostgreSQL's dates can have a longer year and an era. */
    private static final int LONGER_DATE = 3;

    private PostgresJdbcTypes() {}

    /** {@code numbered} is set for a column that draws from a sequence, whose type has another name. */
    static JdbcType of(SqlType type, boolean numbered) {
        JdbcType own = JdbcType.of(type);
        String name = PostgresTypes.catalogName(type);
        Class<?> wrapper = PgjdbcObjects.classOf(type);
        Class<?> javaClass = wrapper == null ? own.javaClass() : wrapper;
        if (type.kind() == Kind.ARRAY) {
            JdbcType element = of(type.scalar(), false);
            return new JdbcType(name, Types.ARRAY, Array.class, element.size(), element.scale());
        }
        return switch (name) {
            case "int2" -> own.named(numbered ? "smallserial" : name);
            case "int4" -> own.named(numbered ? "serial" : name);
            case "int8" -> own.named(numbered ? "bigserial" : name);
            case "oid" -> new JdbcType(name, Types.BIGINT, own.javaClass(), 10, 0);
            case "float4", "float8" -> new JdbcType(name, own.code(), javaClass, own.size(), own.size());
            case "numeric" -> new JdbcType(name, Types.NUMERIC, javaClass, own.size(), own.scale());
            case "bool", "bit" -> new JdbcType(name, Types.BIT, Boolean.class, own.size(), 0);
            case "bytea" -> new JdbcType(name, Types.BINARY, javaClass, own.size(), 0);
            case "date", "timestamp", "timestamptz" ->
                new JdbcType(name, own.code(), javaClass, own.size() + LONGER_DATE, own.scale());
            case "interval" -> new JdbcType(name, Types.OTHER, javaClass, 49, 6);
            case "uuid" -> new JdbcType(name, Types.OTHER, javaClass, JdbcType.UNLIMITED, 0);
            case "json", "jsonb", "record", "varbit" -> new JdbcType(name, Types.OTHER, javaClass, own.size(), 0);
            default -> own.named(name);
        };
    }
}
