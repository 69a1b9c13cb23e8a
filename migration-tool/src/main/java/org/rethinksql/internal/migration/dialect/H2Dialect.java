package org.rethinksql.internal.migration.dialect;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import org.h2.api.ErrorCode;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.migration.model.Column;
import org.rethinksql.internal.value.Json;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.value.Values;

final class H2Dialect extends Dialect {
    @Override
    public String name() {
        return "H2";
    }

    /** By default H2 closes on Ctrl-C, but sync still has to write after that signal. */
    @Override
    public Map<String, String> connectOptions(String url, boolean readOnly) {
        String given = url.toUpperCase(Locale.ROOT);
        Map<String, String> options = new HashMap<>();
        if (readOnly) {
            options.put("IFEXISTS", "TRUE");
        } else if (!given.contains(";AUTO_SERVER=")) {
            options.put("DB_CLOSE_ON_EXIT", "FALSE");
        }
        options.keySet().removeIf(name -> given.contains(";" + name + "="));
        return options;
    }

    @Override
    public boolean meansNoFile(SQLException failure) {
        return failure.getErrorCode() == ErrorCode.DATABASE_NOT_FOUND_WITH_IF_EXISTS_1;
    }

    @Override
    public SchemaReader schema(Connection connection) throws SQLException {
        return new H2Schema(connection);
    }

    @Override
    public int maxNameLength() {
        return 256;
    }

    @Override
    public boolean isReserved(String name, boolean column) {
        return name.equals("_ROWID_");
    }

    /** H2's NUMERIC has no fraction unless it is given a scale. */
    @Override
    public String typeName(SqlType type, boolean keyed) {
        return switch (type.kind()) {
            case DOUBLE -> "DOUBLE PRECISION";
            case DECIMAL -> type.precision() == SqlType.ANY ? "DECFLOAT" : sized("NUMERIC", type);
            case TIME -> type.precision() == SqlType.ANY ? "TIME(6)" : type.toString();
            case INTERVAL -> "VARCHAR";
            case JSON, ARRAY -> keyed ? "VARCHAR" : "JSON";
            case UNKNOWN,
                    BOOLEAN,
                    SMALLINT,
                    INTEGER,
                    BIGINT,
                    WHOLE,
                    VARCHAR,
                    UUID,
                    VARBINARY,
                    DATE,
                    TIMESTAMP,
                    TIMESTAMPTZ,
                    MIXED -> type.toString();
        };
    }

    @Override
    public @Nullable String constant(Object value, SqlType type) {
        return value instanceof Json ? "JSON " + literal(Values.text(value)) : super.constant(value, type);
    }

    @Override
    public String notValid() {
        return " NOCHECK";
    }

    @Override
    public @Nullable String indexPart(Column column) {
        return column.typeName().equals("JSON") ? null : super.indexPart(column);
    }

    @Override
    public @Nullable String retype(String table, Column from, Column to) {
        return convertsInPlace(from, to)
                ? alter(table) + "ALTER COLUMN " + quote(to.name()) + " SET DATA TYPE " + to.typeName()
                : null;
    }

    @Override
    public String select(Column column, String quotedName) {
        return column.typeName().endsWith("ARRAY") ? "CAST(" + quotedName + " AS JSON)" : quotedName;
    }

    @Override
    public String marker(Column column) {
        return column.typeName().equals("JSON") ? "? FORMAT JSON" : "?";
    }
}
