package org.rethinksql.conformance.clients;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.rethinkdb.gen.proto.TermType;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.GZIPInputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.rethinksql.conformance.SharedFolder;
import org.rethinksql.conformance.TestDatabase;
import org.rethinksql.conformance.TestServer;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.emit.Term;

/** Reads a real dump through JDBC, and checks every value against the dump's JSON, parsed without our code. */
class ShopDumpTest {
    private static final ObjectMapper JSON = new ObjectMapper();

    private static Path archive;
    private static final Map<String, JsonNode> DOCUMENTS = new TreeMap<>();
    private static final Map<String, JsonNode> INFOS = new TreeMap<>();

    @BeforeAll
    static void unpack() throws IOException {
        archive = SharedFolder.resolve("dumps/shop.tar.gz");
        try (TarArchiveInputStream tar =
                new TarArchiveInputStream(new GZIPInputStream(Files.newInputStream(archive)))) {
            for (TarArchiveEntry entry = tar.getNextEntry(); entry != null; entry = tar.getNextEntry()) {
                String table = entry.getName().replaceAll(".*/|\\.\\w+$", "");
                (entry.getName().endsWith(".info") ? INFOS : DOCUMENTS).put(table, JSON.readTree(tar.readAllBytes()));
            }
        }
        assertThat(DOCUMENTS).hasSize(8);
    }

    @Test
    void fromTheArchive() throws Exception {
        try (Connection connection = DriverManager.getConnection("jdbc:rethinkdb:dump:" + archive + "?sampleSize=0");
                Statement statement = connection.createStatement()) {
            check(connection, "shop");
            assertThatThrownBy(() -> statement.execute("DELETE FROM orders"))
                    .isInstanceOf(SQLException.class)
                    .hasMessageContaining("read-only");
        }
    }

    @Test
    void fromARealServer() throws Exception {
        assumeTrue(TestServer.available().contains(TestServer.REAL), "Needs a real server");
        try (TestDatabase database = new TestDatabase(TestServer.REAL, "shop")) {
            INFOS.forEach((name, info) -> restore(database, name, info));
            try (Connection connection = database.connect("sampleSize=0")) {
                check(connection, database.name());
            }
        }
    }

    private static void restore(TestDatabase database, String name, JsonNode info) {
        Term table = database.table(name);
        database.server()
                .run(Reql.db(database.name())
                        .call(TermType.TABLE_CREATE, name)
                        .with("primary_key", info.get("primary_key").asText()));
        for (JsonNode index : info.get("indexes")) {
            Term function = Reql.op(TermType.JSON, index.get("function").toString());
            database.server()
                    .run(table.call(TermType.INDEX_CREATE, index.get("index").asText(), function));
        }
        database.insertDocuments(name, DOCUMENTS.get(name).toString());
        database.server().run(table.call(TermType.INDEX_WAIT));
    }

    private static void check(Connection connection, String schema) throws Exception {
        List<String> listed = new ArrayList<>();
        try (ResultSet tables = connection.getMetaData().getTables(null, schema, "%", null)) {
            while (tables.next()) {
                listed.add(tables.getString("TABLE_NAME"));
            }
        }
        assertThat(listed).containsAll(DOCUMENTS.keySet());
        for (String table : listed) {
            List<Map<String, Object>> rows = read(connection, "SELECT * FROM \"" + table + "\"");
            if (DOCUMENTS.containsKey(table)) {
                checkRows(table, rows);
            } else {
                assertThat(rows).as(table).hasSameSizeAs(elementsOfChildTable(table));
            }
        }
        checkIndexes(connection);
        for (String index : List.of("age", "country", "email")) {
            assertThat(read(connection, "SHOW INDEXES FROM customers").toString())
                    .contains("=" + index + ",");
        }
    }

    /** The index named email is on the lower-cased address, so it cannot answer for the field. The others can. */
    private static void checkIndexes(Connection connection) throws SQLException {
        JsonNode customers = DOCUMENTS.get("customers");
        String email = customers.get(0).get("email").asText();
        String byEmail = "SELECT id FROM customers WHERE email = '" + email + "'";
        assertThat(read(connection, byEmail))
                .hasSize(Collections.frequency(customers.findValuesAsText("email"), email));
        assertThat(connection.nativeSQL(byEmail)).doesNotContain("getAll");
        String byCountry = "SELECT id FROM customers WHERE address_country = 'CH'";
        assertThat(read(connection, byCountry))
                .hasSize(Collections.frequency(customers.findValuesAsText("country"), "CH"));
        assertThat(connection.nativeSQL(byCountry)).contains("getAll");
    }

