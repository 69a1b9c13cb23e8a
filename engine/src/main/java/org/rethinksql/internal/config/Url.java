package org.rethinksql.internal.config;

import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.error.Suggestions;

/**
 * A parsed URL. Its errors quote little of the text, since a mistyped URL can have a password anywhere.
 *
 * @param driverProperties those that belong to another database's driver
 * @param withoutSecrets the URL as written, less its passwords
 */
record Url(Target target, Map<Option, String> options, Map<String, String> driverProperties, String withoutSecrets) {
    static final String PREFIX = "jdbc:rethinkdb:";

    private static final int DEFAULT_PORT = 28015;
    private static final Pattern HOST =
            Pattern.compile("(?:([\\w.-]+)|\\[([0-9A-Fa-f:.]+(?:%\\w+)?)])(?::([0-9]{1,5}))?");
    private static final Pattern DATABASE = Pattern.compile("[\\w-]+");

    static Url parse(String url) {
        if (!url.startsWith(PREFIX)) {
            throw unknownForm();
        }
        int question = url.indexOf('?');
        String base = question < 0 ? url : url.substring(0, question);
        refuseStrayPassword(base);
        Map<Option, String> options = new EnumMap<>(Option.class);
        List<String> shown = new ArrayList<>();
        Map<String, String> driverProperties = new LinkedHashMap<>();
        boolean afterSecret = false;
        for (String pair : (question < 0 ? "" : url.substring(question + 1)).split("&", -1)) {
            if (pair.isEmpty()) {
                continue;
            }
            int equals = pair.indexOf('=');
            if (equals > 0 && DriverProperties.exists(pair.substring(0, equals))) {
                refuseStrayPassword(pair);
                shown.add(pair);
                driverProperties.put(
                        pair.substring(0, equals), decode(pair.substring(0, equals), pair.substring(equals + 1)));
                continue;
            }
            Option option = option(equals < 0 ? pair : pair.substring(0, equals), afterSecret);
            if (equals < 0) {
                throw invalid("The option " + option.key() + " needs a value, as in " + option.key() + "=...");
            }
            afterSecret |= option.isSecret();
            if (!option.isSecret()) {
                refuseStrayPassword(pair);
                shown.add(pair);
            }
            put(options, option, decode(option.key(), pair.substring(equals + 1)));
        }
        Target target = target(base.substring(PREFIX.length()), options);
        return new Url(
                target, options, driverProperties, shown.isEmpty() ? base : base + "?" + String.join("&", shown));
    }

    private static Option option(String name, boolean afterSecret) {
        Option option = Option.named(name);
        if (option != null) {
            return option;
        }
        String suggestion = Suggestions.nearest(
                name, Stream.of(Option.values()).map(Option::key).toList());
        if (afterSecret) {
            throw invalid(
                    "The URL has an unknown option after the password (write & in a password as %26)" + suggestion);
        }
        throw invalid("The URL has an unknown option" + (name.matches("\\w+") ? " \"" + name + "\"" : "") + suggestion);
    }

    private static Target target(String location, Map<Option, String> options) {
        if (location.startsWith("mem:") && location.length() > "mem:".length()) {
            return new Target.Memory(location.substring("mem:".length()));
        }
        if (location.startsWith("dump:") && location.length() > "dump:".length()) {
            try {
                return new Target.Dump(Path.of(location.substring("dump:".length())));
            } catch (InvalidPathException e) {
                throw invalid("The dump's path is not valid: " + e.getReason());
            }
        }
        if (!location.startsWith("//")) {
            throw unknownForm();
        }
        if (location.contains("@")) {
            throw invalid("Give the account as ?user=NAME&password=SECRET, not before an @");
        }
        String[] hostsAndDatabase = location.substring(2).split("/", 2);
        if (hostsAndDatabase.length == 2 && !hostsAndDatabase[1].isEmpty()) {
            if (!DATABASE.matcher(hostsAndDatabase[1]).matches()) {
                throw invalid("The database's name may hold only letters, digits, _ and -. Options follow a ?");
            }
            put(options, Option.DB, hostsAndDatabase[1]);
        }
        return new Target.Network(
                Stream.of(hostsAndDatabase[0].split(",", -1)).map(Url::host).toList());
    }

    private static Target.Host host(String text) {
        Matcher host = HOST.matcher(text);
        if (!host.matches()) {
            throw invalid("Write each of the URL's hosts as name, name:port or [IPv6 address]:port");
        }
        int port = host.group(3) == null ? DEFAULT_PORT : Integer.parseInt(host.group(3));
        if (port < 1 || port > 65535) {
            throw invalid("A port must be from 1 to 65535");
        }
        return new Target.Host(host.group(1) == null ? host.group(2) : host.group(1), port);
    }

    private static void put(Map<Option, String> options, Option option, String value) {
        String earlier = options.put(option, value);
        if (earlier != null && !earlier.equals(value)) {
            throw invalid("The URL gives " + option.key() + " twice, with different values");
        }
    }

    private static String decode(String name, String value) {
        try {
            // A + stays a +, as passwords and zone offsets need.
            return URLDecoder.decode(value.replace("+", "%2B"), StandardCharsets.UTF_8);
        } catch (IllegalArgumentException e) {
            throw invalid("The option " + name + " has a % that starts no escape. Write it as %25");
        }
    }

    private static void refuseStrayPassword(String text) {
        if (text.toLowerCase(Locale.ROOT).contains("password=")) {
            throw invalid("The URL's options must follow a ? and be joined by &");
        }
    }

    private static SqlError unknownForm() {
        return invalid("A URL has the form jdbc:rethinkdb://HOST[:PORT]/DATABASE, jdbc:rethinkdb:mem:NAME"
                + " or jdbc:rethinkdb:dump:PATH");
    }

    private static SqlError invalid(String message) {
        return new SqlError(SqlState.CANNOT_CONNECT, message);
    }

    @Override
    public String toString() {
        return withoutSecrets;
    }
}
