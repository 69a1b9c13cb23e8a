package org.rethinksql.internal.wire;

import java.io.ByteArrayInputStream;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.cert.Certificate;
import java.security.cert.CertificateFactory;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.Base64;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.net.ssl.KeyManager;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.TrustManager;
import javax.net.ssl.TrustManagerFactory;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.config.Option;
import org.rethinksql.internal.config.Settings;
import org.rethinksql.internal.config.Target;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;

/** Encrypts sockets. The server's certificate and host name are always checked. */
final class Tls {
    private static final Pattern PEM_KEY = Pattern.compile("-----BEGIN PRIVATE KEY-----([^-]+)-----END");

    private final SSLContext context;

    private Tls(SSLContext context) {
        this.context = context;
    }

    /** What the settings ask for, or null for no encryption. */
    static @Nullable Tls of(Settings settings) {
        boolean configured = Stream.of(
                        Option.SSL_CA_FILE, Option.SSL_CERT_FILE, Option.SSL_KEY_FILE, Option.SSL_PASSWORD)
                .anyMatch(settings::isSet);
        if (configured && settings.get(Option.SSL).equals("false")) {
            throw new SqlError(SqlState.CANNOT_CONNECT, "ssl=false contradicts the other ssl options");
        }
        if (!configured && !settings.get(Option.SSL).equals("true")) {
            return null;
        }
        try {
            if (!configured) {
                return new Tls(SSLContext.getDefault());
            }
            SSLContext context = SSLContext.getInstance("TLS");
            context.init(identity(settings), trust(settings), null);
            return new Tls(context);
        } catch (GeneralSecurityException | IOException e) {
            throw new SqlError(SqlState.CANNOT_CONNECT, "Cannot set up TLS: " + e.getMessage(), e);
        }
    }

    Socket secure(Socket plain, Target.Host host) throws IOException {
        SSLSocket socket = (SSLSocket) context.getSocketFactory().createSocket(plain, host.name(), host.port(), true);
        SSLParameters parameters = socket.getSSLParameters();
        parameters.setEndpointIdentificationAlgorithm("HTTPS");
        socket.setSSLParameters(parameters);
        try {
            socket.startHandshake();
        } catch (IOException e) {
            throw new IOException("the TLS handshake failed: " + e.getMessage(), e);
        }
        return socket;
    }

    private static TrustManager @Nullable [] trust(Settings settings) throws GeneralSecurityException, IOException {
        if (!settings.isSet(Option.SSL_CA_FILE)) {
            return null;
        }
        KeyStore store = emptyStore();
        for (Certificate certificate : certificates(settings, Option.SSL_CA_FILE)) {
            store.setCertificateEntry("ca" + store.size(), certificate);
        }
        TrustManagerFactory factory = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
        factory.init(store);
        return factory.getTrustManagers();
    }

    private static KeyManager @Nullable [] identity(Settings settings) throws GeneralSecurityException, IOException {
        if (!settings.isSet(Option.SSL_CERT_FILE)) {
            if (settings.isSet(Option.SSL_KEY_FILE) || settings.isSet(Option.SSL_PASSWORD)) {
                throw new IOException("sslKeyFile and sslPassword need sslCertFile");
            }
            return null;
        }
        char[] password = settings.get(Option.SSL_PASSWORD).toCharArray();
        KeyStore store = emptyStore();
        if (settings.isSet(Option.SSL_KEY_FILE)) {
            Certificate[] chain = certificates(settings, Option.SSL_CERT_FILE);
            store.setKeyEntry("client", privateKey(settings, chain[0]), password, chain);
        } else {
            InputStream file = read(settings, Option.SSL_CERT_FILE);
            try {
                store.load(file, password);
            } catch (IOException e) {
                throw new IOException(
                        "sslCertFile is not a PKCS #12 file that sslPassword opens. A PEM certificate needs sslKeyFile",
                        e);
            }
        }
        KeyManagerFactory factory = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
        factory.init(store, password);
        return factory.getKeyManagers();
    }

    private static PrivateKey privateKey(Settings settings, Certificate certificate)
            throws GeneralSecurityException, IOException {
        Matcher pem = PEM_KEY.matcher(
                new String(read(settings, Option.SSL_KEY_FILE).readAllBytes(), StandardCharsets.ISO_8859_1));
        if (!pem.find()) {
            throw new IOException(
                    "sslKeyFile is not an unencrypted PKCS #8 key. Convert it with: openssl pkcs8 -topk8 -nocrypt");
        }
        try {
            return KeyFactory.getInstance(certificate.getPublicKey().getAlgorithm())
                    .generatePrivate(
                            new PKCS8EncodedKeySpec(Base64.getMimeDecoder().decode(pem.group(1))));
        } catch (IllegalArgumentException e) {
            throw new IOException("sslKeyFile is damaged", e);
        }
    }

    private static Certificate[] certificates(Settings settings, Option option) throws IOException {
        String problem = option.key() + " " + settings.get(option) + " holds no PEM certificate";
        try {
            Certificate[] certificates = CertificateFactory.getInstance("X.509")
                    .generateCertificates(read(settings, option))
                    .toArray(new Certificate[0]);
            if (certificates.length == 0) {
                throw new IOException(problem);
            }
            return certificates;
        } catch (GeneralSecurityException e) {
            throw new IOException(problem, e);
        }
    }

    private static InputStream read(Settings settings, Option option) throws IOException {
        try (InputStream file = new FileInputStream(settings.get(option))) {
            return new ByteArrayInputStream(file.readAllBytes());
        } catch (IOException e) {
            throw new IOException("cannot read " + option.key() + " " + e.getMessage(), e);
        }
    }

    private static KeyStore emptyStore() throws GeneralSecurityException, IOException {
        KeyStore store = KeyStore.getInstance("PKCS12");
        store.load(null, null);
        return store;
    }
}
