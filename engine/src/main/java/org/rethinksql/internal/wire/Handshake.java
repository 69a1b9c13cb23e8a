package org.rethinksql.internal.wire;

import com.rethinkdb.gen.exc.ReqlAuthError;
import com.rethinkdb.net.ConnectionSocket;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.net.SocketTimeoutException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.config.Option;
import org.rethinksql.internal.config.Settings;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;

/** Logs in with the official driver's handshake, over our own transport. */
final class Handshake implements ConnectionSocket {
    private static final int LONGEST_MESSAGE = 16_384;

    private final Transport transport;

    private Handshake(Transport transport) {
        this.transport = transport;
    }

    /** Waits until the server answers or the transport is closed. A refused account is a {@link SqlError}. */
    static void logIn(Transport transport, Settings settings) throws IOException {
        try {
            officialHandshake()
                    .invoke(null, new Handshake(transport), settings.user(), settings.get(Option.PASSWORD), null);
        } catch (InvocationTargetException e) {
            Throwable cause = e.getCause();
            if (cause instanceof UncheckedIOException failure) {
                throw failure.getCause();
            }
            if (cause instanceof ReqlAuthError refusal) {
                throw new SqlError(
                        SqlState.INVALID_AUTHORIZATION,
                        transport.name() + " refused the login of \"" + settings.user() + "\": "
                                + refusal.getMessage());
            }
            throw new IOException("it did not answer as the driver port of RethinkDB 2.3 or later does", cause);
        } catch (ReflectiveOperationException e) {
            throw new SqlError(SqlState.CANNOT_CONNECT, "The class path needs rethinkdb-driver 2.4.4", e);
        }
    }

    /** The public way in, {@code Connection}, would start SLF4J, which prints warnings where it has no provider. */
    private static Method officialHandshake() throws ReflectiveOperationException {
        Method method = Class.forName(ConnectionSocket.class.getPackageName() + ".HandshakeProtocol")
                .getDeclaredMethod("doHandshake", ConnectionSocket.class, String.class, String.class, Long.class);
        method.setAccessible(true);
        return method;
    }

    @Override
    @SuppressWarnings("ByteBufferBackingArray")
    public void write(ByteBuffer buffer) {
        try {
            // As the official socket does, whatever the buffer's position.
            transport.output().write(buffer.array());
            transport.output().flush();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public String readCString(@Nullable Long timeout) {
        ByteArrayOutputStream message = new ByteArrayOutputStream();
        for (int next = readByte(); next != 0; next = readByte()) {
            if (message.size() == LONGEST_MESSAGE) {
                throw new IllegalStateException("The greeting is too long");
            }
            message.write(next);
        }
        return message.toString(StandardCharsets.UTF_8);
    }

    private int readByte() {
        while (true) {
            try {
                int next = transport.input().read();
                if (next < 0) {
                    throw new EOFException(
                            "it closed the connection during the login. Check the port and the ssl options");
                }
                return next;
            } catch (SocketTimeoutException ignored) {
                // Only a poll. The login timeout closes the transport.
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }

    @Override
    public ByteBuffer read(int length) {
        throw new UnsupportedOperationException("The handshake reads only strings");
    }

    @Override
    public boolean isOpen() {
        return true;
    }

    @Override
    public void close() {
        transport.close();
    }
}
