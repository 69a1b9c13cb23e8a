package org.rethinksql.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.Map;
import org.hsqldb.jdbc.JDBCDriver;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rethinksql.internal.shell.Streams;

/** HSQLDB stands for the stores that have neither a dialect here nor a bundled Flyway plugin. */
class OtherDriverTest {
    @TempDir
    Path folder;

    @Test
    void copiesOutAndBackThroughAGivenJar() throws Exception {
        String first = "jdbc:rethinkdb:mem:other-first";
        String other = "jdbc:hsqldb:file:" + folder.resolve("db") + ";shutdown=true";
        String last = "jdbc:rethinkdb:mem:other-last";
        String driver = "--driver="
                + Path.of(JDBCDriver.class
                        .getProtectionDomain()
                        .getCodeSource()
                        .getLocation()
                        .toURI());
        run("sql", first, "-e", """
                CREATE TABLE p (id TEXT PRIMARY KEY, n DECIMAL(9,2), d DOUBLE, at TIMESTAMP(6), ok BOOLEAN, b BYTEA, j JSON);
                CREATE TABLE c (id BIGINT PRIMARY KEY, p TEXT REFERENCES p (id));
                INSERT INTO p VALUES ('é', 1.50, 0.1, '2024-02-29 01:02:03.123456', TRUE, X'00ff', '{"a": [1]}');
                INSERT INTO c VALUES (-4129185418512589291, 'é'), (2, NULL)""");

        assertThat(run(
                        "copy",
                        first,
                        other,
                        driver,
                        "--migrations",
                        folder.resolve("out").toString()))
                .contains("without a history");
        run("verify", first, other, driver);
        run("copy", other, last, driver, "--migrations", folder.resolve("in").toString());
        run("verify", other, last, driver);

        assertThat(run(
                        "sql",
                        last,
                        "--format=csv",
                        "--raw",
                        "-e",
                        "SELECT c.id, n, d, at, ok, b, j FROM c JOIN p ON p.id = c.p"))
                .contains("-4129185418512589291,1.50,0.1,2024-02-29 01:02:03.123456,true,\\x00ff,\"{\"\"a\"\":[1]}\"");
    }

    private static String run(String... args) {
        StringWriter output = new StringWriter();
        Streams streams = new Streams(InputStream.nullInputStream(), output, new PrintWriter(output), Map.of(), false);
        assertThat(Main.run(streams, args)).as(output::toString).isZero();
        return output.toString();
    }
}
