package org.rethinksql.conformance.docs;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.zip.GZIPOutputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;
import org.rethinksql.conformance.TestDatabase;

/** The database {@code shop}, which the manual's examples use as the data of an existing ReQL application. */
final class Shop {
    private static final String CUSTOMERS = """
            [{"id": "c1", "name": "Ada", "address": {"city": "Oslo"}, "tags": ["new", "vip"]},
             {"id": "c2", "name": "Noor", "address": {"city": "Cairo"}, "tags": []}]""";
    private static final String ORDERS = """
            [{"id": 1, "customer_id": "c1", "status": "paid", "total": 19.99},
             {"id": 2, "customer_id": "c1", "status": "draft", "total": 5},
             {"id": 3, "customer_id": "c2", "status": "paid", "total": 42.5}]""";
    private static final Map<String, String> TABLES = Map.of("customers", CUSTOMERS, "orders", ORDERS);

    private Shop() {}

    static void fill(TestDatabase database) {
        TABLES.forEach(database::createDocuments);
    }

    static void dump(Path archive) throws IOException {
        try (var tar = new TarArchiveOutputStream(new GZIPOutputStream(Files.newOutputStream(archive)))) {
            for (Map.Entry<String, String> table : TABLES.entrySet()) {
                add(tar, table.getKey() + ".json", table.getValue());
                add(tar, table.getKey() + ".info", "{\"primary_key\": \"id\", \"indexes\": []}");
            }
        }
    }

    private static void add(TarArchiveOutputStream tar, String name, String content) throws IOException {
        byte[] bytes = content.getBytes(StandardCharsets.UTF_8);
        TarArchiveEntry entry = new TarArchiveEntry("rethinkdb_dump/shop/" + name);
        entry.setSize(bytes.length);
        tar.putArchiveEntry(entry);
        tar.write(bytes);
        tar.closeArchiveEntry();
    }
}
