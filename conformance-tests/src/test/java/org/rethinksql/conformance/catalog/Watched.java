package org.rethinksql.conformance.catalog;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.util.function.BiConsumer;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.wire.ReqlClient;

/** Lets a test see, or refuse, each query before it is sent. */
final class Watched {
    private Watched() {}

    /** The watcher is given the name of the method that sends the query. */
    static ReqlClient server(ReqlClient real, BiConsumer<String, Term> watcher) {
        return (ReqlClient) Proxy.newProxyInstance(
                ReqlClient.class.getClassLoader(), new Class<?>[] {ReqlClient.class}, (proxy, method, arguments) -> {
                    if (arguments != null && arguments[0] instanceof Term query) {
                        watcher.accept(method.getName(), query);
                    }
                    try {
                        return method.invoke(real, arguments);
                    } catch (InvocationTargetException e) {
                        throw e.getCause();
                    }
                });
    }
}
