package org.rethinksql.benchmarks;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Arrays;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;

/** A proxy on loopback that carries 100 Mbit/s each way, shared by its connections, with a round trip of 20 ms. */
final class SlowLink implements AutoCloseable {
    private static final long NANOS_PER_BYTE = 80;
    private static final long ONE_WAY_NANOS = 10_000_000;

    /** Bytes in transit. An empty packet marks the end of the stream. */
    private record Packet(byte[] bytes, long arrival) {}

    private final ServerSocket listener = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
    private final ExecutorService threads = Executors.newCachedThreadPool();

    SlowLink(Address server) throws IOException {
        AtomicLong upwardFreeAt = new AtomicLong(System.nanoTime());
        AtomicLong downwardFreeAt = new AtomicLong(System.nanoTime());
        start(() -> {
            while (true) {
                Socket client = listener.accept();
                Socket upstream = new Socket(server.host(), server.port());
                carry(client, upstream, upwardFreeAt);
                carry(upstream, client, downwardFreeAt);
            }
        });
    }

    Address address() {
        return new Address(listener.getInetAddress().getHostAddress(), listener.getLocalPort());
    }

    private void carry(Socket from, Socket to, AtomicLong freeAt) throws IOException {
        to.setTcpNoDelay(true);
        BlockingQueue<Packet> onTheWay = new ArrayBlockingQueue<>(256);
        start(() -> {
            byte[] buffer = new byte[16_384];
            try {
                for (int length; (length = from.getInputStream().read(buffer)) > 0; ) {
                    long sending = length * NANOS_PER_BYTE;
                    long sent =
                            freeAt.accumulateAndGet(System.nanoTime(), (free, now) -> Math.max(free, now) + sending);
                    onTheWay.put(new Packet(Arrays.copyOf(buffer, length), sent + ONE_WAY_NANOS));
                }
            } finally {
                onTheWay.put(new Packet(new byte[0], 0));
            }
            return null;
        });
        start(() -> {
            try (to) {
                for (Packet packet = onTheWay.take(); packet.bytes().length > 0; packet = onTheWay.take()) {
                    while (System.nanoTime() < packet.arrival()) {
                        LockSupport.parkNanos(packet.arrival() - System.nanoTime());
                    }
                    to.getOutputStream().write(packet.bytes());
                }
            }
            return null;
        });
    }

    /** A task ends by failing on a closed socket. That exception is ignored, since the client sees the closure too. */
    private void start(Callable<Void> task) {
        threads.submit(task);
    }

    @Override
    public void close() throws IOException {
        listener.close();
        threads.shutdownNow();
    }
}
