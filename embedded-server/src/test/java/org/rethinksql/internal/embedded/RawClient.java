package org.rethinksql.internal.embedded;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.rethinkdb.gen.proto.TermType;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import javax.crypto.Mac;
import javax.crypto.SecretKeyFactory;
import javax.crypto.spec.PBEKeySpec;
import javax.crypto.spec.SecretKeySpec;
import org.rethinksql.internal.embedded.datum.DatumJson;
import org.rethinksql.internal.embedded.datum.DatumText;
import org.rethinksql.internal.embedded.datum.Datums;
import org.rethinksql.internal.embedded.datum.Obj;

/** Speaks the protocol frame by frame over a {@link Link}. JSON is written with single quotes. */
final class RawClient implements AutoCloseable {
    record Reply(long token, int type, List<Object> results) {
        String text() {
            return DatumText.compact(results).replace('"', '\'');
        }
    }

    private final Link link;
    private final DataInputStream in;

    RawClient(EmbeddedServer server) throws IOException, GeneralSecurityException {
        link = server.connect();
        in = new DataInputStream(link.input());
        link.output()
                .write(ByteBuffer.allocate(4)
                        .order(ByteOrder.LITTLE_ENDIAN)
                        .putInt(0x34c2bdc3)
                        .array());
        message();
        String first = authenticate("n,,n=admin,r=nonce");
        String[] parts = first.split(",");
        PBEKeySpec password = new PBEKeySpec(
                new char[0],
                Base64.getDecoder().decode(parts[1].substring(2)),
                Integer.parseInt(parts[2].substring(2)),
                256);
        byte[] key = hmac(
                SecretKeyFactory.getInstance("PBKDF2WithHmacSHA256")
                        .generateSecret(password)
                        .getEncoded(),
                "Client Key");
        byte[] proof = hmac(
                MessageDigest.getInstance("SHA-256").digest(key), "n=admin,r=nonce," + first + ",c=biws," + parts[0]);
        for (int i = 0; i < proof.length; i++) {
            proof[i] ^= key[i];
        }
        authenticate("c=biws," + parts[0] + ",p=" + Base64.getEncoder().encodeToString(proof));
    }

    private static byte[] hmac(byte[] key, String text) throws GeneralSecurityException {
        Mac mac = Mac.getInstance("HmacSHA256");
        mac.init(new SecretKeySpec(key, "HmacSHA256"));
        return mac.doFinal(text.getBytes(UTF_8));
    }

    private String authenticate(String text) throws IOException {
        link.output().write((DatumText.compact(Obj.of("authentication", text)) + "\0").getBytes(UTF_8));
        return (String) message().get("authentication");
    }

    private Obj message() throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        for (int next = in.readByte(); next != 0; next = in.readByte()) {
            bytes.write(next);
        }
        return (Obj) DatumJson.parse(bytes.toByteArray(), object -> object);
    }

    void send(long token, String request) throws IOException {
        byte[] json = request.replace('\'', '"').getBytes(UTF_8);
        link.output()
                .write(ByteBuffer.allocate(12 + json.length)
                        .order(ByteOrder.LITTLE_ENDIAN)
                        .putLong(token)
                        .putInt(json.length)
                        .put(json)
                        .array());
    }

    Reply receive() throws IOException {
        long token = Long.reverseBytes(in.readLong());
        Obj body = (Obj) DatumJson.parse(in.readNBytes(Integer.reverseBytes(in.readInt())), object -> object);
        return new Reply(token, (int) Datums.integer(body.get("t")), Datums.array(body.get("r")));
    }

    Reply ask(long token, String request) throws IOException {
        send(token, request);
        return receive();
    }

    /** The results of a term, or its error message, as JSON. */
    String run(String term) throws IOException {
        return ask(0, "[1, " + term + "]").text();
    }

    /** A term as JSON. */
    static String term(TermType type, Object... args) {
        return "[" + type.value + ", " + Arrays.toString(args) + "]";
    }

    @Override
    public void close() {
        link.close();
    }
}
