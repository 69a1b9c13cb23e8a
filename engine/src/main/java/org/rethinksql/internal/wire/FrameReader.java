package org.rethinksql.internal.wire;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** Cuts the server's bytes into frames. A poll that ends in the middle of a frame loses nothing. */
final class FrameReader {
    static final int HEADER_BYTES = 12;

    /** The heap must also hold the next reply and the decoded rows, so one reply gets a quarter of it. */
    static final long LARGEST_REPLY = Math.min(1L << 30, Runtime.getRuntime().maxMemory() / 4);

    /** The largest first buffer. It grows only as bytes arrive, so that a corrupt length cannot exhaust the heap. */
    private static final int FIRST_BYTES = 2 << 20;

    /** A reply to the query with this token. Its JSON is null if it was too large to keep. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    record Frame(long token, long length, byte @Nullable [] json) {}

    private final InputStream input;
    private final ByteBuffer header = ByteBuffer.allocate(HEADER_BYTES).order(ByteOrder.LITTLE_ENDIAN);
    private final AtomicLong bytesRead = new AtomicLong();
    private byte @Nullable [] body;
    private long filled;

    FrameReader(InputStream input) {
        this.input = input;
    }

    long bytesRead() {
        return bytesRead.get();
    }

    /** Reads once, and gives the frame that this completes, if any. */
    @Nullable
    Frame poll() throws IOException {
        try {
            while (header.hasRemaining()) {
                header.position(header.position() + read(header.array(), header.position(), header.remaining()));
            }
            long length = Integer.toUnsignedLong(header.getInt(Long.BYTES));
            boolean kept = length <= LARGEST_REPLY;
            if (body == null) {
                body = new byte[(int) Math.min(length, FIRST_BYTES)];
            } else if (kept && filled == body.length) {
                body = Arrays.copyOf(body, (int) length);
            }
            if (filled < length) {
                int offset = kept ? (int) filled : 0;
                filled += read(body, offset, (int) Math.min(length - filled, body.length - offset));
            }
            if (filled < length) {
                return null;
            }
            Frame frame = new Frame(header.getLong(0), length, kept ? body : null);
            header.clear();
            body = null;
            filled = 0;
            return frame;
        } catch (InterruptedIOException e) {
            return null;
        }
    }

    private int read(byte[] buffer, int offset, int length) throws IOException {
        int count = input.read(buffer, offset, length);
        if (count < 0) {
            throw new EOFException("the server closed it");
        }
        bytesRead.addAndGet(count);
        return count;
    }
}
