/** An in-memory server on RethinkDB's wire protocol. */
module rethinksql.embedded.server {
    requires com.fasterxml.jackson.core;
    requires org.apache.commons.compress;
    requires re2j;
    requires rethinkdb.driver;
    requires static org.jspecify;

    exports org.rethinksql.internal.embedded to
            rethinksql.engine;
    exports org.rethinksql.internal.embedded.dump to
            rethinksql.engine;
}
