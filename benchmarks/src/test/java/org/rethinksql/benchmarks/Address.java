package org.rethinksql.benchmarks;

import com.rethinkdb.net.Connection;
import java.net.URI;
import java.util.Objects;
import java.util.Properties;
import org.rethinksql.conformance.TestServer;
import org.rethinksql.internal.config.Option;
import org.rethinksql.internal.config.Settings;

/** A way to the real server: directly, or through a proxy. */
record Address(String host, int port) {
    static Address direct() {
        URI server = TestServer.realAddress();
        return new Address(server.getHost(), server.getPort() < 0 ? 28015 : server.getPort());
    }

    String url(String database) {
        return TestServer.REAL.url(database).replace(TestServer.realAddress().getRawAuthority(), host + ":" + port);
    }

    /** The official driver's way in, with the same account. */
    Connection.Builder official() {
        Settings settings = Settings.parse(url("test"), new Properties());
        return new Connection.Builder()
                .hostname(host)
                .port(port)
                .user(settings.user(), Objects.requireNonNullElse(settings.get(Option.PASSWORD), ""));
    }
}
