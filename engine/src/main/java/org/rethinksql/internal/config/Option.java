package org.rethinksql.internal.config;

import java.time.DateTimeException;
import java.time.ZoneId;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;

/** Every connection option. The property list, the data source and the manual are checked against this. */
public enum Option {
    USER("user", "admin", Format.TEXT, "The account's name."),
    PASSWORD("password", null, Format.SECRET, "The account's password."),
    DB("db", null, Format.TEXT, "The default database, where the URL's path does not name it."),
    MODE("mode", "native", "Whose SQL the connection speaks where databases differ.", "native", "postgresql", "mysql"),
    PUSHDOWN("pushdown", "auto", "How much of a statement the server is asked to do.", "auto", "require", "off"),
    READ_ONLY("readOnly", "false", "Refuses every statement that would change something.", "true", "false"),
    TIME_ZONE("timeZone", null, Format.ZONE, "The session's time zone. The JVM's by default."),
    SAMPLE_SIZE("sampleSize", "1000", Format.COUNT, "The documents read to infer a table's columns. 0 reads all."),
    SCHEMA_CACHE_SECONDS("schemaCacheSeconds", "60", Format.COUNT, "How long a table's description is kept."),
    LOCAL_MEMORY(
            "localMemory",
            null,
            Format.BYTES,
            "What a local sort, join or grouping may hold before it spills to disk. An eighth of the heap by default."),
    LOGIN_TIMEOUT("loginTimeout", "20", Format.COUNT, "The seconds allowed for connecting. 0 sets no limit."),
    SOCKET_TIMEOUT(
            "socketTimeout",
            "60",
            Format.COUNT,
            "The seconds without a sign of life after which the server counts as lost. 0 sets no limit."),
    QUERY_TIMEOUT("queryTimeout", "0", Format.COUNT, "Each new statement's query timeout in seconds. 0 sets no limit."),
    LOCKING(
            "locking",
            "pessimistic",
            "Whether a statement locks its rows and waits, or the commit checks them and fails.",
            "pessimistic",
            "optimistic"),
    LOCK_TIMEOUT(
            "lockTimeout",
            "0",
            Format.COUNT,
            "The seconds after which a wait for a lock fails. With 0, the waiter takes the lock over after 10."),
    READ_MODE("readMode", "single", "Which replicas a read must consult.", "single", "majority", "outdated"),
    DURABILITY("durability", "hard", "Whether a write is on disk before it is acknowledged.", "hard", "soft"),
    SSL("ssl", null, "Encrypts with TLS. On by default where another ssl option is set.", "true", "false"),
    SSL_CA_FILE("sslCaFile", null, Format.TEXT, "A PEM file of the certificates to trust, in place of the JVM's."),
    SSL_CERT_FILE("sslCertFile", null, Format.TEXT, "The client's certificate: a PEM file, or PKCS #12 with its key."),
    SSL_KEY_FILE("sslKeyFile", null, Format.TEXT, "The key of a PEM certificate, as unencrypted PKCS #8 PEM."),
    SSL_PASSWORD("sslPassword", null, Format.SECRET, "The password of a PKCS #12 file.");

    private static final Pattern SIZE = Pattern.compile("([1-9][0-9]{0,17})(?:([kmg])b?)?", Pattern.CASE_INSENSITIVE);

    private enum Format {
        TEXT,
        SECRET,
        CHOICE,
        COUNT,
        BYTES,
        ZONE
    }

    private final String key;
    private final @Nullable String defaultValue;
    private final Format format;
    private final String description;

    @SuppressWarnings("ImmutableEnumChecker") // List.of
    private final List<String> choices;

    Option(String key, @Nullable String defaultValue, String description, String... choices) {
        this(key, defaultValue, Format.CHOICE, description, choices);
    }

    Option(String key, @Nullable String defaultValue, Format format, String description, String... choices) {
        this.key = key;
        this.defaultValue = defaultValue;
        this.format = format;
        this.description = description;
        this.choices = List.of(choices);
    }

    /** The option with this name in any case, or null. */
    public static @Nullable Option named(String name) {
        return Stream.of(values())
                .filter(option -> option.key.equalsIgnoreCase(name))
                .findAny()
                .orElse(null);
    }

    public String key() {
        return key;
    }

    public @Nullable String defaultValue() {
        return defaultValue;
    }

    public String description() {
        return description;
    }

    /** The values it takes, or none if they are not a fixed set. */
    public List<String> choices() {
        return choices;
    }

    public boolean isSecret() {
        return format == Format.SECRET;
    }

    /** Checks a value and gives its standard spelling. */
    String normalize(String value) {
        return switch (format) {
            case TEXT, SECRET -> value;
            case CHOICE -> {
                String choice = value.toLowerCase(Locale.ROOT);
                require(choices.contains(choice), value, "one of " + String.join(", ", choices));
                yield choice;
            }
            case COUNT -> {
                require(value.matches("[0-9]{1,9}"), value, "a whole number from 0 to 999999999");
                yield value;
            }
            case BYTES -> {
                Matcher size = SIZE.matcher(value);
                require(size.matches(), value, "a size such as 65536, 512k, 64m or 2g");
                int shift = size.group(2) == null
                        ? 0
                        : 10 * ("kmg".indexOf(size.group(2).toLowerCase(Locale.ROOT)) + 1);
                yield String.valueOf(Math.min(Long.parseLong(size.group(1)), Long.MAX_VALUE >> shift) << shift);
            }
            case ZONE -> {
                try {
                    yield ZoneId.of(value).getId();
                } catch (DateTimeException e) {
                    throw invalid(value, "a time zone such as UTC, Europe/Paris or +02:00");
                }
            }
        };
    }

    private void require(boolean valid, String value, String expected) {
        if (!valid) {
            throw invalid(value, expected);
        }
    }

    private SqlError invalid(String value, String expected) {
        return new SqlError(
                SqlState.CANNOT_CONNECT, "The option " + key + " must be " + expected + ", not \"" + value + "\"");
    }
}
