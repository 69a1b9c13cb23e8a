package org.rethinksql.conformance.products;

import static org.assertj.core.api.Assertions.assertThat;
import static org.rethinksql.conformance.Sql.execute;
import static org.rethinksql.conformance.Sql.fails;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.Lob;
import java.io.OutputStream;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.Connection;
import java.sql.ResultSet;
import java.util.stream.Stream;
import org.hibernate.SessionFactory;
import org.hibernate.cfg.Configuration;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.rethinksql.conformance.TestDatabase;
import org.rethinksql.conformance.TestDatabases;

/** Hibernate finds its dialect by the product's name, and its large objects work. */
class LargeObjectsTest {
    @RegisterExtension
    static final TestDatabases DB = new TestDatabases("lobs");

    private static final String TEXT = "Zoë ".repeat(5000);
    private static final byte[] BYTES = {0, -1, 7};

    @Entity(name = "Letter")
    static class Letter {
        @Id
        @GeneratedValue(strategy = GenerationType.IDENTITY)
        Long id;

        @Lob
        @Column(length = 100_000)
        String body;

        @Lob
        byte[] scan;

        @Lob
        Blob attachment;

        @Lob
        Clob draft;
    }

    static Stream<Object[]> modes() {
        return Stream.of(DB.all().get(0))
                .flatMap(database -> Stream.of("postgresql", "mysql").map(mode -> new Object[] {database, mode}));
    }

    private static SessionFactory hibernate(TestDatabase database, String mode, String schemaAction) {
        return new Configuration()
                .addAnnotatedClass(Letter.class)
                .setProperty("hibernate.connection.url", database.url("mode=" + mode))
                .setProperty("hibernate.hbm2ddl.auto", schemaAction)
                .setProperty("hibernate.hbm2ddl.halt_on_error", "true")
                .buildSessionFactory();
    }

    @ParameterizedTest(autoCloseArguments = false)
    @MethodSource("modes")
    void hibernateStoresAndReadsThem(TestDatabase database, String mode) throws Exception {
        try (Connection connection = database.connect("mode=" + mode)) {
            execute(connection, "DROP TABLE IF EXISTS Letter");
            Letter letter = new Letter();
            letter.body = TEXT;
            letter.scan = BYTES;
            letter.attachment = connection.createBlob();
            letter.attachment.setBytes(1, BYTES);
            try (SessionFactory first = hibernate(database, mode, "create-only")) {
                first.inTransaction(session -> session.persist(letter));
            }
            try (SessionFactory again = hibernate(database, mode, "validate")) {
                again.inTransaction(session -> session.find(Letter.class, letter.id).body += "!");
                Letter found = again.fromTransaction(session -> session.find(Letter.class, letter.id));
                assertThat(found.body).isEqualTo(TEXT + "!");
                assertThat(found.scan).isEqualTo(BYTES);
                assertThat(found.attachment.getBytes(1, 9)).isEqualTo(BYTES);
                assertThat(found.draft).isNull();
            }
            if (mode.equals("postgresql")) {
                changeInPlace(connection);
            }
        }
    }

    /** As with pgjdbc, a change to a large object needs no UPDATE. */
    private static void changeInPlace(Connection connection) throws Exception {
        ResultSet row = connection.createStatement().executeQuery("SELECT id, scan, body FROM letter");
        row.next();
        try (OutputStream out = row.getBlob("scan").setBinaryStream(4)) {
            out.write(9);
        }
        row.getClob("body").truncate(3);
        ResultSet keyless = connection.createStatement().executeQuery("SELECT scan, body FROM letter");
        keyless.next();
        assertThat(keyless.getBlob(1).getBytes(1, 9)).containsExactly(0, -1, 7, 9);
        assertThat(keyless.getClob(2).getSubString(1, 9)).isEqualTo("Zoë");
        fails("42000", () -> keyless.getBlob(1).setBytes(1, BYTES), "primary key");
    }
}
