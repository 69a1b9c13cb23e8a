package org.rethinksql.conformance.reql;

import static com.rethinkdb.RethinkDB.r;

import com.rethinkdb.ast.ReqlAst;
import com.rethinkdb.gen.exc.ReqlError;
import com.rethinkdb.gen.proto.ResponseType;
import com.rethinkdb.gen.proto.TermType;
import com.rethinkdb.model.Arguments;
import com.rethinkdb.model.OptArgs;
import com.rethinkdb.net.Connection;
import com.rethinkdb.net.Result;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.reflect.Method;
import java.math.BigDecimal;
import java.net.URI;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rethinksql.conformance.TestServer;
import org.rethinksql.internal.embedded.EmbeddedServer;
import org.rethinksql.internal.embedded.Listener;

/** RethinkDB's own Java driver, connected over TCP to a throw-away database on one server. */
final class OfficialClient implements AutoCloseable {
    /** What a query gave: the kind of response or error, and the value or the first line of the message. */
    record Outcome(String kind, String text) {
        boolean failed() {
            return kind.endsWith("Error");
        }
    }

    private static final String UUID_PATTERN =
            "\\p{XDigit}{8}-\\p{XDigit}{4}-4\\p{XDigit}{3}-\\p{XDigit}{4}-\\p{XDigit}{12}";

    private static final Map<ReqlAst, Object> BUILT = new IdentityHashMap<>();

    private final String database = TestServer.uniqueName("reql");
    private final Connection connection;
    private Listener listener;

    OfficialClient(TestServer server) {
        Connection.Builder builder = r.connection().db(database);
        if (server == TestServer.EMBEDDED) {
            try {
                listener = EmbeddedServer.create().listen(0);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
            builder.hostname("127.0.0.1").port(listener.port());
        } else {
            URI address = TestServer.realAddress();
            builder.hostname(address.getHost()).port(address.getPort() < 0 ? 28015 : address.getPort());
            builder.user(option(address, "user", "admin"), option(address, "password", ""));
        }
        connection = builder.connect();
        require(r.dbCreate(database));
    }

    private static String option(URI address, String name, String fallback) {
        Matcher option = Pattern.compile("(?:^|&)" + name + "=([^&]*)").matcher(String.valueOf(address.getQuery()));
        return option.find() ? option.group(1) : fallback;
    }

    /** A query as it is sent, with the names of its terms. The driver's own toString fails on a null. */
    static String describe(ReqlAst query) {
        return Pattern.compile("\\[(\\d+), \\[")
                .matcher(String.valueOf(built(query)))
                .replaceAll(term -> "[" + TermType.maybeFromValue(Integer.parseInt(term.group(1))) + " [");
    }

    /** The driver swaps the arguments of {@code do} each time that it builds a query, so each is built only once. */
    private static Object built(ReqlAst query) {
        return BUILT.computeIfAbsent(query, unused -> {
            try {
                Method build = ReqlAst.class.getDeclaredMethod("build");
                build.setAccessible(true);
                return build.invoke(query);
            } catch (ReflectiveOperationException e) {
                throw new IllegalStateException(e);
            }
        });
    }

    /** Runs a query that sets the scene. */
    void require(ReqlAst query) {
        Outcome outcome = run(query);
        if (outcome.failed() || outcome.text().contains("first_error")) {
            throw new IllegalStateException(outcome.toString());
        }
    }

    /** Runs a query whose result fits one batch: the driver's cursors can hang on more. */
    Outcome run(ReqlAst query, Object... optionNamesAndValues) {
        OptArgs options =
                OptArgs.of("time_format", "raw").with("binary_format", "raw").with("group_format", "raw");
        for (int i = 0; i < optionNamesAndValues.length; i += 2) {
            options.with((String) optionNamesAndValues[i], optionNamesAndValues[i + 1]);
        }
        try {
            Result<Object> result = new ReqlAst(TermType.DATUM, new Arguments(), new OptArgs()) {
                @Override
                protected Object build() {
                    return built(query);
                }
            }.run(connection, options);
            Stream<String> items = IntStream.range(0, result.bufferedCount()).mapToObj(i -> show(result.next()));
            if (result.responseType() == ResponseType.SUCCESS_ATOM) {
                return new Outcome("atom", items.findFirst().orElseThrow());
            }
            // A stream has no order unless the query gives it one.
            boolean ordered = describe(query).contains("ORDER_BY");
            return new Outcome(
                    result.responseType().name(),
                    (ordered ? items : items.sorted()).toList().toString());
        } catch (ReqlError e) {
            return new Outcome(
                    e.getClass().getSimpleName(),
                    show(e.getMessage().lines().findFirst().orElse("")));
        }
    }

    /** A value as text, without what differs from run to run: random UUIDs, the database's name, the order of changes. */
    private String show(Object value) {
        if (value instanceof Map<?, ?> map) {
            Map<Object, String> fields = new TreeMap<>();
            map.forEach((key, field) -> fields.put(
                    key,
                    key.equals("changes") && field instanceof List<?> changes
                            ? changes.stream().map(this::show).sorted().toList().toString()
                            : key.equals("first_error") || key.equals("error")
                                    ? show(field).lines().findFirst().orElse("")
                                    : show(field)));
            return fields.toString();
        } else if (value instanceof List<?> items) {
            return items.stream()
                    .map(item -> item instanceof String ? "'" + show(item) + "'" : show(item))
                    .toList()
                    .toString();
        } else if (value instanceof Number number) {
            return BigDecimal.valueOf(number.doubleValue()).stripTrailingZeros().toPlainString();
        }
        return String.valueOf(value).replace(database, "DB").replaceAll(UUID_PATTERN, "UUID");
    }

    @Override
    public void close() {
        require(r.dbDrop(database));
        connection.close(false);
        if (listener != null) {
            listener.close();
        }
    }
}
