package org.rethinksql.internal.hibernate;

import org.hibernate.boot.model.FunctionContributions;
import org.hibernate.dialect.DatabaseVersion;
import org.hibernate.dialect.PostgreSQLDialect;
import org.hibernate.dialect.function.CommonFunctionFactory;
import org.hibernate.type.SqlTypes;

/** PostgreSQL 15's SQL, with the column types of the native mode. */
public final class RethinkDialect extends PostgreSQLDialect {
    private static final int POSTGRESQL_VERSION = 15;

    public RethinkDialect() {
        super(DatabaseVersion.make(POSTGRESQL_VERSION));
    }

    /** Large objects are ordinary values, so ReQL reads them as strings and binary. */
    @Override
    protected String columnType(int code) {
        return switch (code) {
            case SqlTypes.CLOB, SqlTypes.NCLOB -> "text";
            case SqlTypes.BLOB -> "bytea";
            default -> super.columnType(code);
        };
    }

    /** PostgreSQL's {@code length} of a CLOB fetches a large object, but here it is text already. */
    @Override
    public void initializeFunctionRegistry(FunctionContributions functions) {
        super.initializeFunctionRegistry(functions);
        CommonFunctionFactory common = new CommonFunctionFactory(functions);
        common.length_characterLength();
        common.octetLength();
        common.bitLength();
    }

    /** Validation must accept the type that a column is listed with, which for CHAR, CLOB, ARRAY and JSON is VARCHAR. */
    @Override
    public boolean equivalentTypes(int first, int second) {
        return super.equivalentTypes(listed(first), listed(second));
    }

    private static int listed(int code) {
        return switch (code) {
            case SqlTypes.CHAR, SqlTypes.NCHAR, SqlTypes.CLOB, SqlTypes.NCLOB, SqlTypes.ARRAY, SqlTypes.JSON ->
                SqlTypes.VARCHAR;
            case SqlTypes.BLOB -> SqlTypes.VARBINARY;
            default -> code;
        };
    }
}
