package org.rethinksql.internal.hibernate;

import org.hibernate.dialect.Dialect;
import org.hibernate.engine.jdbc.dialect.spi.DialectResolutionInfo;
import org.hibernate.engine.jdbc.dialect.spi.DialectResolver;
import org.jspecify.annotations.Nullable;

/** Hibernate finds this as a service. In the other modes the driver names a product that Hibernate knows. */
public final class RethinkDialectResolver implements DialectResolver {
    private static final long serialVersionUID = 1L;

    @Override
    public @Nullable Dialect resolveDialect(DialectResolutionInfo database) {
        return "RethinkDB".equals(database.getDatabaseName()) ? new RethinkDialect() : null;
    }
}
