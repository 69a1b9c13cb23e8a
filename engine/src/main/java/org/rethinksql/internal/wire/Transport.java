package org.rethinksql.internal.wire;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.time.Duration;

/**
 * The bytes to and from a server. A read from a socket gives up after {@link #POLL} with a {@link
 * java.net.SocketTimeoutException}, and may be repeated.
 *
 * @param name the server, for messages
 * @param closer ends reads and writes under way, without blocking
 */
record Transport(String name, InputStream input, OutputStream output, Closeable closer) {
    static final Duration POLL = Duration.ofMillis(50);

    void close() {
        try {
            closer.close();
        } catch (IOException e) {
            System.getLogger("org.rethinksql").log(System.Logger.Level.DEBUG, "Cannot close " + name, e);
        }
    }
}
