package org.rethinksql.conformance.cli;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicLong;

/** Passes a JDBC URL's connections on to its server, until it cuts them. */
final class Relay implements AutoCloseable {
    private final ServerSocket listener = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
    private final Set<Socket> sockets = ConcurrentHashMap.newKeySet();
    private final AtomicLong bytesUntilCut = new AtomicLong(Long.MAX_VALUE);
    private final String url;

    Relay(String serverUrl) throws IOException {
        URI server = URI.create(serverUrl.substring("jdbc:".length()));
        url = serverUrl.replace(server.getRawAuthority(), "127.0.0.1:" + listener.getLocalPort());
        background(() -> {
            while (true) {
                Socket client = listener.accept();
                Socket upstream = new Socket(server.getHost(), server.getPort());
                sockets.addAll(List.of(client, upstream));
                background(() -> pump(client, upstream));
                background(() -> pump(upstream, client));
            }
        });
    }

    String url() {
        return url;
    }

    /** Cuts every connection, once, when this many more bytes have passed either way. */
    void cutAfter(long bytes) {
        bytesUntilCut.set(bytes);
    }

    void cut() throws IOException {
        bytesUntilCut.set(Long.MAX_VALUE);
        for (Socket socket : sockets) {
            sockets.remove(socket);
            socket.close();
        }
    }

    private Void pump(Socket from, Socket to) throws IOException {
        try (from;
                to) {
            to.setTcpNoDelay(true);
            byte[] buffer = new byte[16_384];
            for (int count; (count = from.getInputStream().read(buffer)) > 0; ) {
                if (bytesUntilCut.addAndGet(-count) < 0) {
                    cut();
                }
                to.getOutputStream().write(buffer, 0, count);
            }
            return null;
        }
    }

    /** A closed socket ends the task with an exception that nobody needs. */
    private static void background(Callable<Void> task) {
        Thread thread = new Thread(new FutureTask<>(task));
        thread.setDaemon(true);
        thread.start();
    }

    @Override
    public void close() throws IOException {
        listener.close();
        cut();
    }
}
