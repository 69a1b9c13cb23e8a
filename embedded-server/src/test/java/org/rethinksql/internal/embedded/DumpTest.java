package org.rethinksql.internal.embedded;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.rethinksql.internal.embedded.RawClient.term;

import com.rethinkdb.gen.proto.TermType;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rethinksql.internal.embedded.datum.Binary;
import org.rethinksql.internal.embedded.datum.DatumJson;
import org.rethinksql.internal.embedded.datum.DatumText;
import org.rethinksql.internal.embedded.datum.Obj;
import org.rethinksql.internal.embedded.dump.Documents;
import org.rethinksql.internal.embedded.dump.DumpException;
import org.rethinksql.internal.embedded.dump.DumpReader;

class DumpTest {
    private static final String PEOPLE = term(TermType.TABLE, term(TermType.DB, "'app'"), "'people'");
    private static final String INFO = "{'primary_key': 'key', 'indexes': []}";
    private static final String ROWS =
            "[{'key': 2, 'mail': 'B@x'},\n{'key': 1, 'mail': 'a@x', 'photo': {'$reql_type$': 'BINARY', 'data': 'QUJD\\r\\nRA=='}}]";

    @TempDir
    Path folder;

    @Test
    void readsEntriesInAnyOrderAndExtractsNothing() throws Exception {
        Path dump = archive(
                "d/app/people.json",
                ROWS,
                "../../logs/none.info",
                INFO,
                "d/app/._people.json",
                "\0",
                "d/app/people.info",
                INFO,
                "../../logs/none.json",
                "[]");
        EmbeddedServer server = EmbeddedServer.ofDump(dump);
        assertThat(server.databases()).containsExactly("app", "logs");
        try (RawClient client = new RawClient(server)) {
            assertThat(client.run(term(
                            TermType.COERCE_TO,
                            term(TermType.BRACKET, term(TermType.GET, PEOPLE, 1), "'photo'"),
                            "'string'")))
                    .isEqualTo("['ABCD']");
            assertThat(client.run(term(TermType.DELETE, PEOPLE))).contains("read-only");
            assertThat(client.run(term(TermType.DB_DROP, "'app'"))).contains("read-only");
            assertThat(client.run(term(TermType.COUNT, PEOPLE))).isEqualTo("[2]");
        }
        assertThat(folder.toFile().list()).containsExactly("dump.tar.gz");
    }

    @Test
    void readsAnExportFolderAgainWhenItChanges() throws Exception {
        Path database = Files.createDirectories(folder.resolve("export/app"));
        Files.write(database.resolve("people.info"), json(INFO));
        for (String rows : List.of("{'key':1}", "{'key':1}\n{'key':2}")) {
            Files.write(database.resolve("people.ndjson"), json(rows));
            try (RawClient client = new RawClient(EmbeddedServer.ofDump(database.getParent()))) {
                assertThat(client.run(PEOPLE)).isEqualTo("[" + rows.replace('\n', ',') + "]");
            }
        }
    }

    @Test
    void streamsOneTable() throws IOException {
        DumpReader reader = DumpReader.open(
                archive("d/app/a.json", "[]", "d/app/a.info", INFO, "d/app/b.json", ROWS, "d/app/b.info", INFO));
        try (Documents documents = reader.documents(reader.tables().get(1))) {
            assertThat(Stream.generate(() -> documents.next(DatumJson::read))
                            .takeWhile(Objects::nonNull)
                            .map(row -> ((Obj) row).get("key")))
                    .containsExactly(2.0, 1.0);
        }
    }

    @Test
    void loadsAllTablesOrNone() throws Exception {
        EmbeddedServer server = EmbeddedServer.create();
        server.load(archive("d/app/people.json", ROWS, "d/app/people.info", INFO));
        Path clashing = archive(
                "d/all/a.json", "[]", "d/all/a.info", INFO, "d/app/people.json", "[]", "d/app/people.info", INFO);
        assertThatThrownBy(() -> server.load(clashing))
                .isInstanceOf(DumpException.class)
                .hasMessageContaining("`app.people` already exists");
        assertThat(server.databases()).containsExactly("app", "test");
        try (RawClient client = new RawClient(server)) {
            assertThat(client.run(term(TermType.BRACKET, term(TermType.DELETE, PEOPLE), "'deleted'")))
                    .isEqualTo("[2]");
        }
    }

    @Test
    void rebuildsAnIndexFromItsFunctionAndNeverFromItsName() throws Exception {
        try (RawClient client = new RawClient(
                EmbeddedServer.ofDump(archive("d/app/people.json", ROWS, "d/app/people.info", infoWithIndexes())))) {
            assertThat(client.run(term(TermType.INDEX_LIST, PEOPLE))).isEqualTo("[['mail']]");
            assertThat(client.run("[78, [" + PEOPLE + ", 'b@x', 'B@x'], {'index': 'mail'}]"))
                    .isEqualTo("[{'key':2,'mail':'B@x'}]");
            assertThat(client.run(term(TermType.INDEX_STATUS, PEOPLE))).contains(".downcase()");
        }
    }

