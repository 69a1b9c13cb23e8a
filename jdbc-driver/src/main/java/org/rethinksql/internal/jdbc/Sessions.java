package org.rethinksql.internal.jdbc;

import org.rethinksql.internal.wire.Server;
import org.rethinksql.internal.catalog.ServerCatalog;
import org.rethinksql.internal.run.Session;
import org.rethinksql.internal.config.Settings;
import org.rethinksql.internal.error.SqlError;
import java.lang.reflect.Proxy;
/** Finds the session's implementation. Without one, a connection gives only metadata and ReQL. */
final class Sessions {
    private Sessions() {}

    static Session open(Settings settings, Server server, ServerCatalog catalog) {
        try {
            return (Session) Class.forName("org.rethinksql.internal.run.ServerSession")
                    .getConstructor(Settings.class, Server.class, ServerCatalog.class)
                    .newInstance(settings, server, catalog);
        } catch (ClassNotFoundException e) {
            return (Session) Proxy.newProxyInstance(
                    Session.class.getClassLoader(), new Class<?>[] {Session.class}, (proxy, method, arguments) -> {
                        if (method.getReturnType() == void.class) {
                            return null;
                        }
                        throw SqlError.unsupported("Running SQL");
                    });
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(e);
        }
    }
}
