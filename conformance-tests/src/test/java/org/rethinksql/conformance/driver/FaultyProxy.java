package org.rethinksql.conformance.driver;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.function.Executable;
import org.rethinksql.conformance.TestDatabase;
import org.rethinksql.conformance.TestServer;
import org.rethinksql.internal.embedded.EmbeddedServer;
import org.rethinksql.internal.embedded.Listener;

/** A loopback proxy in front of a test's database, which cuts or stalls its connections on demand. */
public final class FaultyProxy implements AutoCloseable {
    public enum Fault {
        /** Closes the connection in good order. */
        CUT,
        RESET,
        /** Keeps the connection open, and passes nothing more. */
        STALL
    }

    private final ServerSocket listener = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
    private final List<AutoCloseable> resources = new CopyOnWriteArrayList<>();
    private final List<Socket> sockets = new CopyOnWriteArrayList<>();
    private final AtomicInteger connections = new AtomicInteger();
    private final AtomicLong requestBytes = new AtomicLong();
    private final AtomicLong replyBytes = new AtomicLong();
    private final StringBuffer overheard = new StringBuffer();
    private final URI target;
    private volatile long requestLimit = Long.MAX_VALUE;
    private volatile long replyLimit = Long.MAX_VALUE;
    private volatile Fault fault = Fault.CUT;
    private volatile boolean struck;
    private volatile boolean listening;
    private volatile CountDownLatch resumed = new CountDownLatch(1);

    FaultyProxy(TestDatabase database) throws IOException {
        String url = database.url();
        if (database.server() != TestServer.REAL) {
            Listener embedded = EmbeddedServer.named("conformance").listen(0);
            resources.add(embedded::close);
            url = "jdbc:rethinkdb://127.0.0.1:" + embedded.port() + "/" + database.name();
        }
        target = serve(url);
    }

    /** In front of any server whose JDBC URL has a host and a port. */
    public FaultyProxy(String url) throws IOException {
        target = serve(url);
    }

    private URI serve(String url) {
        URI server = URI.create(url.substring("jdbc:".length()));
        background(() -> {
            while (true) {
                relay(listener.accept(), server);
            }
        });
        return server;
    }

    String address() {
        return "127.0.0.1:" + listener.getLocalPort();
    }

    public String url(String... options) {
        return "jdbc:" + target.getScheme() + "://" + address() + target.getRawPath() + "?"
                + Objects.requireNonNullElse(target.getRawQuery(), "") + "&" + String.join("&", options);
    }

    Connection connect(String... options) throws SQLException {
        return DriverManager.getConnection(url(options));
    }

    /** Strikes once this many more bytes have gone to the server. */
    public void afterRequestBytes(long bytes, Fault kind) {
        fault = kind;
        requestLimit = requestBytes.get() + bytes;
    }

    /** Strikes once this many more bytes have come from the server. */
    void afterReplyBytes(long bytes, Fault kind) {
        fault = kind;
        replyLimit = replyBytes.get() + bytes;
    }

    /** Closes the connections that are open now. New ones pass. */
    public void cut() throws IOException {
        for (Socket socket : sockets) {
            socket.close();
        }
    }

    /** Ends a stall, and strikes no more. */
    public void heal() {
        requestLimit = Long.MAX_VALUE;
        replyLimit = Long.MAX_VALUE;
        resumed.countDown();
        resumed = new CountDownLatch(1);
    }

    /** What clients send during some work, a character for each byte. */
    String requestsDuring(Executable work) throws Throwable {
        overheard.setLength(0);
        listening = true;
        work.execute();
        listening = false;
        return overheard.toString();
    }

    boolean hasStruck() {
        return struck;
    }

    long requestBytes() {
        return requestBytes.get();
    }

    long replyBytes() {
        return replyBytes.get();
    }

    int openConnections() {
        return connections.get();
    }

    private void relay(Socket client, URI to) throws IOException {
        Socket server = new Socket(to.getHost(), to.getPort() < 0 ? 28015 : to.getPort());
        sockets.addAll(List.of(client, server));
        client.setTcpNoDelay(true);
        server.setTcpNoDelay(true);
        connections.incrementAndGet();
        background(() -> pump(server, client, false));
        background(() -> {
            try {
                return pump(client, server, true);
            } finally {
                connections.decrementAndGet();
            }
        });
    }

    private Void pump(Socket from, Socket to, boolean requests) throws IOException, InterruptedException {
        AtomicLong passed = requests ? requestBytes : replyBytes;
        byte[] buffer = new byte[16_384];
        try (from;
                to) {
            for (int count; (count = from.getInputStream().read(buffer)) >= 0; ) {
                if (requests && listening) {
                    overheard.append(new String(buffer, 0, count, StandardCharsets.ISO_8859_1));
                }
                CountDownLatch stall = resumed;
                long room = (requests ? requestLimit : replyLimit) - passed.getAndAdd(count);
                int allowed = (int) Math.max(0, Math.min(count, room));
                to.getOutputStream().write(buffer, 0, allowed);
                if (allowed < count) {
                    struck = true;
                    if (fault != Fault.STALL) {
                        // The client's side goes first, or the server's reaction could still reach it.
                        Socket client = requests ? from : to;
                        client.setSoLinger(fault == Fault.RESET, 0);
                        client.close();
                        break;
                    }
                    stall.await();
                    to.getOutputStream().write(buffer, allowed, count - allowed);
                }
            }
        }
        return null;
    }

    /** Runs a task that ends, with an exception or without, when its socket closes. */
    private static void background(Callable<Void> task) {
        Thread thread = new Thread(new FutureTask<>(task), "faulty-proxy");
        thread.setDaemon(true);
        thread.start();
    }

    @Override
    public void close() throws Exception {
        listener.close();
        cut();
        for (AutoCloseable resource : resources) {
            resource.close();
        }
        heal();
    }
}
