package org.rethinksql.conformance.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.FilterWriter;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rethinksql.conformance.TestServer;
import org.rethinksql.internal.cli.Main;
import org.rethinksql.internal.shell.Streams;

class CommandLineTest {
    private static final String VALUES =
            "SELECT -1.5 AS n, '=1+1' AS \"@f\", '' AS e, NULL AS z, 'a,\"b\"' || CHR(10) AS q, TRUE AS b, CAST('{\"a\":[1]}' AS JSON) AS j";

    private final String url = "jdbc:rethinkdb:mem:" + TestServer.uniqueName("cli");

    @TempDir
    Path folder;

    private Cli cli;

    @BeforeEach
    void start() {
        cli = new Cli(folder);
    }

    private String sql(String sql, String... options) {
        return cli.run(Stream.concat(Stream.of("sql", url, "-e", sql), Stream.of(options))
                        .toArray(String[]::new))
                .succeeds()
                .out();
    }

    @Test
    void tablesAlignWideCharactersAndShowControlCharacters() {
        assertThat(sql("SELECT 1 AS id, '東京' AS city, NULL AS x UNION ALL SELECT 100, 'a' || CHR(27), 'y' ORDER BY 1"))
                .isEqualTo("""
                 id | city    | x
                ----+---------+-----
                  1 | 東京    | NULL
                100 | a\\u001b | y
                """);
    }

    @Test
    void csvGuardsFormulasButNotNumbers() {
        assertThat(sql(VALUES, "--format", "csv"))
                .isEqualTo("n,'@f,e,z,q,b,j\n-1.5,'=1+1,\"\",,\"a,\"\"b\"\"\n\",true,\"{\"\"a\"\":[1]}\"\n");
        assertThat(sql(VALUES, "--format", "csv", "--raw")).startsWith("n,@f,e,z,q,b,j\n-1.5,=1+1,");
    }

    @Test
    void jsonKeepsTypesAndRepeatedLabels() {
        String object =
                "{\"n\":-1.5,\"@f\":\"=1+1\",\"e\":\"\",\"z\":null,\"q\":\"a,\\\"b\\\"\\n\",\"b\":true,\"j\":{\"a\":[1]}}";
        assertThat(sql(VALUES, "--format", "jsonl")).isEqualTo(object + "\n");
        assertThat(sql(VALUES, "--format", "json")).isEqualTo("[\n" + object + "\n]\n");
        assertThat(sql("SELECT 1 WHERE 1 = 0", "--format", "json")).isEqualTo("[]\n");
        assertThat(sql("SELECT 1 AS a, 2 AS a, 3 AS a_2", "--format", "jsonl"))
                .isEqualTo("{\"a\":1,\"a_3\":2,\"a_2\":3}\n");
    }

    @Test
    void runsAScriptAsWindowsSavesIt() throws IOException {
        String script =
                "\uFEFF-- set up\r\nCREATE DATABASE d;\r\n\\c d;\r\nCREATE TABLE t (a TEXT);\r\nINSERT INTO t VALUES ('é;'), ('b');\r\n"
                        + "DELETE FROM t\r\n\r\n\r\nWHERE a = 'b';\r\nSELECT a FROM d.t";
        Path file = Files.writeString(folder.resolve("s.sql"), script, StandardCharsets.UTF_16LE);
        Cli.Result result =
                cli.run("sql", url, "-f", file.toString(), "--format", "csv").succeeds();
        assertThat(result.out()).isEqualTo("a\n\"é;\"\n");
        assertThat(result.err()).isEqualToNormalizingNewlines("2 rows written\n1 row written\n");
    }

    @Test
    void aCodePageMustBeNamed() throws IOException {
        Path file = Files.writeString(folder.resolve("s.sql"), "SELECT 'é' AS a", StandardCharsets.ISO_8859_1);
        cli.run("sql", url, "-f", file.toString()).exitsWith(1).says("line 1", "--encoding");
        cli.run("sql", url, "-f", file.toString(), "--encoding", "windows-1252")
                .succeeds()
                .says("é");
    }

    @Test
    void aScriptStopsAtItsFirstErrorAndSaysWhere() {
        cli.run("CREATE TABLE t (a INT);\n\nSELECT\n  b FROM t;\nINSERT INTO t VALUES (1);", Map.of(), "sql", url)
                .exitsWith(1)
                .says("(line 4, column 3)");
        assertThat(sql("SELECT COUNT(*) AS n FROM t", "--format", "csv")).isEqualTo("n\n0\n");
    }

    @Test
    void anOpenTransactionIsNotDiscardedInSilence() {
        cli.run("sql", url, "-e", "CREATE TABLE t (a INT); BEGIN; INSERT INTO t VALUES (1)")
                .exitsWith(1)
                .says("inside a transaction");
        assertThat(sql("BEGIN; INSERT INTO t VALUES (2); COMMIT; SELECT a FROM t", "--format", "csv"))
                .isEqualTo("a\n2\n");
    }

    @Test
    void norAreWritesWithoutAutoCommit() {
        String h2 = "jdbc:h2:" + folder.resolve("manual");
        cli.run("sql", h2, "-e", "CREATE TABLE t (a INT); SET AUTOCOMMIT OFF; INSERT INTO t VALUES (1)")
                .exitsWith(1)
                .says("inside a transaction");
        assertThat(cli.run(
                                "sql",
                                h2 + ";AUTOCOMMIT=OFF",
                                "--format",
                                "csv",
                                "-e",
                                "INSERT INTO t VALUES (2); COMMIT; SELECT a FROM t")
                        .succeeds()
                        .out())
                .isEqualTo("A\n2\n");
    }

