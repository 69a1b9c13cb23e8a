package org.rethinksql.internal.config;

import java.time.ZoneId;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.schema.StoredSql;
import org.rethinksql.internal.value.Product;
import org.rethinksql.internal.value.SqlMode;

/**
 * The properties of PostgreSQL's and MySQL's own drivers, which an application may leave in its URL under that mode.
 * Each is honoured, or changes nothing here, or is refused unless it has the value that describes what we do.
 */
public final class DriverProperties {
    private static final String ANY = "(?s).*";
    private static final String FLAG = "true|false";
    private static final String NUMBER = "[0-9]{1,9}";

    /** The values that each property may have. */
    private static final Map<String, String> POSTGRESQL = table(
            """
            ApplicationName assumeMinServerVersion binaryTransfer binaryTransferDisable binaryTransferEnable
            cancelSignalTimeout cleanupSavepoints databaseMetadataCacheFields databaseMetadataCacheFieldsMiB defaultRowFetchSize
            disableColumnSanitiser hostRecheckSeconds loadBalanceHosts loggerFile loggerLevel logServerErrorDetail
            logUnclosedConnections preferQueryMode preparedStatementCacheQueries preparedStatementCacheSizeMiB
            prepareThreshold protocolVersion receiveBufferSize reWriteBatchedInserts sendBufferSize stringtype
            targetServerType tcpKeepAlive tcpNoDelay currentSchema sslrootcert sslcert sslkey escapeSyntaxCallMode""",
            "connectTimeout",
            NUMBER,
            "sslmode",
            "disable|allow|prefer|require|verify-ca|verify-full",
            "gssEncMode",
            "disable|allow|prefer",
            "charSet",
            "utf-?8|unicode",
            "autosave",
            "never",
            "readOnlyMode",
            "transaction|always");

    private static final Map<String, String> MYSQL = table(
            """
            allowPublicKeyRetrieval alwaysSendSetIsolation autoReconnect autoReconnectForPools cacheCallableStmts
            cachePrepStmts cacheResultSetMetadata cacheServerConfiguration characterEncoding characterSetResults
            defaultFetchSize dontTrackOpenResources dumpQueriesOnException elideSetAutoCommits enabledTLSProtocols
            failOverReadOnly initialTimeout logger logSlowQueries maintainTimeStats maxAllowedPacket maxReconnects
            nullNamePatternMatchesAll prepStmtCacheSize prepStmtCacheSqlLimit profileSQL rewriteBatchedStatements
            tcpKeepAlive tcpNoDelay tlsVersions useCompression useCursorFetch useInformationSchema
            useJDBCCompliantTimezoneShift useLegacyDatetimeCode useLocalSessionState useLocalTransactionState
            useServerPrepStmts useTimezone useUnicode verifyServerCertificate zeroDateTimeBehavior
            scrollTolerantForwardOnly
            forceConnectionTimeZoneToSession serverTimezone connectionTimeZone sessionVariables""",
            "connectTimeout",
            NUMBER,
            "useSSL",
            FLAG,
            "requireSSL",
            FLAG,
            "sslMode",
            "disabled|preferred|required|verify_ca|verify_identity",
            "allowMultiQueries",
            FLAG,
            "continueBatchOnError",
            FLAG,
            "createDatabaseIfNotExist",
            FLAG,
            "nullCatalogMeansCurrent",
            FLAG,
            "nullDatabaseMeansCurrent",
            FLAG,
            "tinyInt1isBit",
            FLAG,
            "connectionCollation",
            "utf8(mb[34])?_(general_ci|unicode_ci|0900_ai_ci)",
            "databaseTerm",
            "catalog",
            "jdbcCompliantTruncation",
            "true",
            "preserveInstants",
            "true",
            "sendFractionalSeconds",
            "true",
            "yearIsDateType",
            "true",
            "useAffectedRows",
            "false",
            "useOldAliasMetadataBehavior",
            "false",
            "allowLoadLocalInfile",
            "false");

    private final Product product;
    private final Map<String, String> values = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

