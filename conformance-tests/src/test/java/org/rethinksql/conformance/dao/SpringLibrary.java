package org.rethinksql.conformance.dao;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.core.simple.SimpleJdbcInsert;
import org.springframework.jdbc.support.JdbcTransactionManager;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.support.TransactionTemplate;

final class SpringLibrary implements Library {
    private final JdbcTemplate jdbc;
    private final SimpleJdbcInsert authors;
    private final TransactionTemplate transactions;

    SpringLibrary(DataSource pool) {
        jdbc = new JdbcTemplate(pool);
        authors = new SimpleJdbcInsert(pool).withTableName("author").usingGeneratedKeyColumns("id");
        transactions = new TransactionTemplate(new JdbcTransactionManager(pool));
        transactions.setPropagationBehavior(TransactionDefinition.PROPAGATION_NESTED);
    }

    @Override
    public long add(String author, String... titles) {
        return transactions.execute(status -> {
            long id = authors.executeAndReturnKey(Map.of("name", author)).longValue();
            jdbc.batchUpdate(
                    "INSERT INTO book (author_id, title) VALUES (?, ?)",
                    Stream.of(titles).map(title -> new Object[] {id, title}).toList());
            return id;
        });
    }

    @Override
    public List<String> page(int offset, int limit) {
        return jdbc.queryForList(PAGE + " LIMIT ? OFFSET ?", String.class, limit, offset);
    }

    /** The inner transaction is a savepoint. */
    @Override
    public String rename(long author, String name, boolean commit) {
        return transactions.execute(outer -> transactions.execute(inner -> {
            jdbc.update("UPDATE author SET name = ? WHERE id = ?", name, author);
            if (!commit) {
                inner.setRollbackOnly();
            }
            return jdbc.queryForObject("SELECT name FROM author WHERE id = ?", String.class, author);
        }));
    }

    @Override
    public void delete(long author) {
        jdbc.update("DELETE FROM author WHERE id = ?", author);
    }
}
