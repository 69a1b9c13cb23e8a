package org.rethinksql.conformance.dao;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.zaxxer.hikari.HikariDataSource;
import jakarta.persistence.LockModeType;
import jakarta.persistence.OptimisticLockException;
import java.sql.SQLException;
import java.util.List;
import org.hibernate.Session;
import org.hibernate.exception.ConstraintViolationException;
import org.jooq.exception.IntegrityConstraintViolationException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;
import org.rethinksql.conformance.TestDatabases;
import org.rethinksql.conformance.TestServer;
import org.rethinksql.conformance.dao.HibernateLibrary.Novel;
import org.rethinksql.conformance.dao.HibernateLibrary.Writer;
import org.springframework.dao.DuplicateKeyException;

/** One scenario through each framework, over HikariCP with its default settings. */
@ParameterizedClass
@MethodSource(TestServer.ALL)
class DaoTest {
    @RegisterExtension
    static final TestDatabases DB =
            new TestDatabases("dao").withRethink(database -> database.execute(Library.TABLES.toArray(String[]::new)));

    @Parameter
    TestServer server;

    private final HikariDataSource pool = new HikariDataSource();

    @BeforeEach
    void openPool() {
        pool.setJdbcUrl(DB.on(server).url());
    }

    @AfterEach
    void closePool() throws SQLException {
        pool.close();
        DB.on(server).execute("DELETE FROM author");
    }

    private static void scenario(Library library, Class<? extends Exception> onDuplicate) throws Exception {
        long ada = library.add("Ada", "Notes", "Engines");
        long bob = library.add("Bob", "Gardens");
        assertThat(bob).isEqualTo(ada + 1);
        assertThatThrownBy(() -> library.add("Ada", "Again"))
                .isInstanceOf(onDuplicate)
                .hasStackTraceContaining("(name)=(Ada)");
        assertThat(library.page(0, 2)).containsExactly("Ada: Engines", "Bob: Gardens");
        assertThat(library.page(2, 2)).containsExactly("Ada: Notes");

        assertThat(library.rename(bob, "Rob", true)).isEqualTo("Rob");
        assertThat(library.rename(ada, "Eve", false)).isEqualTo("Eve");
        assertThat(library.page(0, 9)).containsExactly("Ada: Engines", "Rob: Gardens", "Ada: Notes");

        library.delete(ada);
        assertThat(library.page(0, 9)).containsExactly("Rob: Gardens");
    }

    @Test
    void plainJdbc() throws Exception {
        scenario(new JdbcLibrary(pool), java.sql.SQLIntegrityConstraintViolationException.class);
        DB.on(server).query("SELECT title FROM book").returns("Gardens");
    }

    @Test
    void spring() throws Exception {
        scenario(new SpringLibrary(pool), DuplicateKeyException.class);
    }

    @Test
    void myBatis() throws Exception {
        scenario(new MyBatisLibrary(pool), org.apache.ibatis.exceptions.PersistenceException.class);
    }

    @Test
    void jooq() throws Exception {
        scenario(new JooqLibrary(pool), IntegrityConstraintViolationException.class);
    }

    @Test
    void hibernate() throws Exception {
        try (HibernateLibrary library = new HibernateLibrary(pool, "create-drop")) {
            scenario(library, ConstraintViolationException.class);
            Novel stored = library.sessions.fromTransaction(session ->
                    session.createSelectionQuery("from Novel", Novel.class).getSingleResult());
            assertThat(stored)
                    .usingRecursiveComparison()
                    .ignoringFields("id", "title", "writer")
                    .isEqualTo(new Novel());
            versionsStopLostUpdates(library, stored.writer.id);
            for (String action : List.of("update", "validate")) {
                try (HibernateLibrary restarted = new HibernateLibrary(pool, action)) {
                    assertThat(restarted.page(0, 9)).containsExactly("Third: Gardens");
                }
            }
        }
        DB.on(server).query("SELECT * FROM Novel").fails("42P01");
    }

    private static void versionsStopLostUpdates(HibernateLibrary library, long id) {
        try (Session late = library.sessions.openSession()) {
            late.beginTransaction();
            late.find(Writer.class, id).name = "Stale";
            library.rename(id, "Second", true);
            assertThatThrownBy(late::flush).isInstanceOf(OptimisticLockException.class);
            late.getTransaction().rollback();
        }
        // After the flush, a conflict shows only at the commit.
        try (Session late = library.sessions.openSession()) {
            late.beginTransaction();
            late.find(Writer.class, id, LockModeType.PESSIMISTIC_WRITE).name = "Stale";
            late.flush();
            library.rename(id, "Third", true);
            assertThatThrownBy(late.getTransaction()::commit).hasStackTraceContaining("can be tried again");
        }
    }
}