    /** Takes those of the given properties that the product's driver has. */
    DriverProperties(Product product, Map<String, String> given) {
        this.product = product;
        given.forEach((name, value) -> {
            String accepted = of(product).get(name);
            if (accepted != null && !value.isEmpty()) {
                if (!value.matches("(?i)" + accepted)) {
                    throw new SqlError(
                            SqlState.CANNOT_CONNECT, "The property " + name + "=" + value + " is not supported");
                }
                values.put(name, value);
            }
        });
    }

    private static Map<String, String> table(String free, String... namesAndValues) {
        Map<String, String> table = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        Stream.of(free.split("\\s+")).forEach(name -> table.put(name, ANY));
        for (int i = 0; i < namesAndValues.length; i += 2) {
            table.put(namesAndValues[i], namesAndValues[i + 1]);
        }
        return table;
    }

    private static Map<String, String> of(Product product) {
        return switch (product) {
            case RETHINKDB -> Map.of();
            case POSTGRESQL -> POSTGRESQL;
            case MYSQL -> MYSQL;
        };
    }

    /** Whether either driver has a property of this name. */
    static boolean exists(String name) {
        return POSTGRESQL.containsKey(name) || MYSQL.containsKey(name);
    }

    /** Refuses a property in a URL that the mode's driver does not have. */
    void require(String name) {
        if (!of(product).containsKey(name)) {
            String mode = MYSQL.containsKey(name) ? "mysql" : "postgresql";
            throw new SqlError(
                    SqlState.CANNOT_CONNECT, "The URL has an unknown option \"" + name + "\". It needs mode=" + mode);
        }
    }

    /** The options that say the same. */
    Map<Option, String> options() {
        Map<Option, String> options = new EnumMap<>(Option.class);
        if (is("sslmode", "require.*|verify.*")
                || is("requireSSL", "true")
                || (is("useSSL", "true") && !values.containsKey("sslMode"))) {
            options.put(Option.SSL, "true");
        }
        Map.of("sslrootcert", Option.SSL_CA_FILE, "sslcert", Option.SSL_CERT_FILE, "sslkey", Option.SSL_KEY_FILE)
                .forEach((name, option) -> {
                    if (values.containsKey(name) && !is("sslmode", "disable")) {
                        options.put(option, values.get(name));
                    }
                });
        String zone = values.getOrDefault("connectionTimeZone", values.get("serverTimezone"));
        if (zone != null && !zone.matches("(?i)local|server")) {
            options.put(Option.TIME_ZONE, ZoneId.SHORT_IDS.getOrDefault(zone, zone));
        }
        String timeout = values.get("connectTimeout");
        if (timeout != null) {
            options.put(
                    Option.LOGIN_TIMEOUT,
                    product == Product.MYSQL ? String.valueOf((Long.parseLong(timeout) + 999) / 1000) : timeout);
        }
        return options;
    }

    /** The statements that a session runs first. */
    public List<String> startStatements(String database) {
        List<String> statements = new ArrayList<>();
        if (is("createDatabaseIfNotExist", "true")) {
            statements.add("CREATE DATABASE IF NOT EXISTS " + StoredSql.quoted(database, SqlMode.MYSQL));
        }
        Map.of("currentSchema", "search_path", "ApplicationName", "application_name")
                .forEach((name, variable) -> {
                    if (values.containsKey(name)) {
                        statements.add("SELECT set_config('" + variable + "', '"
                                + values.get(name).replace("'", "''") + "', false)");
                    }
                });
        if (values.containsKey("connectionCollation")) {
            statements.add("SET collation_connection = '" + values.get("connectionCollation") + "'");
        }
        if (values.containsKey("sessionVariables")) {
            statements.add("SET " + values.get("sessionVariables"));
        }
        return statements;
    }

    public boolean allowsSeveralStatements() {
        return !is("allowMultiQueries", "false");
    }

    /** Whether MySQL's driver goes on after an entry of a batch fails. */
    public boolean continuesBatch() {
        return !is("continueBatchOnError", "false");
    }

    /** Whether metadata that is asked for no catalog lists only the current one. */
    public boolean nullCatalogMeansCurrent() {
        return is("nullCatalogMeansCurrent", "true") || is("nullDatabaseMeansCurrent", "true");
    }

    public boolean tinyIntIsBoolean() {
        return !is("tinyInt1isBit", "false");
    }

    private boolean is(String name, String pattern) {
        return values.getOrDefault(name, "").matches("(?i)" + pattern);
    }
}
