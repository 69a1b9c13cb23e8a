package org.rethinksql.internal.jdbc;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.sql.Blob;
import java.sql.SQLException;
import java.util.Arrays;

/** A binary value in memory. Changing it changes its row only if it is given a store. */
final class MemoryBlob implements Blob {
    private final Lobs.Store store;
    private byte[] buffer;
    private int length;

    MemoryBlob(byte[] bytes) {
        this(bytes, Lobs.Store.NONE);
    }

    MemoryBlob(byte[] bytes, Lobs.Store store) {
        this.store = store;
        buffer = bytes;
        length = bytes.length;
    }

    @Override
    public long length() {
        return length;
    }

    @Override
    public byte[] getBytes(long position, int count) throws SQLException {
        int start = Lobs.offset(position, length);
        return Arrays.copyOfRange(buffer, start, Lobs.end(start, count, length));
    }

    @Override
    public InputStream getBinaryStream() throws SQLException {
        return getBinaryStream(1, length);
    }

    @Override
    public InputStream getBinaryStream(long position, long count) throws SQLException {
        int start = Lobs.offset(position, length);
        return new ByteArrayInputStream(buffer, start, Lobs.end(start, count, length) - start);
    }

    @Override
    public long position(byte[] pattern, long start) throws SQLException {
        for (int at = Lobs.offset(start, length); at + pattern.length <= length; at++) {
            if (Arrays.equals(buffer, at, at + pattern.length, pattern, 0, pattern.length)) {
                return at + 1L;
            }
        }
        return -1;
    }

    @Override
    public long position(Blob pattern, long start) throws SQLException {
        return position(pattern.getBytes(1, (int) pattern.length()), start);
    }

    @Override
    public int setBytes(long position, byte[] bytes) throws SQLException {
        return setBytes(position, bytes, 0, bytes.length);
    }

    @Override
    public int setBytes(long position, byte[] bytes, int offset, int count) throws SQLException {
        overwrite(Lobs.offset(position, length), bytes, offset, count);
        Exceptions.run(() -> store.write(this::content));
        return count;
    }

    private byte[] content() {
        return Arrays.copyOf(buffer, length);
    }

    private void overwrite(int at, byte[] bytes, int offset, int count) {
        if (at + count > buffer.length) {
            buffer = Arrays.copyOf(buffer, Math.max(at + count, buffer.length * 2));
        }
        System.arraycopy(bytes, offset, buffer, at, count);
        length = Math.max(length, at + count);
    }

    @Override
    public OutputStream setBinaryStream(long position) throws SQLException {
        int start = Lobs.offset(position, length);
        return new OutputStream() {
            private int at = start;

            @Override
            public void write(int value) {
                write(new byte[] {(byte) value}, 0, 1);
            }

            @Override
            public void write(byte[] bytes, int offset, int count) {
                overwrite(at, bytes, offset, count);
                at += count;
            }

            @Override
            public void flush() throws IOException {
                Lobs.flush(store, MemoryBlob.this::content);
            }

            @Override
            public void close() throws IOException {
                flush();
            }
        };
    }

    @Override
    public void truncate(long newLength) throws SQLException {
        length = Lobs.end(0, newLength, length);
        Exceptions.run(() -> store.write(this::content));
    }

    @Override
    public void free() {}
}
