package org.rethinksql.internal.catalog;

import com.rethinkdb.gen.proto.TermType;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.define.DefinitionTerms;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.schema.CollatedIndex;
import org.rethinksql.internal.schema.IndexSchema;
import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.wire.ReqlClient;

/** A RethinkDB table, with the declaration that applies to it, if any. */
public record StoredTable(
        TableName name,
        String id,
        String keyField,
        List<IndexSchema> indexes,
        long estimatedRows,
        Declaration.@Nullable OfTable declaration) {

    /** Reads a table's id, primary key, indexes and size in one round trip. */
    public static StoredTable read(ReqlClient client, TableName name) {
        return of(name, Fields.of(Polling.read(client, query(name))));
    }

    static Term query(TableName name) {
        Term table = DefinitionTerms.table(name);
        // The function of a collated index is large, and says nothing that its name does not.
        Term indexes = table.call(TermType.INDEX_STATUS)
                .call(
                        TermType.MAP,
                        Reql.func(
                                "index",
                                index -> Reql.branch(
                                        index.field("index").call(TermType.MATCH, "^" + CollatedIndex.PREFIX),
                                        index.call(TermType.WITHOUT, "function", "query"),
                                        index)));
        return Reql.object(Map.of("info", table.call(TermType.INFO), "indexes", indexes));
    }

    /** From the reply to {@link #query}. */
    static StoredTable of(TableName name, Fields reply) {
        Fields info = reply.object("info");
        List<IndexSchema> indexes = reply.objects("indexes").stream()
                .map(status -> IndexDefinitions.parse(status.map()))
                .toList();
        return new StoredTable(name, info.text("id"), info.text("primary_key"), indexes, estimatedRows(info), null);
    }

    /** From the reply to a table's {@code info}. */
    public static long estimatedRows(Fields info) {
        return info.list("doc_count_estimates").stream()
                .mapToLong(count -> count instanceof Number number ? number.longValue() : 0)
                .sum();
    }

    StoredTable with(Declaration.OfTable applying) {
        return new StoredTable(name, id, keyField, indexes, estimatedRows, applying);
    }

    public Declaration.@Nullable Table declared() {
        return declaration instanceof Declaration.Table table ? table : null;
    }
}
