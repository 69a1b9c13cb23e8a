package org.rethinksql.applications;

import java.time.Duration;
import java.time.Instant;
import javax.sql.DataSource;
import org.springframework.boot.autoconfigure.session.JdbcSessionDataSourceScriptDatabaseInitializer;
import org.springframework.boot.autoconfigure.session.JdbcSessionProperties;
import org.springframework.boot.sql.init.DatabaseInitializationMode;
import org.springframework.context.annotation.Bean;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.session.FindByIndexNameSessionRepository;
import org.springframework.session.Session;
import org.springframework.session.jdbc.JdbcIndexedSessionRepository;
import org.springframework.session.jdbc.MySqlJdbcIndexedSessionRepositoryCustomizer;
import org.springframework.session.jdbc.PostgreSqlJdbcIndexedSessionRepositoryCustomizer;
import org.springframework.transaction.support.TransactionTemplate;

/** Spring Session. One attribute's composite key is far longer than RethinkDB's 127 bytes. */
class Sessions implements Application {
    private static final String LONG_NAME = "org.example.shop.checkout.".repeat(7);

    @Bean
    JdbcSessionDataSourceScriptDatabaseInitializer schema(DataSource source) {
        JdbcSessionProperties properties = new JdbcSessionProperties();
        properties.setInitializeSchema(DatabaseInitializationMode.ALWAYS);
        return new JdbcSessionDataSourceScriptDatabaseInitializer(source, properties);
    }

    @Override
    public void start(Run run) throws Exception {
        try (var context = Boot.start(run, Sessions.class)) {
            JdbcTemplate jdbc = context.getBean(JdbcTemplate.class);
            JdbcIndexedSessionRepository repository =
                    new JdbcIndexedSessionRepository(jdbc, context.getBean(TransactionTemplate.class));
            // The first start uses the standard SQL, and the second the database's own upsert.
            if (!run.isFirst()) {
                (run.mysql()
                                ? new MySqlJdbcIndexedSessionRepositoryCustomizer()
                                : new PostgreSqlJdbcIndexedSessionRepositoryCustomizer())
                        .customize(repository);
            }
            work(run, repository);
            repository.cleanUpExpiredSessions();
            run.saw("sessions", jdbc.queryForObject("SELECT COUNT(*) FROM SPRING_SESSION", Long.class));
            run.saw("attributes", jdbc.queryForObject("SELECT COUNT(*) FROM SPRING_SESSION_ATTRIBUTES", Long.class));
        }
    }

    private static <S extends Session> void work(Run run, FindByIndexNameSessionRepository<S> repository)
            throws Exception {
        Run.inThreads(thread -> {
            for (int n = 0; n < 5; n++) {
                S session = repository.createSession();
                session.setAttribute(FindByIndexNameSessionRepository.PRINCIPAL_NAME_INDEX_NAME, "user" + thread);
                session.setAttribute(LONG_NAME + "a", run.number() + "-" + n);
                session.setAttribute(LONG_NAME + "b", "gone");
                session.setAttribute("large", "x".repeat(30_000));
                repository.save(session);
                S again = repository.findById(session.getId());
                again.changeSessionId();
                again.setAttribute(LONG_NAME + "a", again.getAttribute(LONG_NAME + "a") + " changed");
                again.removeAttribute(LONG_NAME + "b");
                if (n == 3) {
                    again.setLastAccessedTime(Instant.now().minus(Duration.ofDays(1)));
                }
                repository.save(again);
                if (n == 4) {
                    repository.deleteById(again.getId());
                }
            }
        });
        String shared = repository.findByPrincipalName("user0").values().stream()
                .filter(session -> "1-0 changed".equals(session.getAttribute(LONG_NAME + "a")))
                .findFirst()
                .orElseThrow()
                .getId();
        Run.inThreads(thread -> {
            S session = repository.findById(shared);
            session.setAttribute(LONG_NAME + run.number() + thread, thread);
            repository.save(session);
        });
        run.saw("shared", repository.findById(shared).getAttributeNames().size());
        run.saw(
                "of one user",
                repository.findByPrincipalName("user2").values().stream()
                        .map(session -> session.getAttribute(LONG_NAME + "a") + " "
                                + session.getAttributeNames().size())
                        .sorted()
                        .toList());
    }
}
