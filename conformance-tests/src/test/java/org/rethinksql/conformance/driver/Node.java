package org.rethinksql.conformance.driver;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** A RethinkDB process of a test's own on loopback, which can be killed and started again with its data. */
public final class Node implements AutoCloseable {
    final int port = freePort();
    final int clusterPort = freePort();
    private final Path log;
    private final List<String> command = new ArrayList<>();
    private final Thread cleanup = new Thread(this::kill);
    private volatile Process process;

    Node(Path folder, String name, String... options) throws Exception {
        log = folder.resolve(name + ".log");
        command.addAll(List.of("rethinkdb", "--bind", "127.0.0.1", "--no-http-admin", "--no-update-check"));
        command.addAll(List.of("--directory", folder.resolve(name).toString(), "--server-name", name));
        command.addAll(List.of("--driver-port", "" + port, "--cluster-port", "" + clusterPort, "--cache-size", "128"));
        command.addAll(List.of(options));
        Runtime.getRuntime().addShutdownHook(cleanup);
        start();
    }

    private static int freePort() throws IOException {
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        }
    }

    String address() {
        return "127.0.0.1:" + port;
    }

    public void start() throws Exception {
        process = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        Waits.eventually(() -> !process.isAlive() || Files.readString(log).contains("Server ready"));
        assertThat(process.isAlive()).as(Files.readString(log)).isTrue();
    }

    /** Ends the process as a crash would. */
    public void kill() {
        process.destroyForcibly().onExit().join();
    }

    @Override
    public void close() {
        kill();
        Runtime.getRuntime().removeShutdownHook(cleanup);
    }
}
