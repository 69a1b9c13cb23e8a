package org.rethinksql.internal.local;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.value.Cursor;

/** Rows in a temporary file. The system removes it when it is closed, or when the process dies. */
final class SpillFile implements LocalStage.Resource {
    private static final int BUFFER_BYTES = 32 * 1024;

    private final FileChannel channel;
    private final RowCodec codec = new RowCodec();
    private final ByteBuffer pending = ByteBuffer.allocate(BUFFER_BYTES);
    private long size;

    SpillFile() {
        try {
            channel = FileChannel.open(
                    Files.createTempFile("rethinksql", ".rows"),
                    StandardOpenOption.READ,
                    StandardOpenOption.WRITE,
                    StandardOpenOption.DELETE_ON_CLOSE);
        } catch (IOException e) {
            throw failure(e);
        }
    }

    /** Where the next row will start. */
    long size() {
        return size;
    }

    void append(@Nullable Object[] row) {
        ByteBuffer bytes = codec.encode(row);
        size += Integer.BYTES + bytes.remaining();
        if (pending.remaining() < Integer.BYTES + bytes.remaining()) {
            flush();
        }
        pending.putInt(bytes.remaining());
        if (pending.remaining() >= bytes.remaining()) {
            pending.put(bytes);
        } else {
            flush();
            write(bytes);
        }
    }

    private void flush() {
        write(pending.flip());
        pending.clear();
    }

    private void write(ByteBuffer bytes) {
        try {
            while (bytes.hasRemaining()) {
                channel.write(bytes);
            }
        } catch (IOException e) {
            throw failure(e);
        }
    }

    /** Reads rows by their place, through a buffer of its own that pays when they are read in order. */
    final class Reader {
        private ByteBuffer buffer = ByteBuffer.allocate(0);
        private long bufferStart;
        private long next = -1;

        /** Where the row after the last one read starts. */
        long next() {
            return next;
        }

        @Nullable
        Object[] read(long start) {
            int ahead = start == next ? BUFFER_BYTES : 256;
            int length = load(start, Integer.BYTES, ahead).getInt();
            next = start + Integer.BYTES + length;
            return RowCodec.decode(load(start + Integer.BYTES, length, ahead));
        }

        private ByteBuffer load(long start, int length, int ahead) {
            if (start < bufferStart || start + length > bufferStart + buffer.limit()) {
                flush();
                int wanted = (int) Math.min(Math.max(length, ahead), size - start);
                buffer = wanted > buffer.capacity()
                        ? ByteBuffer.allocate(wanted)
                        : buffer.clear().limit(wanted);
                bufferStart = start;
                try {
                    while (buffer.hasRemaining()) {
                        if (channel.read(buffer, start + buffer.position()) < 0) {
                            throw new EOFException("It is shorter than what was written");
                        }
                    }
                } catch (IOException e) {
                    throw failure(e);
                }
            }
            return buffer.position((int) (start - bufferStart));
        }
    }

    Cursor<@Nullable Object[]> rows(long start, long end) {
        Reader reader = new Reader();
        return Rows.cursor(
                () -> Math.max(start, reader.next()) < end ? reader.read(Math.max(start, reader.next())) : null,
                () -> {});
    }

    private static SqlError failure(IOException cause) {
        return new SqlError(
                SqlState.IO_ERROR,
                "A temporary file in " + System.getProperty("java.io.tmpdir") + " failed: " + cause,
                cause);
    }

    @Override
    public void close() {
        try {
            channel.close();
        } catch (IOException e) {
            throw failure(e);
        }
    }
}
