/** Runs SQL on RethinkDB. It does not read {@code java.sql}, and only its front ends may use it. */
module rethinksql.engine {
    requires com.fasterxml.jackson.core;
    requires rethinkdb.driver;
    requires rethinksql.embedded.server;
    requires transitive rethinksql.translator;
    requires static org.jspecify;

    // The Flyway plug-in uses this one, and it may be on the class path.
    exports org.rethinksql.internal.access;
    exports org.rethinksql.internal.catalog to
            rethinksql.jdbc;
    exports org.rethinksql.internal.config to
            rethinksql.jdbc;
    exports org.rethinksql.internal.memory to
            rethinksql.jdbc;
    exports org.rethinksql.internal.session to
            rethinksql.jdbc;
}
