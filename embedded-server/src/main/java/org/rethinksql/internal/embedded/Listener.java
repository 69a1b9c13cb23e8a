package org.rethinksql.internal.embedded;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.rethinksql.internal.embedded.store.Store;

/** Accepts clients on a loopback port. */
public final class Listener implements Closeable {
    private static final System.Logger LOG = System.getLogger(Listener.class.getName());

    private final ServerSocket socket;
    private final Set<Socket> clients = ConcurrentHashMap.newKeySet();

    private Listener(ServerSocket socket) {
        this.socket = socket;
    }

    static Listener open(Store store, int port) throws IOException {
        Listener listener = new Listener(new ServerSocket(port, 128, InetAddress.getLoopbackAddress()));
        ClientConnection.daemon("listener", () -> listener.accept(store)).start();
        return listener;
    }

    private void accept(Store store) {
        while (!socket.isClosed()) {
            try {
                Socket client = socket.accept();
                clients.add(client);
                client.setTcpNoDelay(true);
                ClientConnection.start(
                        store,
                        new BufferedInputStream(client.getInputStream()),
                        new BufferedOutputStream(client.getOutputStream()),
                        () -> {
                            clients.remove(client);
                            client.close();
                        });
            } catch (IOException e) {
                LOG.log(System.Logger.Level.TRACE, "No client was accepted", e);
            }
        }
        clients.forEach(Listener::close);
    }

    public int port() {
        return socket.getLocalPort();
    }

    /** Stops listening, and disconnects every client. */
    @Override
    public void close() {
        close(socket);
        clients.forEach(Listener::close);
    }

    private static void close(Closeable socket) {
        try {
            socket.close();
        } catch (IOException e) {
            LOG.log(System.Logger.Level.TRACE, "A socket did not close cleanly", e);
        }
    }
}
