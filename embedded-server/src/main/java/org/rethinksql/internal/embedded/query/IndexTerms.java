package org.rethinksql.internal.embedded.query;

import com.rethinkdb.gen.proto.TermType;
import java.util.List;
import org.rethinksql.internal.embedded.datum.Binary;
import org.rethinksql.internal.embedded.datum.Datums;
import org.rethinksql.internal.embedded.datum.Obj;
import org.rethinksql.internal.embedded.store.IndexDefinition;
import org.rethinksql.internal.embedded.store.Table;

/** Terms that manage secondary indexes. An index is ready as soon as it is created. */
final class IndexTerms {
    private IndexTerms() {}

    static void define(Terms terms) {
        terms.add(TermType.INDEX_CREATE, 2, 3, IndexTerms::create)
                .options("multi", "geo")
                .effect(Definition.Effect.WRITES);
        terms.add(TermType.INDEX_DROP, 2, 2, IndexTerms::drop).effect(Definition.Effect.WRITES);
        terms.add(TermType.INDEX_RENAME, 3, 3, IndexTerms::rename)
                .options("overwrite")
                .effect(Definition.Effect.WRITES);
        terms.add(TermType.INDEX_LIST, 1, 1, call -> call.table(0).indexNames());
        terms.add(TermType.INDEX_STATUS, 1, Terms.MANY, IndexTerms::status);
        terms.add(TermType.INDEX_WAIT, 1, Terms.MANY, IndexTerms::status);
    }

    private static Object create(Call call) {
        Table table = call.table(0);
        String name = call.string(1);
        Object given = call.count() == 3 ? call.value(2) : IndexFunctions.ofField(name, call.store());
        IndexDefinition definition;
        if (given instanceof Binary serialized) {
            definition = IndexFunctions.deserialize(serialized, call.store());
        } else {
            definition = IndexFunctions.define(Values.func(given), call.flag("multi"), call.flag("geo"));
        }
        table.createIndex(name, definition);
        return Obj.of("created", 1.0);
    }

    private static Object drop(Call call) {
        call.table(0).dropIndex(call.string(1));
        return Obj.of("dropped", 1.0);
    }

    private static Object rename(Call call) {
        String from = call.string(1);
        String to = call.string(2);
        call.table(0).renameIndex(from, to, call.flag("overwrite"));
        return Obj.of("renamed", from.equals(to) ? 0.0 : 1.0);
    }

    private static Object status(Call call) {
        Table table = call.table(0);
        List<Object> names = call.count() == 1 ? table.indexNames() : call.datums(1);
        return names.stream()
                .map(Datums::string)
                .distinct()
                .sorted(Datums::compareText)
                .map(name -> status(name, table.indexDefinition(name)))
                .toList();
    }

    private static Obj status(String name, IndexDefinition definition) {
        return Obj.of("index", name, "ready", true, "outdated", false)
                .with("multi", definition.multi())
                .with("geo", definition.geo())
                .with("function", definition.serialized())
                .with("query", definition.query(name));
    }
}
