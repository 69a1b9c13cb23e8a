package org.rethinksql.internal.wire;

import java.io.IOException;
import java.util.List;
import java.util.Properties;
import org.rethinksql.internal.config.Settings;
import org.rethinksql.internal.config.Target;
import org.rethinksql.internal.embedded.EmbeddedServer;
import org.rethinksql.internal.embedded.Link;
import org.rethinksql.internal.embedded.dump.DumpException;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;

/** Reaches the servers inside this JVM. */
final class EmbeddedServers {
    private EmbeddedServers() {}

    static Transport connect(Settings settings) {
        EmbeddedServer server = settings.target() instanceof Target.Memory memory
                ? EmbeddedServer.named(memory.name())
                : load((Target.Dump) settings.target());
        return connect(server, settings);
    }

    static Transport connectAsAdmin(EmbeddedServer server) {
        return connect(server, Settings.parse("jdbc:rethinkdb:mem:temporary", new Properties()));
    }

    private static Transport connect(EmbeddedServer server, Settings settings) {
        Link link = server.connect();
        Transport transport = new Transport("the embedded server", link.input(), link.output(), link);
        try {
            Handshake.logIn(transport, settings);
            return transport;
        } catch (IOException e) {
            transport.close();
            throw new SqlError(SqlState.CANNOT_CONNECT, "Cannot connect to the embedded server: " + e.getMessage(), e);
        } catch (SqlError e) {
            transport.close();
            throw e;
        }
    }

    static String onlyDatabase(Target.Dump dump) {
        List<String> databases = load(dump).databases();
        if (databases.size() != 1) {
            throw new SqlError(
                    SqlState.CANNOT_CONNECT,
                    databases.isEmpty()
                            ? "The dump " + dump.path() + " holds no database"
                            : "Choose one of the dump's databases with ?db=NAME: " + String.join(", ", databases));
        }
        return databases.get(0);
    }

    private static EmbeddedServer load(Target.Dump dump) {
        try {
            return EmbeddedServer.ofDump(dump.path());
        } catch (DumpException e) {
            throw new SqlError(SqlState.CANNOT_CONNECT, String.valueOf(e.getMessage()), e);
        }
    }
}