    /** An index on the lower-cased field, one whose text and function disagree, and two with no usable function. */
    private static String infoWithIndexes() throws Exception {
        try (RawClient client = new RawClient(EmbeddedServer.create())) {
            String table = term(TermType.TABLE, "'t'");
            client.run(term(TermType.TABLE_CREATE, "'t'"));
            client.run(term(
                    TermType.INDEX_CREATE,
                    table,
                    "'mail'",
                    term(
                            TermType.FUNC,
                            term(TermType.MAKE_ARRAY, 1),
                            term(TermType.DOWNCASE, term(TermType.BRACKET, term(TermType.VAR, 1), "'mail'")))));
            Obj good = (Obj) client.ask(0, "[1, " + term(TermType.NTH, term(TermType.INDEX_STATUS, table), 0) + "]")
                    .results()
                    .get(0);
            Obj misprinted = good.with("index", "plain")
                    .with("query", "indexCreate('plain', function(var1) { return var1(\"mail\"); })");
            Obj unknown = good.with("index", "unknown").with("function", new Binary("?"));
            return DatumText.compact(Obj.of("primary_key", "key", "indexes", List.of(good, misprinted, unknown, "old")))
                    .replace("'", "\\u0027");
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            [{'key': 1}, {'key': 1}]                   | document 2 of app/t.json: its primary key 1 is that of an earlier
            [{'id': 1}]                                | lacks the primary key `key`
            [{'key': 1}, 2]                            | document 2 of app/t.json: Expected an object
            [{'key': 1},                               | Unexpected end-of-input
            [{'key': 1}] [{'key': 2}]                  | Expected an object
            ""                                         | does not start with [
            [{'key': 1, 'a': {'$reql_type$': 'TIME'}}] | Invalid time object
            """)
    void namesTheDocumentThatIsWrong(String rows, String problem) throws IOException {
        refuses(archive("d/app/t.info", INFO, "d/app/t.json", rows), problem);
    }

    @Test
    void namesWhatIsWrongWithTheFiles() throws IOException {
        refuses(folder.resolve("nothing"), "no such file");
        refuses(folder, "holds no tables");
        refuses(Files.writeString(folder.resolve("text"), "SELECT 1"), "not a .tar.gz archive");
        refuses(archive("d/app/t.info", INFO), "app/t.json is missing");
        refuses(archive("d/app/t.json", "[]"), "app/t.info is missing");
        refuses(archive("d/app/t.info", "{}", "d/app/t.json", "[]"), "app/t.info does not describe a table");
        refuses(archive("d/app/t.info", INFO, "d/app/t.csv", "key"), "--format json");
        refuses(archive("d/app/t.info", INFO, "e/app/t.info", INFO), "twice");
    }

    @Test
    void refusesAnArchiveCutAtAnyPoint() throws IOException {
        byte[] whole = Files.readAllBytes(
                archive("d/app/a.info", INFO, "d/app/a.json", ROWS, "d/app/b.info", INFO, "d/app/b.json", ROWS));
        for (int length = 0; length < whole.length; length++) {
            refuses(
                    Files.write(folder.resolve("cut"), Arrays.copyOf(whole, length)),
                    length < 10 ? "not a .tar.gz" : "cut short");
        }
    }

    @Test
    void damageGivesAResultOrOurOwnError() throws Exception {
        Random random = new Random(20);
        byte[] tar = tar("d/app/people.info", infoWithIndexes(), "d/app/people.json", ROWS);
        int[] used = IntStream.range(0, tar.length)
                .filter(position -> tar[position] != 0)
                .toArray();
        Set<Boolean> outcomes = new HashSet<>();
        for (int round = 0; round < 500; round++) {
            byte[] damaged = round % 5 == 0 ? gzip(tar) : tar.clone();
            for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
                int position = round % 5 == 0 ? random.nextInt(damaged.length) : used[random.nextInt(used.length)];
                damaged[position] = (byte)
                        (random.nextBoolean() ? random.nextInt() : "[]{}\",:0179AZaz".charAt(random.nextInt(15)));
            }
            try {
                EmbeddedServer.create()
                        .load(Files.write(folder.resolve("damaged"), round % 5 == 0 ? damaged : gzip(damaged)));
                outcomes.add(true);
            } catch (DumpException e) {
                assertThat(e).hasMessageNotContaining(": null");
                outcomes.add(false);
            }
        }
        assertThat(outcomes).containsOnly(true, false);
    }

    private static void refuses(Path dump, String problem) {
        assertThatThrownBy(() -> EmbeddedServer.create().load(dump))
                .isInstanceOf(DumpException.class)
                .hasMessageContaining(problem);
    }

    private Path archive(String... namesAndContents) throws IOException {
        return Files.write(folder.resolve("dump.tar.gz"), gzip(tar(namesAndContents)));
    }

    private static byte[] tar(String... namesAndContents) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (TarArchiveOutputStream tar = new TarArchiveOutputStream(bytes)) {
            for (int i = 0; i < namesAndContents.length; i += 2) {
                byte[] content = json(namesAndContents[i + 1]);
                TarArchiveEntry entry = new TarArchiveEntry(namesAndContents[i]);
                entry.setSize(content.length);
                entry.setModTime(0);
                tar.putArchiveEntry(entry);
                tar.write(content);
                tar.closeArchiveEntry();
            }
        }
        return bytes.toByteArray();
    }

    private static byte[] gzip(byte[] content) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (GZIPOutputStream out = new GZIPOutputStream(bytes)) {
            out.write(content);
        }
        return bytes.toByteArray();
    }

    private static byte[] json(String singleQuoted) {
        return singleQuoted.replace('\'', '"').getBytes(StandardCharsets.UTF_8);
    }
}
