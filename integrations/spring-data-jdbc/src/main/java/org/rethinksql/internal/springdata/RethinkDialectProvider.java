package org.rethinksql.internal.springdata;

import java.util.Optional;
import org.springframework.data.jdbc.core.dialect.DialectResolver;
import org.springframework.data.jdbc.core.dialect.JdbcPostgresDialect;
import org.springframework.data.relational.core.dialect.Dialect;
import org.springframework.jdbc.core.ConnectionCallback;
import org.springframework.jdbc.core.JdbcOperations;

/** The native mode takes PostgreSQL's SQL. In the other modes the driver names a product that Spring Data knows. */
public final class RethinkDialectProvider implements DialectResolver.JdbcDialectProvider {
    @Override
    public Optional<Dialect> getDialect(JdbcOperations jdbc) {
        ConnectionCallback<String> product =
                connection -> connection.getMetaData().getDatabaseProductName();
        return "RethinkDB".equals(jdbc.execute(product)) ? Optional.of(JdbcPostgresDialect.INSTANCE) : Optional.empty();
    }
}