    @Test
    void aBooleanColumnOfSqliteShowsWhatItHolds() {
        String script = "CREATE TABLE t (b BOOLEAN); INSERT INTO t VALUES (1), (0), ('t'), (NULL); SELECT b FROM t";
        assertThat(cli.run("sql", "jdbc:sqlite::memory:", "--format", "jsonl", "-e", script)
                        .succeeds()
                        .out())
                .isEqualTo("{\"b\":true}\n{\"b\":false}\n{\"b\":\"t\"}\n{\"b\":null}\n");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "cpy",
                "sql",
                "sql U -e x -f y",
                "sql U --format xml",
                "serve --port 70000",
                "copy U",
                "copy jdbc:h2:mem:a jdbc:h2:mem:b",
                "copy U U --replace --append",
                "copy U U --rename x",
                "copy U U --type t.c=NOPE",
                "copy U jdbc:rethinkdb:dump:x",
                "sync U U"
            })
    void wrongUsageExitsWithTwo(String line) {
        Cli.Result result = cli.run(
                        line.isEmpty()
                                ? new String[0]
                                : line.replace(" U", " " + url).split(" "))
                .exitsWith(2);
        assertThat(result.out()).isEmpty();
        assertThat(result.err()).isNotBlank();
    }

    @Test
    void passwordsNeverShow() throws IOException {
        String wrong = "jdbc:rethinkdb:mem:x?password=s3cret&nonsense=1";
        Path report = folder.resolve("report.json");
        for (Cli.Result result : List.of(
                cli.run("sql", wrong, "-e", "SELECT 1"),
                cli.run("sql", "jdbc:unknown://me:s3cret@host/db"),
                cli.run("sql", url, wrong),
                cli.run(wrong),
                cli.copy(wrong, "jdbc:h2:mem:a;PASSWORD=s3cret", "--report", report.toString()))) {
            assertThat(result.status()).isNotZero();
            assertThat(result.out() + result.err()).isNotBlank().doesNotContain("s3cret");
        }
        assertThat(report).content().contains("\"ok\" : false", "\"error\"").doesNotContain("s3cret");
    }

    @Test
    void aPasswordComesFromTheEnvironment() {
        String h2 = "jdbc:h2:" + folder.resolve("locked") + ";USER=me";
        cli.run("sql", h2 + ";PASSWORD=s3cret", "-e", "SELECT 1").succeeds();
        cli.run("sql", h2, "-e", "SELECT 1").exitsWith(1);
        cli.run("", Map.of("RETHINKSQL_PASSWORD", "s3cret"), "sql", h2, "-e", "SELECT 1")
                .succeeds();
        cli.run("sql", h2, "--ask-password", "-e", "SELECT 1").exitsWith(1).says("RETHINKSQL_PASSWORD");
    }

    @Test
    void translatesWithAndWithoutADatabase() {
        cli.run("translate", "SELECT * FROM users WHERE age > 3", "--lang", "python")
                .succeeds()
                .says("table('users')", "lambda");
        sql("CREATE TABLE t (a INT PRIMARY KEY, b INT); CREATE INDEX by_b ON t (b)");
        cli.run("translate", "SELECT * FROM t WHERE b = 1", "--url", url)
                .succeeds()
                .says("getAll(", "by_b");
        cli.run("translate", "SELEC 1").exitsWith(1).says("line 1");
    }

    @Test
    void servesUntilInterrupted() throws Exception {
        StringWriter out = new StringWriter();
        Streams streams =
                new Streams(InputStream.nullInputStream(), out, new PrintWriter(new StringWriter()), Map.of(), false);
        Thread server = new Thread(() -> Main.run(streams, "serve", "--port", "0"));
        server.start();
        try {
            Cli.await("the URL is printed", () -> out.toString().endsWith("/test\n") || !server.isAlive());
            cli.run("sql", out.toString().strip(), "-e", "CREATE TABLE t (a INT); SHOW TABLES")
                    .succeeds()
                    .says("\nt");
        } finally {
            server.interrupt();
            server.join();
        }
    }

    @Test
    void migratesOnce() throws IOException {
        Files.writeString(
                folder.resolve("V1__first.sql"), "CREATE TABLE t (a TEXT); INSERT INTO t VALUES ('${kept}');");
        cli.run("migrate", url, folder.toString()).succeeds().says("Applied 1: first");
        cli.run("migrate", url, folder.toString()).succeeds().says("0 migrations applied");
        assertThat(sql("SELECT a FROM t", "--format", "csv")).isEqualTo("a\n${kept}\n");
        Files.writeString(folder.resolve("V2_misnamed.sql"), "DROP TABLE t;");
        cli.run("migrate", url, folder.toString()).exitsWith(1).says("V2_misnamed.sql");
    }

    @Test
    void theDemoShowsSqlReqlAndRowsOnBothStores() {
        String out = cli.run("demo")
                .succeeds()
                .says("eqJoin", ".group(", "Observatory", "No differences.")
                .out();
        assertThat(out.lines().filter("electric |     4 |     120"::equals)).hasSize(2);
    }

    @Test
    void theDemoEndsQuietlyWhenItsReaderLeaves() {
        Writer pipe = new FilterWriter(Writer.nullWriter()) {
            @Override
            public void write(String text, int offset, int length) throws IOException {
                if (text.contains("source rows")) {
                    throw new IOException("Broken pipe");
                }
            }
        };
        StringWriter err = new StringWriter();
        assertThat(Main.run(
                        new Streams(InputStream.nullInputStream(), pipe, new PrintWriter(err), Map.of(), false),
                        "demo"))
                .isEqualTo(1);
        assertThat(err.toString()).isEmpty();
    }

    @Test
    void completionKnowsCommandsAndOptions() {
        cli.run("completion").succeeds().says("verify", "--until-idle", "complete -F");
    }
}
