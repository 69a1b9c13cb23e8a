package org.rethinksql.internal.embedded;

import java.io.Closeable;
import java.io.InputStream;
import java.io.OutputStream;
import org.rethinksql.internal.embedded.store.Store;

/** A connection inside the JVM. It carries the same bytes as a socket would, starting with the handshake. */
public final class Link implements Closeable {
    private final Pipe requests = new Pipe();
    private final Pipe responses = new Pipe();

    private Link() {}

    static Link to(Store store) {
        Link link = new Link();
        ClientConnection.start(store, link.requests.input, link.responses.output, link);
        return link;
    }

    /** What the server sends. A read waits with no timeout. */
    public InputStream input() {
        return responses.input;
    }

    public OutputStream output() {
        return requests.output;
    }

    /** Stops this connection's queries, and ends a read that is waiting. Any thread may call it. */
    @Override
    public void close() {
        requests.close();
        responses.close();
    }
}
