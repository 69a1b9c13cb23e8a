package org.rethinksql.internal.embedded.datum;

import java.nio.charset.StandardCharsets;
import java.util.Base64;

/** Binary data, held as a string with one byte in each character to reuse the string's equality and order. */
public record Binary(String octets) {
    public static Binary of(byte[] bytes) {
        return new Binary(new String(bytes, StandardCharsets.ISO_8859_1));
    }

    public static Binary ofBase64(String text) {
        try {
            return of(Base64.getDecoder().decode(text.replace("\r", "").replace("\n", "")));
        } catch (IllegalArgumentException e) {
            throw ReqlError.logic("Invalid base64 format: " + e.getMessage());
        }
    }

    public byte[] bytes() {
        return octets.getBytes(StandardCharsets.ISO_8859_1);
    }

    public Obj toObject() {
        return Obj.of(Datums.TYPE_FIELD, "BINARY", "data", Base64.getEncoder().encodeToString(bytes()));
    }
}
