package org.rethinksql.benchmarks;

import com.rethinkdb.net.Connection;
import java.net.URI;
import java.util.Objects;
import java.util.Properties;
import org.rethinksql.conformance.TestServer;
import org.rethinksql.internal.config.Option;
import org.rethinksql.internal.config.Settings;

/** The address of the real server, or of a proxy in front of it. */
record Address(String host, int port) {
    static Address direct() {
        URI server = TestServer.realAddress();
        return new Address(server.getHost(), server.getPort() < 0 ? 28015 : server.getPort());
    }

    String url(String database) {
        return TestServer.REAL.url(database).replace(TestServer.realAddress().getRawAuthority(), host + ":" + port);
    }

    /** Connection settings for the official driver, with the account that {@link #url} uses. */
    Connection.Builder official() {
        Settings settings = Settings.parse(url("test"), new Properties());
        return new Connection.Builder()
                .hostname(host)
                .port(port)
                .user(settings.user(), Objects.requireNonNullElse(settings.get(Option.PASSWORD), ""));
    }
}
