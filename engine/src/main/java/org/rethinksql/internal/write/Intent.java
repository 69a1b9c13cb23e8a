package org.rethinksql.internal.write;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.schema.TableName;

/**
 * The intent record of a commit in progress, which tells other clients what to recover. Each database that the commit
 * touches has a copy, and the state of the first copy is authoritative.
 *
 * @param rows the keys of the documents that may carry its mark
 */
record Intent(String id, List<String> databases, Map<TableName, List<?>> rows, List<Claim> claims) {

    static Intent of(Collection<Change> changes, List<Claim> claims) {
        Set<String> databases = new LinkedHashSet<>();
        Map<TableName, List<?>> rows = new LinkedHashMap<>();
        for (List<Change> ofTable : Change.byTable(changes)) {
            TableName table = ofTable.get(0).table().name();
            databases.add(table.database());
            rows.put(table, ofTable.stream().map(Change::key).toList());
        }
        claims.forEach(claim -> databases.add(claim.table().database()));
        return new Intent(UUID.randomUUID().toString(), List.copyOf(databases), rows, claims);
    }

    static Intent fromDatum(Map<String, @Nullable Object> record) {
        String id = Datums.text(Datums.list(record.get("id")).get(1));
        SystemTable.requireKnownFormat(record, "The record of commit " + id);
        Map<TableName, List<?>> rows = new LinkedHashMap<>();
        for (Object entry : Datums.list(record.get("rows"))) {
            rows.put(
                    tableIn(Datums.object(entry)),
                    Datums.list(Datums.object(entry).get("keys")));
        }
        return new Intent(
                id,
                Datums.list(record.get("databases")).stream().map(Datums::text).toList(),
                rows,
                Datums.list(record.get("claims")).stream().map(Claim::fromDatum).toList());
    }

    static TableName tableIn(Map<String, @Nullable Object> fields) {
        return new TableName(Datums.text(fields.get("database")), Datums.text(fields.get("table")));
    }

    /** The stored form, without the state and lease, which {@link Intents} adds. */
    Map<String, Object> toDatum() {
        List<Object> entries = new ArrayList<>();
        rows.forEach((table, keys) ->
                entries.add(Map.of("database", table.database(), "table", table.name(), "keys", keys)));
        return Map.of(
                "id",
                List.of(Intents.KIND, id),
                "format",
                SystemTable.FORMAT,
                "databases",
                databases,
                "rows",
                entries,
                "claims",
                claims.stream().map(Claim::toDatum).toList());
    }

    Mark mark() {
        return new Mark(databases.get(0), id);
    }
}
