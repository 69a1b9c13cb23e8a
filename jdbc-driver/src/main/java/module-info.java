/** The JDBC driver for RethinkDB. */
module rethinksql.jdbc {
    requires transitive java.sql;
    requires re2j;
    requires rethinksql.engine;
    requires static org.jspecify;
    requires static org.postgresql.jdbc;

    exports org.rethinksql.jdbc;

    provides java.sql.Driver with
            org.rethinksql.jdbc.RethinkDriver;
}
