package org.rethinksql.internal.write;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.value.Bytes;
import org.rethinksql.internal.value.Cursor;

/** A list of datums that moves to a temporary file once it is large. Add them all, then read as often as needed. */
final class Spool implements AutoCloseable {
    private final long memory;

    private final List<Object> held = new ArrayList<>();
    private long weight;
    private long size;
    private @Nullable Path file;
    private @Nullable DataOutputStream output;

    Spool() {
        this(Runtime.getRuntime().maxMemory() / 16);
    }

    Spool(long memory) {
        this.memory = memory;
    }

    void add(Object datum) {
        size++;
        weight += Datums.weight(datum);
        held.add(datum);
        if (weight > memory) {
            spill();
        }
    }

    long size() {
        return size;
    }

    Cursor<Object> read() {
        if (file == null) {
            return Cursor.of(held);
        }
        spill();
        try {
            return new FileCursor(new DataInputStream(new BufferedInputStream(Files.newInputStream(file))), size);
        } catch (IOException e) {
            throw failure(e);
        }
    }

    private void spill() {
        try {
            if (output == null) {
                file = Files.createTempFile("rethinksql-write", ".tmp");
                output = new DataOutputStream(new BufferedOutputStream(Files.newOutputStream(file)));
            }
            for (Object datum : held) {
                write(output, datum);
            }
            output.flush();
        } catch (IOException e) {
            throw failure(e);
        }
        held.clear();
        weight = 0;
    }

    @Override
    public void close() {
        try {
            if (output != null) {
                output.close();
            }
        } catch (IOException e) {
            throw failure(e);
        } finally {
            if (file != null) {
                file.toFile().delete();
            }
        }
    }

    private static SqlError failure(IOException cause) {
        return new SqlError(SqlState.IO_ERROR, "Cannot keep a statement's rows in a temporary file: " + cause, cause);
    }

    private static void write(DataOutputStream out, @Nullable Object datum) throws IOException {
        if (datum == null) {
            out.write('0');
        } else if (datum instanceof Boolean flag) {
            out.write(flag ? 'T' : 'F');
        } else if (datum instanceof Double number) {
            out.write('N');
            out.writeDouble(number);
        } else if (datum instanceof String text) {
            // No charset, since each would replace a lone surrogate in silence.
            ByteBuffer chars = ByteBuffer.allocate(2 * text.length());
            chars.asCharBuffer().put(text);
            writeBytes(out, 'S', chars.array());
        } else if (datum instanceof OffsetDateTime time) {
            writeBytes(out, 'D', time.toString().getBytes(StandardCharsets.UTF_8));
        } else if (datum instanceof Bytes bytes) {
            writeBytes(out, 'B', bytes.array());
        } else if (datum instanceof List<?> items) {
            out.write('[');
            out.writeInt(items.size());
            for (Object item : items) {
                write(out, item);
            }
        } else {
            out.write('{');
            out.writeInt(Datums.object(datum).size());
            for (Map.Entry<String, @Nullable Object> field :
                    Datums.object(datum).entrySet()) {
                write(out, field.getKey());
                write(out, field.getValue());
            }
        }
    }

    private static void writeBytes(DataOutputStream out, char tag, byte[] bytes) throws IOException {
        out.write(tag);
        out.writeInt(bytes.length);
        out.write(bytes);
    }

    private static final class FileCursor implements Cursor<Object> {
        private final DataInputStream input;
        private long remaining;

        FileCursor(DataInputStream input, long remaining) {
            this.input = input;
            this.remaining = remaining;
        }

        @Override
        public @Nullable Object next() {
            try {
                return remaining-- > 0 ? datum() : null;
            } catch (IOException e) {
                throw failure(e);
            }
        }

        private @Nullable Object datum() throws IOException {
            int tag = input.readUnsignedByte();
            return switch (tag) {
                case '0' -> null;
                case 'T', 'F' -> tag == 'T';
                case 'N' -> input.readDouble();
                case 'S' -> ByteBuffer.wrap(bytes()).asCharBuffer().toString();
                case 'D' -> OffsetDateTime.parse(new String(bytes(), StandardCharsets.UTF_8));
                case 'B' -> new Bytes(bytes());
                case '[' -> {
                    List<@Nullable Object> items = new ArrayList<>();
                    for (int left = input.readInt(); left > 0; left--) {
                        items.add(datum());
                    }
                    yield items;
                }
                default -> {
                    Map<String, @Nullable Object> fields = new LinkedHashMap<>();
                    for (int left = input.readInt(); left > 0; left--) {
                        fields.put(Datums.text(datum()), datum());
                    }
                    yield fields;
                }
            };
        }

        private byte[] bytes() throws IOException {
            byte[] bytes = new byte[input.readInt()];
            input.readFully(bytes);
            return bytes;
        }

        @Override
        public void close() {
            try {
                input.close();
            } catch (IOException e) {
                throw failure(e);
            }
        }
    }
}
