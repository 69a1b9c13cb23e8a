package org.rethinksql.internal.embedded;

import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.Base64;
import java.util.UUID;
import java.util.stream.Stream;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.rethinksql.internal.embedded.datum.DatumJson;
import org.rethinksql.internal.embedded.datum.DatumText;
import org.rethinksql.internal.embedded.datum.Obj;

/** The server's side of the V1_0 handshake: SCRAM-SHA-256 for the user {@code admin}, whose password is empty. */
final class Handshake {
    private static final int V1_0 = 0x34c2bdc3;
    private static final int MAX_MESSAGE_BYTES = 4096;
    private static final int WRONG_PASSWORD = 12;
    private static final int UNKNOWN_USER = 17;

    private final InputStream in;
    private final OutputStream out;

    Handshake(InputStream in, OutputStream out) {
        this.in = in;
        this.out = out;
    }

    /** Runs the handshake, and returns whether the client logged in. If it did not, it has been sent the reason. */
    boolean perform() throws IOException {
        if (Integer.reverseBytes(new DataInputStream(in).readInt()) != V1_0) {
            send("ERROR: Received an unsupported protocol version. This port is for RethinkDB queries.");
            return false;
        }
        succeed(Obj.of("min_protocol_version", 0.0, "max_protocol_version", 0.0, "server_version", "2.4.4"));
        String clientFirst = receive().replaceFirst("^[ny],,", "");
        if (!attribute(clientFirst, "n").equals("admin")) {
            return fail(UNKNOWN_USER, "Unknown user");
        }
        byte[] salt = UUID.randomUUID().toString().getBytes(StandardCharsets.US_ASCII);
        String serverFirst = "r=" + attribute(clientFirst, "r") + UUID.randomUUID() + ",s=" + base64(salt) + ",i=1";
        succeed(Obj.of("authentication", serverFirst));

        String clientFinal = receive();
        byte[] exchange = utf8(clientFirst + "," + serverFirst + "," + clientFinal.replaceFirst(",p=[^,]*$", ""));
        // One round of PBKDF2. HMAC pads its key with zeros, so a zero byte stands for the empty password.
        byte[] salted = hmac(
                new byte[1],
                ByteBuffer.allocate(salt.length + 4).put(salt).putInt(1).array());
        if (!attribute(clientFinal, "p").equals(base64(proof(hmac(salted, utf8("Client Key")), exchange)))) {
            return fail(WRONG_PASSWORD, "Wrong password");
        }
        succeed(Obj.of("authentication", "v=" + base64(hmac(hmac(salted, utf8("Server Key")), exchange))));
        return true;
    }

    private static byte[] proof(byte[] clientKey, byte[] exchange) {
        try {
            byte[] proof = hmac(MessageDigest.getInstance("SHA-256").digest(clientKey), exchange);
            for (int i = 0; i < proof.length; i++) {
                proof[i] ^= clientKey[i];
            }
            return proof;
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException(e);
        }
    }

    private static byte[] hmac(byte[] key, byte[] message) {
        try {
            Mac mac = Mac.getInstance("HmacSHA256");
            mac.init(new SecretKeySpec(key, "HmacSHA256"));
            return mac.doFinal(message);
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException(e);
        }
    }

    private static String attribute(String message, String name) {
        return Stream.of(message.split(","))
                .filter(part -> part.startsWith(name + "="))
                .map(part -> part.substring(2))
                .findFirst()
                .orElse("");
    }

    /** The authentication text of the client's next message. */
    private String receive() throws IOException {
        ByteArrayOutputStream message = new ByteArrayOutputStream();
        for (int next = in.read(); next != 0; next = in.read()) {
            if (next < 0 || message.size() == MAX_MESSAGE_BYTES) {
                throw new IOException("The handshake is cut short or too long");
            }
            message.write(next);
        }
        return DatumJson.parse(message.toByteArray(), object -> object) instanceof Obj object
                        && object.find("authentication") instanceof String text
                ? text
                : "";
    }

    private void succeed(Obj fields) throws IOException {
        send(DatumText.compact(fields.with("success", true)));
    }

    private boolean fail(int code, String reason) throws IOException {
        send(DatumText.compact(Obj.of("success", false, "error", reason, "error_code", (double) code)));
        return false;
    }

    private void send(String message) throws IOException {
        out.write(utf8(message + "\0"));
        out.flush();
    }

    private static byte[] utf8(String text) {
        return text.getBytes(StandardCharsets.UTF_8);
    }

    private static String base64(byte[] bytes) {
        return Base64.getEncoder().encodeToString(bytes);
    }
}
