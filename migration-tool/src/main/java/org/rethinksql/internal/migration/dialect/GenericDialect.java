package org.rethinksql.internal.migration.dialect;

import java.sql.DatabaseMetaData;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Types;
import java.util.HashMap;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.migration.message.Failure;
import org.rethinksql.internal.migration.model.Column;
import org.rethinksql.internal.migration.model.Table;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.SqlType;

/** A database with no dialect of its own. Everything comes from its JDBC driver's metadata. */
final class GenericDialect extends Dialect {
    /** The length of text in a key. Few databases allow unlimited text there. */
    private static final int KEY_LENGTH = 255;

    private final String quote;
    private final int maxNameLength;
    private final boolean ignoresCase;
    private final Map<Integer, DriverType> types = new HashMap<>();

    private record DriverType(String name, int largest, boolean sized) {}

    GenericDialect(@Nullable DatabaseMetaData metadata) throws SQLException {
        quote = metadata == null ? "\"" : metadata.getIdentifierQuoteString().strip();
        int longest =
                metadata == null ? 0 : Math.min(metadata.getMaxTableNameLength(), metadata.getMaxColumnNameLength());
        maxNameLength = longest > 0 ? longest : 63;
        ignoresCase = metadata == null || !metadata.supportsMixedCaseQuotedIdentifiers();
        if (metadata != null) {
            try (ResultSet row = metadata.getTypeInfo()) {
                while (row.next()) {
                    types.putIfAbsent(
                            row.getInt("DATA_TYPE"),
                            new DriverType(
                                    row.getString("TYPE_NAME"),
                                    (int) Math.min(Integer.MAX_VALUE, row.getLong("PRECISION")),
                                    row.getString("CREATE_PARAMS") != null));
                }
            }
        }
    }

    @Override
    public String name() {
        return "JDBC";
    }

    @Override
    public String quote(String name) {
        return quote.isEmpty() ? name : quote + name.replace(quote, quote + quote) + quote;
    }

    @Override
    public int maxNameLength() {
        return maxNameLength;
    }

    @Override
    public boolean ignoresCase() {
        return ignoresCase;
    }

    @Override
    public String legalName(String name, boolean column) {
        return quote.isEmpty() ? name.replaceAll("\\W", "_") : super.legalName(name, column);
    }

    @Override
    public SqlType storable(SqlType wanted, boolean keyed) {
        boolean unbounded = wanted.precision() == SqlType.ANY;
        return switch (wanted.kind()) {
            case VARCHAR, VARBINARY ->
                keyed && unbounded ? new SqlType(wanted.kind(), KEY_LENGTH, SqlType.ANY) : wanted;
            case DECIMAL -> unbounded ? new SqlType(Kind.DECIMAL, 31, 10) : wanted;
            case TIME, TIMESTAMP -> unbounded ? new SqlType(wanted.kind(), 6, SqlType.ANY) : wanted;
            case TIMESTAMPTZ -> storable(new SqlType(Kind.TIMESTAMP, wanted.precision(), SqlType.ANY), keyed);
            case BOOLEAN ->
                types.containsKey(Types.BOOLEAN) || types.containsKey(Types.BIT) ? wanted : SqlType.SMALLINT;
            case UNKNOWN, SMALLINT, INTEGER, BIGINT, WHOLE, DOUBLE, UUID, DATE, INTERVAL, JSON, ARRAY, MIXED -> wanted;
        };
    }

    @Override
    public String typeName(SqlType type, boolean keyed) {
        return switch (type.kind()) {
            case BOOLEAN -> spell(type, Types.BOOLEAN, Types.BIT);
            case SMALLINT -> spell(type, Types.SMALLINT, Types.INTEGER);
            case INTEGER -> spell(type, Types.INTEGER);
            case BIGINT -> spell(type, Types.BIGINT);
            case DOUBLE -> spell(type, Types.DOUBLE, Types.FLOAT);
            case DECIMAL -> spell(type, Types.DECIMAL, Types.NUMERIC);
            case DATE -> spell(type, Types.DATE);
            case TIME -> spell(type, Types.TIME);
            case TIMESTAMP -> spell(type, Types.TIMESTAMP);
            case VARBINARY -> spell(longest(type, keyed, Types.VARBINARY), Types.VARBINARY, Types.BLOB);
            case UNKNOWN, WHOLE, VARCHAR, UUID, TIMESTAMPTZ, INTERVAL, JSON, ARRAY, MIXED ->
                spell(longest(type, keyed, Types.VARCHAR), Types.NVARCHAR, Types.VARCHAR);
        };
    }

    private SqlType longest(SqlType type, boolean keyed, int jdbcType) {
        DriverType driverType = types.get(jdbcType);
        int largest = keyed || driverType == null ? KEY_LENGTH : driverType.largest();
        return type.precision() == SqlType.ANY ? new SqlType(type.kind(), largest, SqlType.ANY) : type;
    }

    private String spell(SqlType type, int... jdbcTypes) {
        for (int jdbcType : jdbcTypes) {
            DriverType driverType = types.get(jdbcType);
            if (driverType != null) {
                return driverType.sized() ? sized(driverType.name(), type) : driverType.name();
            }
        }
        throw new Failure("The target's driver offers no type for " + type + ". Choose another with --type");
    }

    @Override
    public @Nullable String caveat(SqlType type) {
        return type.kind().hasDate() ? "times are written in UTC, without their offset" : null;
    }

    /** Databases share no syntax for identity columns. */
    @Override
    public boolean allowsIdentity(Table table, Column column) {
        return false;
    }

    @Override
    public boolean hasCommentOn() {
        return false;
    }
}
