package org.rethinksql.internal.spill;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.value.Bytes;
import org.rethinksql.internal.value.CollatedText;
import org.rethinksql.internal.value.Collation;
import org.rethinksql.internal.value.Interval;
import org.rethinksql.internal.value.Json;
import org.rethinksql.internal.value.PaddedText;
import org.rethinksql.internal.value.SqlArray;

/** Values as bytes, for temporary files that this process alone reads. */
final class RowCodec {
    private enum Tag {
        NULL,
        BOOLEAN,
        LONG,
        DOUBLE,
        DECIMAL,
        ASCII,
        TEXT,
        PADDED,
        COLLATED,
        BYTES,
        DATE,
        TIME,
        TIMESTAMP,
        TIMESTAMPTZ,
        INTERVAL,
        JSON,
        ARRAY,
        LIST,
        MAP
    }

    private static final Tag[] TAGS = Tag.values();

    private ByteBuffer out = ByteBuffer.allocate(1024);

    /** The row's bytes, valid until the next call. */
    ByteBuffer encode(@Nullable Object[] row) {
        out.clear();
        write(Arrays.asList(row));
        return out.flip();
    }

    static @Nullable Object[] decode(ByteBuffer in) {
        return ((List<?>) Objects.requireNonNull(read(in))).toArray();
    }

    @SuppressWarnings("EnumOrdinal") // The bytes never outlive this process.
    private ByteBuffer begin(Tag tag, int bytes) {
        if (out.remaining() < bytes + 32) {
            out = ByteBuffer.allocate(2 * (out.position() + bytes + 32)).put(out.flip());
        }
        return out.put((byte) tag.ordinal());
    }

    private void write(Tag tag, byte[] bytes) {
        begin(tag, bytes.length).putInt(bytes.length).put(bytes);
    }

    private void write(@Nullable Object value) {
        if (value == null) {
            begin(Tag.NULL, 0);
        } else if (value instanceof Double number) {
            begin(Tag.DOUBLE, 0).putDouble(number);
        } else if (value instanceof Long number) {
            begin(Tag.LONG, 0).putLong(number);
        } else if (value instanceof String text) {
            writeText(text);
        } else if (value instanceof Boolean truth) {
            begin(Tag.BOOLEAN, 0).put((byte) (truth ? 1 : 0));
        } else if (value instanceof BigDecimal number) {
            write(Tag.DECIMAL, number.unscaledValue().toByteArray());
            out.putInt(number.scale());
        } else if (value instanceof PaddedText padded) {
            begin(Tag.PADDED, 0);
            writeText(padded.text());
            out.putInt(padded.spaces());
        } else if (value instanceof CollatedText collated) {
            begin(Tag.COLLATED, 0);
            writeText(collated.text());
            writeText(collated.collation().name());
        } else if (value instanceof Bytes bytes) {
            write(Tag.BYTES, bytes.array());
        } else if (value instanceof Json json) {
            begin(Tag.JSON, 0);
            write(json.parts());
        } else if (value instanceof SqlArray array) {
            begin(Tag.ARRAY, 0);
            write(array.items());
        } else if (value instanceof List<?> items) {
            begin(Tag.LIST, 0).putInt(items.size());
            items.forEach(this::write);
        } else if (value instanceof Map<?, ?> fields) {
            begin(Tag.MAP, 0).putInt(fields.size());
            fields.forEach((name, field) -> {
                write(name);
                write(field);
            });
        } else {
            writeTime(value);
        }
    }

    private void writeText(String text) {
        byte[] utf8 = text.getBytes(StandardCharsets.UTF_8);
        // UTF-8 would turn a lone surrogate into a question mark.
        if (utf8.length == text.length() && text.chars().allMatch(c -> c < 0x80)) {
            write(Tag.ASCII, utf8);
        } else {
            begin(Tag.TEXT, 2 * text.length()).putInt(text.length());
            text.chars().forEach(c -> out.putChar((char) c));
        }
    }

    private void writeTime(Object value) {
        if (value instanceof LocalDate date) {
            begin(Tag.DATE, 0).putLong(date.toEpochDay());
        } else if (value instanceof LocalTime time) {
            begin(Tag.TIME, 0).putLong(time.toNanoOfDay());
        } else if (value instanceof LocalDateTime time) {
            begin(Tag.TIMESTAMP, 0)
                    .putLong(time.toLocalDate().toEpochDay())
                    .putLong(time.toLocalTime().toNanoOfDay());
        } else if (value instanceof OffsetDateTime time) {
            begin(Tag.TIMESTAMPTZ, 0)
                    .putLong(time.toLocalDate().toEpochDay())
                    .putLong(time.toLocalTime().toNanoOfDay())
                    .putInt(time.getOffset().getTotalSeconds());
        } else {
            Interval interval = (Interval) value;
            begin(Tag.INTERVAL, 0)
                    .putInt(interval.months())
                    .putInt(interval.days())
                    .putLong(interval.micros());
        }
    }

    private static @Nullable Object read(ByteBuffer in) {
        return switch (TAGS[in.get()]) {
            case NULL -> null;
            case BOOLEAN -> in.get() != 0;
            case LONG -> in.getLong();
            case DOUBLE -> in.getDouble();
            case DECIMAL -> new BigDecimal(new BigInteger(bytes(in)), in.getInt());
            case ASCII -> new String(bytes(in), StandardCharsets.ISO_8859_1);
            case TEXT -> {
                char[] text = new char[in.getInt()];
                for (int i = 0; i < text.length; i++) {
                    text[i] = in.getChar();
                }
                yield new String(text);
            }
            case PADDED -> new PaddedText((String) Objects.requireNonNull(read(in)), in.getInt());
            case COLLATED ->
                new CollatedText((String) Objects.requireNonNull(read(in)), Collation.valueOf((String)
                        Objects.requireNonNull(read(in))));
            case BYTES -> new Bytes(bytes(in));
            case DATE -> LocalDate.ofEpochDay(in.getLong());
            case TIME -> LocalTime.ofNanoOfDay(in.getLong());
            case TIMESTAMP -> timestamp(in);
            case TIMESTAMPTZ -> timestamp(in).atOffset(ZoneOffset.ofTotalSeconds(in.getInt()));
            case INTERVAL -> new Interval(in.getInt(), in.getInt(), in.getLong());
            case JSON -> Json.ofParts((List<?>) Objects.requireNonNull(read(in)));
            case ARRAY -> new SqlArray((List<?>) Objects.requireNonNull(read(in)));
            case LIST -> {
                @Nullable Object[] items = new Object[in.getInt()];
                for (int i = 0; i < items.length; i++) {
                    items[i] = read(in);
                }
                yield Arrays.asList(items);
            }
            case MAP -> {
                Map<Object, @Nullable Object> fields = new LinkedHashMap<>();
                for (int left = in.getInt(); left > 0; left--) {
                    fields.put(read(in), read(in));
                }
                yield fields;
            }
        };
    }

    private static LocalDateTime timestamp(ByteBuffer in) {
        return LocalDate.ofEpochDay(in.getLong()).atTime(LocalTime.ofNanoOfDay(in.getLong()));
    }

    private static byte[] bytes(ByteBuffer in) {
        byte[] bytes = new byte[in.getInt()];
        in.get(bytes);
        return bytes;
    }
}
