package org.rethinksql.internal.function;

import java.nio.charset.StandardCharsets;
import org.rethinksql.internal.value.Bytes;

/** Binary as text with one character for each byte, so that the operations on text serve for both. */
final class ByteText {
    private ByteText() {}

    static String of(Call call, int index) {
        return new String(call.bytes(index), StandardCharsets.ISO_8859_1);
    }

    static Bytes bytes(String text) {
        return new Bytes(text.getBytes(StandardCharsets.ISO_8859_1));
    }
}
