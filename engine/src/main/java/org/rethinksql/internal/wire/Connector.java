package org.rethinksql.internal.wire;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.config.Option;
import org.rethinksql.internal.config.Settings;
import org.rethinksql.internal.config.Target;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;

/** Opens connections. */
public final class Connector {
    private Connector() {}

    /** Connects and logs in. The settings' database need not exist. */
    public static WireClient connect(Settings settings) {
        Transport transport = settings.target() instanceof Target.Network network
                ? firstThatAnswers(network.hosts(), settings)
                : EmbeddedServers.connect(settings);
        return new WireClient(transport, settings);
    }

    /** Fills in the database that the URL of a dump may leave out. */
    public static Settings withDatabase(Settings settings) {
        return settings.target() instanceof Target.Dump dump && !settings.isSet(Option.DB)
                ? settings.with(Option.DB, EmbeddedServers.onlyDatabase(dump))
                : settings;
    }

    private static Transport firstThatAnswers(List<Target.Host> hosts, Settings settings) {
        Tls tls = Tls.of(settings);
        Duration timeout = settings.timeout(Option.LOGIN_TIMEOUT);
        long deadline = System.nanoTime() + timeout.toNanos();
        List<String> failures = new ArrayList<>();
        IOException last = null;
        for (int index = 0; index < hosts.size(); index++) {
            Target.Host host = hosts.get(index);
            try {
                InetAddress[] addresses = InetAddress.getAllByName(host.name());
                for (int attempt = 0; attempt < addresses.length; attempt++) {
                    // Divide the time that is left, so that an address that stalls does not use it all.
                    int untried = hosts.size() - index + addresses.length - attempt - 1;
                    Duration share = Duration.ofNanos((deadline - System.nanoTime()) / untried);
                    try {
                        return logIn(host, addresses[attempt], tls, settings, timeout.isZero() ? null : share);
                    } catch (IOException e) {
                        last = e;
                        failures.add(host + " (" + e.getMessage() + ")");
                    }
                }
            } catch (UnknownHostException e) {
                last = e;
                failures.add(host + " (unknown host)");
            }
        }
        throw new SqlError(
                SqlState.CANNOT_CONNECT,
                "Cannot connect to " + failures.stream().distinct().collect(Collectors.joining(" or ")),
                last);
    }

    private static Transport logIn(
            Target.Host host, InetAddress address, @Nullable Tls tls, Settings settings, @Nullable Duration timeout)
            throws IOException {
        Socket plain = new Socket();
        Transport attempt =
                new Transport(host.toString(), InputStream.nullInputStream(), OutputStream.nullOutputStream(), plain);
        AtomicBoolean settled = new AtomicBoolean();
        Future<?> alarm = timeout == null
                ? null
                : Timers.after(timeout, () -> {
                    if (!settled.getAndSet(true)) {
                        attempt.close();
                    }
                });
        try {
            plain.setTcpNoDelay(true);
            plain.setKeepAlive(true);
            plain.connect(new InetSocketAddress(address, host.port()));
            Socket socket = tls == null ? plain : tls.secure(plain, host);
            socket.setSoTimeout((int) Transport.POLL.toMillis());
            // Close the plain socket, because closing a TLS socket writes to it and so can block.
            Transport transport = new Transport(
                    host.toString(), new BufferedInputStream(socket.getInputStream()), socket.getOutputStream(), plain);
            Handshake.logIn(transport, settings);
            if (settled.getAndSet(true)) {
                throw new IOException("too late");
            }
            return transport;
        } catch (IOException e) {
            attempt.close();
            throw settled.get() ? new IOException("no answer within the loginTimeout", e) : e;
        } catch (RuntimeException e) {
            attempt.close();
            throw e;
        } finally {
            if (alarm != null) {
                alarm.cancel(false);
            }
        }
    }
}
