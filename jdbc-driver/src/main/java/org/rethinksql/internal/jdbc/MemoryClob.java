package org.rethinksql.internal.jdbc;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Reader;
import java.io.StringReader;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.sql.Clob;
import java.sql.NClob;
import java.sql.SQLException;
import org.rethinksql.internal.error.SqlState;

/** A text in memory. Changing it changes its row only if it is given a store. */
final class MemoryClob implements NClob {
    private final StringBuilder text;
    private final Lobs.Store store;

    MemoryClob(String text) {
        this(text, Lobs.Store.NONE);
    }

    MemoryClob(String text, Lobs.Store store) {
        this.store = store;
        this.text = new StringBuilder(text);
    }

    @Override
    public long length() {
        return text.length();
    }

    @Override
    public String getSubString(long position, int count) throws SQLException {
        return slice(position, count);
    }

    private String slice(long position, long count) throws SQLException {
        int start = Lobs.offset(position, text.length());
        return text.substring(start, Lobs.end(start, count, text.length()));
    }

    @Override
    public Reader getCharacterStream() {
        return new StringReader(text.toString());
    }

    @Override
    public Reader getCharacterStream(long position, long count) throws SQLException {
        return new StringReader(slice(position, count));
    }

    @Override
    public InputStream getAsciiStream() throws SQLException {
        if (text.chars().anyMatch(unit -> unit > 127)) {
            throw Exceptions.of(SqlState.INVALID_CAST, "The text is not ASCII. Read it with getCharacterStream");
        }
        return new ByteArrayInputStream(text.toString().getBytes(StandardCharsets.US_ASCII));
    }

    @Override
    public long position(String pattern, long start) throws SQLException {
        int found = text.indexOf(pattern, Lobs.offset(start, text.length()));
        return found < 0 ? -1 : found + 1L;
    }

    @Override
    public long position(Clob pattern, long start) throws SQLException {
        return position(pattern.getSubString(1, (int) pattern.length()), start);
    }

    @Override
    public int setString(long position, String part) throws SQLException {
        overwrite(Lobs.offset(position, text.length()), part);
        Exceptions.run(() -> store.write(this::content));
        return part.length();
    }

    private byte[] content() {
        return text.toString().getBytes(StandardCharsets.UTF_8);
    }

    @Override
    public int setString(long position, String part, int offset, int count) throws SQLException {
        return setString(position, part.substring(offset, offset + count));
    }

    private void overwrite(int at, String part) {
        text.replace(at, at + part.length(), part);
    }

    @Override
    public Writer setCharacterStream(long position) throws SQLException {
        int start = Lobs.offset(position, text.length());
        return new Writer() {
            private int at = start;

            @Override
            public void write(char[] characters, int offset, int count) {
                overwrite(at, new String(characters, offset, count));
                at += count;
            }

            @Override
            public void flush() throws IOException {
                Lobs.flush(store, MemoryClob.this::content);
            }

            @Override
            public void close() throws IOException {
                flush();
            }
        };
    }

    @Override
    public OutputStream setAsciiStream(long position) throws SQLException {
        Writer writer = setCharacterStream(position);
        return new OutputStream() {
            @Override
            public void write(int value) throws IOException {
                if ((value & 0x80) != 0) {
                    throw new IOException("The text is not ASCII. Write it with setCharacterStream");
                }
                writer.write(value & 0x7f);
            }

            @Override
            public void write(byte[] bytes, int offset, int count) throws IOException {
                for (int index = offset; index < offset + count; index++) {
                    write(bytes[index]);
                }
            }

            @Override
            public void flush() throws IOException {
                writer.flush();
            }

            @Override
            public void close() throws IOException {
                flush();
            }
        };
    }

    @Override
    public void truncate(long newLength) throws SQLException {
        text.setLength(Lobs.end(0, newLength, text.length()));
        Exceptions.run(() -> store.write(this::content));
    }

    @Override
    public void free() {}
}
