package org.rethinksql.internal.spill;

import java.io.File;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.value.Cursor;

/** Rows in a temporary file. It uses no channel, since interrupting the thread would close that and lose the rows. */
public final class SpillFile implements Resource {
    private static final int BUFFER_BYTES = 32 * 1024;
    private static final int ALL_BUFFERS_BYTES = 256 * 1024;

    private final File name;
    private final RandomAccessFile file;
    private final boolean nameless;
    private final RowCodec codec = new RowCodec();
    private final ByteBuffer pending = ByteBuffer.allocate(BUFFER_BYTES);
    private long size;

    public SpillFile() {
        try {
            name = Files.createTempFile("rethinksql", ".rows").toFile();
            file = new RandomAccessFile(name, "rw");
        } catch (IOException e) {
            throw failure(e);
        }
        // Delete the file while it is open, so that it disappears even if the process is killed. Windows refuses this.
        nameless = name.delete();
    }

    /** Where the next row will start. */
    public long size() {
        return size;
    }

    public void append(@Nullable Object[] row) {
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
        if (pending.position() > 0) {
            write(pending.flip());
            pending.clear();
        }
    }

    private void write(ByteBuffer bytes) {
        try {
            file.seek(file.length());
            file.write(bytes.array(), bytes.arrayOffset(), bytes.limit());
        } catch (IOException e) {
            throw failure(e);
        }
    }

    /** Reads rows by their offset. It reads ahead into its own buffer when the rows are asked for in order. */
    public final class Reader {
        private ByteBuffer buffer = ByteBuffer.allocate(0);
        private int readAhead = BUFFER_BYTES;
        private long bufferStart;
        private long next = -1;

        public @Nullable Object[] read(long start) {
            int ahead = start == next ? readAhead : 256;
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
                    file.seek(start);
                    file.readFully(buffer.array(), 0, wanted);
                } catch (IOException e) {
                    throw failure(e);
                }
            }
            return buffer.position((int) (start - bufferStart));
        }
    }

    /** The rows between two places, in order. Closing the cursor leaves the file open. */
    public Cursor<@Nullable Object[]> rows(long start, long end) {
        return rows(start, end, 1);
    }

    /** The same for one of several cursors that are open together. Many of them get smaller buffers. */
    Cursor<@Nullable Object[]> rows(long start, long end, int cursors) {
        Reader reader = new Reader();
        reader.readAhead = Math.min(BUFFER_BYTES, ALL_BUFFERS_BYTES / cursors);
        reader.next = start;
        return new Cursor<>() {
            @Override
            public @Nullable Object @Nullable [] next() {
                return reader.next < end ? reader.read(reader.next) : null;
            }

            @Override
            public void close() {}
        };
    }

    static SqlError failure(IOException cause) {
        return new SqlError(
                SqlState.IO_ERROR,
                "A temporary file in " + System.getProperty("java.io.tmpdir") + " failed: " + cause,
                cause);
    }

    @Override
    public void close() {
        try {
            file.close();
            if (!nameless) {
                Files.deleteIfExists(name.toPath());
            }
        } catch (IOException e) {
            throw failure(e);
        }
    }
}
