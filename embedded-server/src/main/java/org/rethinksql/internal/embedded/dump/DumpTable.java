package org.rethinksql.internal.embedded.dump;

import java.util.Base64;
import java.util.List;
import java.util.Objects;
import org.rethinksql.internal.embedded.datum.Binary;
import org.rethinksql.internal.embedded.datum.Datums;
import org.rethinksql.internal.embedded.datum.Obj;

/** A table in a dump, as its {@code .info} file describes it. */
public record DumpTable(String database, String name, String primaryKey, List<Index> indexes) {
    /**
     * A secondary index.
     *
     * @param query its definition as {@code indexStatus} prints it; empty if the dump has none
     * @param function what {@code indexCreate} takes to create it again, in Base64; empty if the dump has none
     */
    public record Index(String name, String query, String function, boolean multi, boolean geo) {}

    static DumpTable of(String database, String name, Obj info) {
        List<Index> indexes = Datums.array(Objects.requireNonNullElse(info.find("indexes"), List.of())).stream()
                .map(DumpTable::index)
                .toList();
        return new DumpTable(database, name, Datums.string(info.get("primary_key")), indexes);
    }

    private static Index index(Object described) {
        Obj index = described instanceof String ? Obj.of("index", described) : Datums.object(described);
        return new Index(
                Datums.string(index.get("index")),
                index.find("query") instanceof String query ? query : "",
                index.find("function") instanceof Binary function
                        ? Base64.getEncoder().encodeToString(function.bytes())
                        : "",
                Boolean.TRUE.equals(index.find("multi")),
                Boolean.TRUE.equals(index.find("geo")));
    }
}
