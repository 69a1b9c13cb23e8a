package org.rethinksql.internal.embedded;

import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;

/**
 * Carries bytes from one thread to another. Unlike the JDK's pipes, it does not poll and is not tied to its threads.
 */
final class Pipe {
    private final Deque<ByteBuffer> chunks = new ArrayDeque<>();
    private boolean closed;

    final InputStream input = new InputStream() {
        @Override
        public int read() throws IOException {
            byte[] one = new byte[1];
            return take(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
        }

        @Override
        public int read(byte[] bytes, int offset, int length) throws IOException {
            return length == 0 ? 0 : take(bytes, offset, length);
        }

        @Override
        public int available() {
            return buffered();
        }
    };

    final OutputStream output = new OutputStream() {
        @Override
        public void write(int value) throws IOException {
            put(new byte[] {(byte) value});
        }

        @Override
        public void write(byte[] bytes, int offset, int length) throws IOException {
            if (length > 0) {
                put(Arrays.copyOfRange(bytes, offset, offset + length));
            }
        }
    };

    private synchronized void put(byte[] bytes) throws IOException {
        if (closed) {
            throw new IOException("The connection is closed");
        }
        chunks.add(ByteBuffer.wrap(bytes));
        notifyAll();
    }

    private synchronized int take(byte[] bytes, int offset, int length) throws InterruptedIOException {
        try {
            while (chunks.isEmpty() && !closed) {
                wait();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException();
        }
        ByteBuffer chunk = chunks.peek();
        if (chunk == null) {
            return -1;
        }
        int count = Math.min(length, chunk.remaining());
        if (!chunk.get(bytes, offset, count).hasRemaining()) {
            chunks.remove();
        }
        return count;
    }

    private synchronized int buffered() {
        return chunks.isEmpty() ? 0 : chunks.element().remaining();
    }

    /** What was already written can still be read. */
    synchronized void close() {
        closed = true;
        notifyAll();
    }
}
