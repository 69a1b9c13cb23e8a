/** Turns SQL into ReQL. Only {@code org.rethinksql.translator} is public. */
module rethinksql.translator {
    requires com.fasterxml.jackson.core;
    requires net.sf.jsqlparser;
    requires re2j;
    requires rethinkdb.driver;
    requires static org.jspecify;

    exports org.rethinksql.translator;

    // The Flyway plug-in uses these two, and it may be on the class path.
    exports org.rethinksql.internal.error;
    exports org.rethinksql.internal.schema;
    exports org.rethinksql.internal.function to
            rethinksql.engine,
            rethinksql.jdbc;
    exports org.rethinksql.internal.lex to
            rethinksql.engine,
            rethinksql.jdbc;
    exports org.rethinksql.internal.value to
            rethinksql.engine,
            rethinksql.jdbc;
    exports org.rethinksql.internal.bind to
            rethinksql.engine;
    exports org.rethinksql.internal.define to
            rethinksql.engine;
    exports org.rethinksql.internal.emit to
            rethinksql.engine,
            rethinksql.jdbc;
    exports org.rethinksql.internal.eval to
            rethinksql.engine;
    exports org.rethinksql.internal.parse to
            rethinksql.engine;
    exports org.rethinksql.internal.plan to
            rethinksql.engine;
    exports org.rethinksql.internal.syntax to
            rethinksql.engine;
    exports org.rethinksql.internal.tree to
            rethinksql.engine;
}
