package org.rethinksql.internal.catalog;

import com.rethinkdb.gen.proto.TermType;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.define.DefinitionTerms;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.wire.ReqlClient;

/** Reads a database's declarations, and changes them by compare-and-set. */
public final class DeclarationStore {
    private static final Duration CONFLICT_TIMEOUT = Duration.ofSeconds(30);

    /** A database's RethinkDB tables, and the declarations as they were just after the tables were listed. */
    record Contents(List<String> tables, Declarations declarations) {}

    record ContentsAndTable(Contents contents, StoredTable table) {}

    /** Edits the declarations in place. It runs again after a conflict, and may throw to abort the change. */
    @FunctionalInterface
    public interface Edit {
        void apply(Map<String, Declaration> byName, List<String> tables);
    }

    private final ReqlClient client;
    private final SessionCaches caches;

    DeclarationStore(ReqlClient client, SessionCaches caches) {
        this.client = client;
        this.caches = caches;
    }

    /**
     * Reads a database in one round trip. The server sends the declarations only if the cached ones are out of date.
     */
    Contents read(String database) {
        Declarations known = known(database);
        return contents(database, known, Fields.of(readCatalog(database, query(database, known))));
    }

    /** Like {@link #read}, and then reads one table's id and indexes in the same round trip. */
    ContentsAndTable readWith(TableName table) {
        String database = table.database();
        Declarations known = known(database);
        Term both = query(database, known)
                .let(
                        "contents",
                        contents -> Reql.object(Map.of("contents", contents, "table", StoredTable.query(table))));
        Fields reply = Fields.of(readCatalog(database, both));
        return new ContentsAndTable(
                contents(database, known, reply.object("contents")), StoredTable.of(table, reply.object("table")));
    }

    private Declarations known(String database) {
        return caches.of(database).declarations.getOrDefault(database, Declarations.NONE);
    }

    private static Term query(String database, Declarations known) {
        Term changed = document(database).let("schema", schema -> {
            Term same = Reql.and(List.of(
                    schema.field("revision").eq(known.revision()),
                    schema.field("format").call(TermType.LE, Declarations.NEWEST_FORMAT)));
            return Reql.branch(same.orElse(false), true, schema);
        });
        return DefinitionTerms.tableList(database).let("tables", tables -> {
            Term schema = Reql.branch(tables.call(TermType.CONTAINS, CatalogTable.NAME), changed, null);
            return Reql.object(Map.of("tables", tables, "schema", schema));
        });
    }

    private Contents contents(String database, Declarations known, Fields reply) {
        Declarations declarations = reply.flag("schema") ? known : Declarations.NONE;
        if (reply.get("schema") instanceof Map<?, ?> document) {
            declarations = Declarations.of(database, document);
        }
        caches.of(database).declarations.put(database, declarations);
        return new Contents(reply.texts("tables"), declarations);
    }

    private @Nullable Object readCatalog(String database, Term query) {
        try {
            // Writers share this result through the cache, so it must not come from an outdated replica.
            return client.readingLatest(() -> Polling.read(client, query));
        } catch (SqlError e) {
            if (e.state() != SqlState.PERMISSION_DENIED) {
                throw e;
            }
            // Without the declarations, declared tables would be misread and their constraints skipped.
            throw new SqlError(
                    e.state(), e.reason() + " SQL needs to read the table " + database + "." + CatalogTable.NAME, e);
        }
    }

    String catalogId(String database) {
        return Fields.of(Polling.read(client, CatalogTable.term(database).call(TermType.INFO)))
                .text("id");
    }

    /** Applies an edit atomically, creating the catalog table if need be. */
    public void change(String database, Edit edit) {
        Polling polling = new Polling(CONFLICT_TIMEOUT);
        while (!tryChange(database, edit)) {
            if (!polling.pause()) {
                throw new SqlError(
                        SqlState.SERIALIZATION_FAILURE, "Other clients keep changing the declarations of " + database);
            }
        }
    }

    private boolean tryChange(String database, Edit edit) {
        Contents contents = read(database);
        if (!contents.tables().contains(CatalogTable.NAME)) {
            CatalogTable.ensure(client, database);
            contents = read(database);
        }
        Declarations before = contents.declarations();
        String catalogId = catalogId(database);
        Map<String, Declaration> byName = new TreeMap<>(before.byName());
        if (!catalogId.equals(before.catalogId())) {
            recordRestoredIds(database, byName, contents.tables());
        }
        edit.apply(byName, contents.tables());
        Declarations after = new Declarations(UUID.randomUUID().toString(), catalogId, byName);
        Term ifUnchanged = Reql.func(
                "schema",
                schema -> Reql.branch(
                        schema.field("revision").orElse("").eq(before.revision()), after.toDocument(), schema));
        try {
            Fields result = Fields.ofWrite(client.run(document(database).call(TermType.REPLACE, ifUnchanged)));
            boolean written = result.number("replaced", 0) + result.number("inserted", 0) == 1;
            if (written) {
                caches.of(database).declarations.put(database, after);
            }
            return written;
        } finally {
            caches.expire(database);
        }
    }

    /** Records the new ids that tables get in a restore, so that a later drop and re-creation is noticed again. */
    private void recordRestoredIds(String database, Map<String, Declaration> byName, List<String> tables) {
        byName.replaceAll((name, declaration) -> {
            if (declaration instanceof Declaration.OfTable declared && tables.contains(name) && !isMoving(declared)) {
                Term info = Reql.table(database, name).call(TermType.INFO);
                return declared.withTableId(
                        Fields.of(Polling.read(client, info)).text("id"));
            }
            return declaration;
        });
    }

    private static boolean isMoving(Declaration declaration) {
        return declaration instanceof Declaration.Table table
                && table.unfinished() != null
                && table.unfinished().source() != null;
    }

    private static Term document(String database) {
        return CatalogTable.term(database).call(TermType.GET, Declarations.ID);
    }
}
