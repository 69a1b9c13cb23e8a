package org.rethinksql.internal.jdbc;

import java.sql.DatabaseMetaData;
import java.sql.ResultSet;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.Product;
import org.rethinksql.internal.value.SqlMode;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.value.Variant;

/** The types that a column can be declared with. */
final class TypeListing {
    /** Of types that share a JDBC code, the one that fits it best comes first. */
    private static final List<SqlType> TYPES = List.of(
            SqlType.BOOLEAN,
            SqlType.SMALLINT,
            SqlType.INTEGER,
            SqlType.BIGINT,
            new SqlType(Kind.DECIMAL, 1000, 1000),
            SqlType.DOUBLE,
            SqlType.VARCHAR,
            SqlType.JSON,
            SqlType.INTERVAL,
            SqlType.UUID,
            SqlType.VARBINARY,
            SqlType.DATE,
            SqlType.TIME,
            SqlType.TIMESTAMP,
            SqlType.TIMESTAMPTZ);

    private static final List<SqlType> VARIANTS = List.of(
            SqlType.VARCHAR.as(Variant.VARYING),
            SqlType.VARCHAR.as(Variant.CHAR),
            SqlType.REAL,
            SqlType.MONEY,
            SqlType.VARBIT,
            SqlType.JSON.as(Variant.JSON));

    private TypeListing() {}

    static ResultSet all(SqlMode mode) {
        Listing listing = new Listing("""
                TYPE_NAME DATA_TYPE:int PRECISION:int LITERAL_PREFIX LITERAL_SUFFIX CREATE_PARAMS NULLABLE:short
                CASE_SENSITIVE:boolean SEARCHABLE:short UNSIGNED_ATTRIBUTE:boolean FIXED_PREC_SCALE:boolean
                AUTO_INCREMENT:boolean LOCAL_TYPE_NAME MINIMUM_SCALE:short MAXIMUM_SCALE:short SQL_DATA_TYPE:int
                SQL_DATETIME_SUB:int NUM_PREC_RADIX:int""");
        for (SqlType sqlType : types(mode)) {
            JdbcType type = JdbcType.of(sqlType, mode);
            Kind kind = sqlType.kind();
            boolean quoted = !type.isNumeric() && kind != Kind.BOOLEAN;
            listing.add(
                    type.name(),
                    type.code(),
                    type.size(),
                    quoted ? (kind == Kind.VARBINARY ? binaryPrefix(mode) : "'") : null,
                    quoted ? "'" : null,
                    parameters(kind),
                    DatabaseMetaData.typeNullable,
                    type.isText(),
                    kind == Kind.VARCHAR ? DatabaseMetaData.typeSearchable : DatabaseMetaData.typePredBasic,
                    false,
                    false,
                    kind.isInteger() && type.isNumeric(),
                    null,
                    0,
                    type.scale(),
                    null,
                    null,
                    type.isNumeric() ? 10 : null);
        }
        return listing.sortedBy("DATA_TYPE");
    }

    private static List<SqlType> types(SqlMode mode) {
        return switch (Product.of(mode)) {
            case RETHINKDB -> TYPES;
            case POSTGRESQL -> Lists.concat(TYPES, VARIANTS);
            case MYSQL -> MySqlJdbcTypes.all();
        };
    }

    private static String binaryPrefix(SqlMode mode) {
        return mode.has(SqlMode.Choice.POSTGRESQL_TYPES) ? "'\\x" : "X'";
    }

    private static @Nullable String parameters(Kind kind) {
        return switch (kind) {
            case DECIMAL -> "precision,scale";
            case VARCHAR, VARBINARY -> "length";
            case TIME, TIMESTAMP, TIMESTAMPTZ -> "precision";
            case UNKNOWN, BOOLEAN, SMALLINT, INTEGER, BIGINT, WHOLE, DOUBLE, UUID, DATE, INTERVAL, JSON, ARRAY, MIXED ->
                null;
        };
    }
}
