package org.rethinksql.internal.wire;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.Base64;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.crypto.Mac;
import javax.crypto.SecretKeyFactory;
import javax.crypto.spec.PBEKeySpec;
import javax.crypto.spec.SecretKeySpec;
import org.jspecify.annotations.Nullable;

/**
 * The client's side of one SCRAM-SHA-256 exchange (RFC 5802 and 7677). RethinkDB hashes a password as it is, without the
 * RFC's SASLprep, and its admin's password is empty by default. So a general SCRAM library does not fit.
 */
final class Scram {
    /**
     * Far above RethinkDB's default of 4,096. Hashing cannot be interrupted, so more would outlast the login timeout.
     */
    private static final int MOST_ITERATIONS = 10_000_000;

    private static final Pattern CHALLENGE = Pattern.compile("r=([^,]+),s=([^,]+),i=([1-9][0-9]{0,8})");
    private static final SecureRandom RANDOM = new SecureRandom();

    private final String password;
    private final String nonce;
    private final String identity;
    private @Nullable String serverProof;

    Scram(String user, String password) {
        this(user, password, randomNonce());
    }

    Scram(String user, String password, String nonce) {
        this.password = password;
        this.nonce = nonce;
        this.identity = "n=" + user.replace("=", "=3D").replace(",", "=2C") + ",r=" + nonce;
    }

    private static String randomNonce() {
        byte[] bytes = new byte[18];
        RANDOM.nextBytes(bytes);
        return base64(bytes);
    }

    String firstMessage() {
        return "n,," + identity;
    }

    /** Answers the server's challenge with the proof that we know the password. */
    String finalMessage(String challenge) throws IOException {
        Matcher parts = CHALLENGE.matcher(challenge);
        if (!parts.matches() || !parts.group(1).startsWith(nonce)) {
            throw new IOException("its login challenge is not valid");
        }
        int iterations = Integer.parseInt(parts.group(3));
        if (iterations > MOST_ITERATIONS) {
            throw new IOException("it asks for more than " + MOST_ITERATIONS + " rounds of password hashing");
        }
        String answer = "c=biws,r=" + parts.group(1);
        String exchange = identity + "," + challenge + "," + answer;
        try {
            byte[] salt = Base64.getDecoder().decode(parts.group(2));
            byte[] saltedPassword = SecretKeyFactory.getInstance("PBKDF2WithHmacSHA256")
                    .generateSecret(new PBEKeySpec(password.toCharArray(), salt, iterations, 256))
                    .getEncoded();
            byte[] clientKey = hmac(saltedPassword, "Client Key");
            byte[] proof = hmac(MessageDigest.getInstance("SHA-256").digest(clientKey), exchange);
            for (int i = 0; i < proof.length; i++) {
                proof[i] ^= clientKey[i];
            }
            serverProof = "v=" + base64(hmac(hmac(saltedPassword, "Server Key"), exchange));
            return answer + ",p=" + base64(proof);
        } catch (GeneralSecurityException | IllegalArgumentException e) {
            throw new IOException("its login challenge cannot be answered: " + e.getMessage(), e);
        }
    }

    /** Checks the server's proof that it knows the password too. */
    void verify(String serverFinal) throws IOException {
        if (serverProof == null || !MessageDigest.isEqual(utf8(serverProof), utf8(serverFinal))) {
            throw new IOException("it did not prove that it knows the account's password");
        }
    }

    private static byte[] hmac(byte[] key, String text) throws GeneralSecurityException {
        Mac mac = Mac.getInstance("HmacSHA256");
        mac.init(new SecretKeySpec(key, "HmacSHA256"));
        return mac.doFinal(utf8(text));
    }

    private static byte[] utf8(String text) {
        return text.getBytes(StandardCharsets.UTF_8);
    }

    private static String base64(byte[] bytes) {
        return Base64.getEncoder().encodeToString(bytes);
    }
}