    private static List<JsonNode> elementsOfChildTable(String table) {
        String[] path = table.split("_");
        List<JsonNode> elements = DOCUMENTS.get(path[0]).valueStream().toList();
        for (String field : Arrays.copyOfRange(path, 1, path.length)) {
            elements = elements.stream()
                    .map(element -> element.path(field))
                    .filter(JsonNode::isArray)
                    .flatMap(JsonNode::valueStream)
                    .toList();
        }
        return elements;
    }

    /** Each document must be one row, with a value in exactly the columns that it has. */
    private static void checkRows(String table, List<Map<String, Object>> rows) {
        String key = INFOS.get(table).get("primary_key").asText();
        assertThat(rows).as(table).hasSize(DOCUMENTS.get(table).size());
        for (JsonNode document : DOCUMENTS.get(table)) {
            Map<String, JsonNode> columns = new HashMap<>();
            flatten("", document, columns);
            List<Map<String, Object>> candidates = rows.stream()
                    .filter(row -> same(document.get(key), row.get(key)))
                    .toList();
            assertThat(candidates)
                    .as("%s %s", table, document)
                    .filteredOn(row -> row.keySet().containsAll(columns.keySet())
                            && row.keySet().stream()
                                    .allMatch(column -> same(
                                            columns.getOrDefault(column, MissingNode.getInstance()), row.get(column))))
                    .withFailMessage("%s: %s is not one of %s", table, document, candidates)
                    .hasSize(1);
        }
    }

    private static void flatten(String prefix, JsonNode object, Map<String, JsonNode> columns) {
        object.forEachEntry((field, value) -> {
            String name = prefix + (field.isEmpty() ? "_" : field);
            columns.put(columns.containsKey(name) ? name + "_2" : name, value);
        });
        object.forEachEntry((field, value) -> {
            if (value.isObject() && !value.has("$reql_type$")) {
                flatten(prefix + field + "_", value, columns);
            }
        });
    }

    private static boolean same(JsonNode raw, Object value) {
        if (raw.isNull() || raw.isMissingNode() || value == null) {
            return (raw.isNull() || raw.isMissingNode()) && value == null;
        } else if (raw.isValueNode()) {
            return raw.isNumber()
                    ? (value instanceof Number number
                                    ? number.doubleValue()
                                    : parse(value).asDouble(Double.NaN))
                            == raw.asDouble()
                    : raw.asText().equals(value.toString());
        }
        return switch (raw.path("$reql_type$").asText()) {
            case "BINARY" ->
                value instanceof byte[] bytes
                        && Arrays.equals(
                                bytes,
                                Base64.getMimeDecoder().decode(raw.get("data").asText()));
            case "TIME" ->
                Instant.ofEpochMilli(Math.round(raw.get("epoch_time").asDouble() * 1000))
                        .atOffset(ZoneOffset.of(raw.get("timezone").asText()))
                        .equals(OffsetDateTime.parse(value.toString().replace(' ', 'T')));
            case "GEOMETRY" -> parse(value).get("coordinates").equals(raw.get("coordinates"));
            default -> parse(value).equals(raw);
        };
    }

    private static JsonNode parse(Object text) {
        try {
            return JSON.readTree(text.toString());
        } catch (IOException e) {
            return MissingNode.getInstance();
        }
    }

    private static List<Map<String, Object>> read(Connection connection, String sql) throws SQLException {
        List<Map<String, Object>> rows = new ArrayList<>();
        try (Statement statement = connection.createStatement();
                ResultSet result = statement.executeQuery(sql)) {
            while (result.next()) {
                Map<String, Object> row = new LinkedHashMap<>();
                for (int i = 1; i <= result.getMetaData().getColumnCount(); i++) {
                    boolean time = result.getMetaData().getColumnTypeName(i).startsWith("TIMESTAMP");
                    row.put(
                            result.getMetaData().getColumnLabel(i),
                            time ? result.getObject(i, OffsetDateTime.class) : result.getObject(i));
                }
                rows.add(row);
            }
        }
        return rows;
    }
}
