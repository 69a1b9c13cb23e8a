package org.rethinksql.conformance.dao;

import jakarta.persistence.CascadeType;
import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.OneToMany;
import jakarta.persistence.Version;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import javax.sql.DataSource;
import org.hibernate.Session;
import org.hibernate.SessionFactory;
import org.hibernate.annotations.JdbcTypeCode;
import org.hibernate.cfg.Configuration;
import org.hibernate.type.SqlTypes;

final class HibernateLibrary implements Library {
    final SessionFactory sessions;

    @Entity(name = "Writer")
    static class Writer {
        @Id
        @GeneratedValue(strategy = GenerationType.IDENTITY)
        Long id;

        @Version
        int version;

        @Column(nullable = false, unique = true, length = 40)
        String name;

        @OneToMany(mappedBy = "writer", cascade = CascadeType.ALL, orphanRemoval = true)
        List<Novel> novels = new ArrayList<>();
    }

    enum Binding {
        PAPER,
        CLOTH
    }

    @Entity(name = "Novel")
    static class Novel {
        @Id
        @GeneratedValue
        Long id;

        @ManyToOne(optional = false)
        Writer writer;

        String title;
        Binding binding = Binding.CLOTH;
        BigDecimal price = new BigDecimal("12.50");
        LocalDate published = LocalDate.of(1969, 3, 1);
        LocalDateTime shelved = LocalDateTime.parse("2024-03-31T02:30:00.123456");
        Instant listed = Instant.parse("2024-01-31T10:00:00.123456Z");
        UUID barcode = new UUID(1, 2);
        boolean inPrint = true;
        double weight = 0.1;
        float thickness = 0.1f;
        short edition = 2;

        @JdbcTypeCode(SqlTypes.VARCHAR)
        char shelf = 'b';

        LocalTime launch = LocalTime.of(9, 30);
        byte[] cover = {0, -1};
    }

    /** The schema action is Hibernate's: {@code create}, {@code update} or {@code validate}. */
    HibernateLibrary(DataSource pool, String schemaAction) {
        Configuration configuration = new Configuration()
                .addAnnotatedClasses(Writer.class, Novel.class)
                .setProperty("hibernate.dialect", "org.hibernate.dialect.PostgreSQLDialect")
                .setProperty("hibernate.hbm2ddl.auto", schemaAction)
                .setProperty("hibernate.hbm2ddl.halt_on_error", "true")
                .setProperty("hibernate.jdbc.batch_size", "20");
        configuration.getProperties().put("jakarta.persistence.nonJtaDataSource", pool);
        sessions = configuration.buildSessionFactory();
    }

    @Override
    public long add(String author, String... titles) {
        Writer writer = new Writer();
        writer.name = author;
        for (String title : titles) {
            Novel novel = new Novel();
            novel.title = title;
            novel.writer = writer;
            writer.novels.add(novel);
        }
        sessions.inTransaction(session -> session.persist(writer));
        return writer.id;
    }

    @Override
    public List<String> page(int offset, int limit) {
        return sessions.fromTransaction(session -> session
                .createSelectionQuery("from Novel n join fetch n.writer order by n.title", Novel.class)
                .setFirstResult(offset)
                .setMaxResults(limit)
                .getResultList()
                .stream()
                .map(novel -> novel.writer.name + ": " + novel.title)
                .toList());
    }

    @Override
    public String rename(long author, String name, boolean commit) {
        try (Session session = sessions.openSession()) {
            session.beginTransaction();
            session.find(Writer.class, author).name = name;
            String seen = session.createSelectionQuery("select name from Writer where id = :id", String.class)
                    .setParameter("id", author)
                    .getSingleResult();
            if (commit) {
                session.getTransaction().commit();
            } else {
                session.getTransaction().rollback();
            }
            return seen;
        }
    }

    @Override
    public void delete(long author) {
        sessions.inTransaction(session -> session.remove(session.find(Writer.class, author)));
    }

    @Override
    public void close() {
        sessions.close();
    }
}
