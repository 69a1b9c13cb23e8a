package org.rethinksql.benchmarks;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.rethinksql.conformance.TestServer;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.value.Storage;

/** Counts what the server reads from disk from now on. A table that has left its cache can take many times as long. */
final class DiskReads {
    private final Map<Object, Double> before = bytesByTable();

    /** For the tables that still exist. */
    double megabytes() {
        return bytesByTable().entrySet().stream()
                        .mapToDouble(table -> table.getValue() - before.getOrDefault(table.getKey(), 0.0))
                        .sum()
                / 1e6;
    }

    private static Map<Object, Double> bytesByTable() {
        Map<Object, Double> bytes = new HashMap<>();
        for (Object row : (List<?>) TestServer.REAL.run(Reql.table("rethinkdb", "stats"))) {
            if (Storage.read(row, List.of("storage_engine", "disk", "read_bytes_total")) instanceof Double total) {
                bytes.put(Storage.read(row, List.of("id")), total);
            }
        }
        return bytes;
    }
}
