package org.rethinksql.internal.config;

import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.Duration;
import java.time.ZoneId;
import java.util.EnumMap;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.plan.Pushdown;
import org.rethinksql.internal.value.Product;
import org.rethinksql.internal.value.SqlMode;

/** The URL and the options of one connection, parsed and validated. */
public final class Settings {
    private final Url url;
    private final DriverProperties driverProperties;
    private final Map<Option, String> values;

    private Settings(Url url, Map<Option, String> values, DriverProperties driverProperties) {
        this.driverProperties = driverProperties;
        this.url = url;
        this.values = values;
    }

    /** Whether a URL is meant for this driver, valid or not. */
    public static boolean accepts(String url) {
        return url.startsWith(Url.PREFIX);
    }

    /** The URL without its passwords. An invalid URL could have one anywhere, so only its prefix is returned. */
    public static String withoutSecrets(String url) {
        try {
            return Url.parse(url).withoutSecrets();
        } catch (SqlError e) {
            return Url.PREFIX;
        }
    }

    /** The URL wins over the properties. Unknown properties are ignored, since tools add their own. */
    public static Settings parse(String url, Properties properties) {
        Url parsed = Url.parse(url);
        Map<Option, String> values = new EnumMap<>(Option.class);
        Map<String, String> given = new LinkedHashMap<>();
        properties.stringPropertyNames().forEach(name -> given.put(name, properties.getProperty(name)));
        // Pools also put numbers and booleans, which stringPropertyNames leaves out.
        properties.forEach((name, value) -> given.put(name.toString(), value.toString()));
        given.forEach((name, value) -> put(values, Option.named(name), value));
        parsed.options().forEach((option, value) -> put(values, option, value));
        values.replaceAll(Option::normalize);
        given.putAll(parsed.driverProperties());
        DriverProperties foreign = new DriverProperties(Product.of(modeOf(values)), given);
        parsed.driverProperties().keySet().forEach(foreign::require);
        foreign.options().forEach((option, value) -> values.computeIfAbsent(option, key -> key.normalize(value)));
        return new Settings(parsed, values, foreign);
    }

    /** A blank field in a tool's form arrives as "", and means that the option is not set. */
    private static void put(Map<Option, String> values, @Nullable Option option, String value) {
        if (option != null && !value.isEmpty()) {
            values.put(option, value);
        }
    }

    /** These settings with one option changed, or unset by "". */
    public Settings with(Option option, String value) {
        Map<Option, String> changed = new EnumMap<>(values);
        changed.compute(option, (key, old) -> value.isEmpty() ? null : option.normalize(value));
        return new Settings(url, changed, driverProperties);
    }

    public boolean isSet(Option option) {
        return values.containsKey(option);
    }

    /** The option's value, else its default, else "". */
    public String get(Option option) {
        return values.getOrDefault(option, Objects.requireNonNullElse(option.defaultValue(), ""));
    }

    public Target target() {
        return url.target();
    }

    /** The URL without its passwords. */
    public String url() {
        return url.withoutSecrets();
    }

    public String database() {
        return values.getOrDefault(Option.DB, "test");
    }

    public String user() {
        return get(Option.USER);
    }

    public SqlMode mode() {
        return modeOf(values);
    }

    private static SqlMode modeOf(Map<Option, String> values) {
        String mode = values.get(Option.MODE);
        return mode == null ? SqlMode.NATIVE : SqlMode.valueOf(mode.toUpperCase(Locale.ROOT));
    }

    public DriverProperties driverProperties() {
        return driverProperties;
    }

    public Pushdown pushdown() {
        return Pushdown.valueOf(get(Option.PUSHDOWN).toUpperCase(Locale.ROOT));
    }

    public ZoneId timeZone() {
        return isSet(Option.TIME_ZONE) ? ZoneId.of(get(Option.TIME_ZONE)) : ZoneId.systemDefault();
    }

    public boolean readOnly() {
        return target() instanceof Target.Dump || Boolean.parseBoolean(get(Option.READ_ONLY));
    }

    /** The documents to read when inferring columns, or 0 for all. */
    public int sampleSize() {
        return Integer.parseInt(get(Option.SAMPLE_SIZE));
    }

    public int schemaCacheSeconds() {
        return Integer.parseInt(get(Option.SCHEMA_CACHE_SECONDS));
    }

    /** The bytes that an operator may hold before it spills. */
    public long localMemory() {
        return isSet(Option.LOCAL_MEMORY)
                ? Long.parseLong(get(Option.LOCAL_MEMORY))
                : Runtime.getRuntime().maxMemory() / 8;
    }

    /** One of the timeouts, in which zero means no limit. */
    public Duration timeout(Option option) {
        return Duration.ofSeconds(Long.parseLong(get(option)));
    }

    /** A hash of the server and the credentials. Connections with equal keys share caches. */
    public String accountKey() {
        try {
            MessageDigest digest = MessageDigest.getInstance("SHA-256");
            String place = target() instanceof Target.Dump dump
                    ? dump.path().toAbsolutePath() + " " + dump.path().toFile().lastModified()
                    : target().toString();
            for (String part : List.of(place, user(), get(Option.PASSWORD))) {
                digest.update((part.length() + ":" + part).getBytes(StandardCharsets.UTF_8));
            }
            return HexFormat.of().formatHex(digest.digest());
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }

    @Override
    public String toString() {
        return url();
    }
}
