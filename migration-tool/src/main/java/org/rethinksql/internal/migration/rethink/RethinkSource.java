package org.rethinksql.internal.migration.rethink;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.access.CommitMarks;
import org.rethinksql.internal.access.DeclaredSchema;
import org.rethinksql.internal.access.DocumentAccess;
import org.rethinksql.internal.access.DocumentSource;
import org.rethinksql.internal.access.SchemaInference;
import org.rethinksql.internal.access.TableInfo;
import org.rethinksql.internal.migration.dialect.Dialect;
import org.rethinksql.internal.migration.input.Endpoint;
import org.rethinksql.internal.migration.message.Failure;
import org.rethinksql.internal.migration.model.Entry;
import org.rethinksql.internal.migration.model.Mapping;
import org.rethinksql.internal.migration.store.ProgressListener;
import org.rethinksql.internal.migration.store.Source;
import org.rethinksql.internal.migration.store.WorkerPool;
import org.rethinksql.internal.schema.ColumnSchema;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.value.Cursor;

/** A RethinkDB server or dump that a copy reads. Its columns are inferred from every document. */
public final class RethinkSource implements Source {

    private final DocumentSource documents;
    private final String label;
    private final Dialect dialect;
    private final WorkerPool workers;
    private final Map<String, TableProfile> profiles = new ConcurrentHashMap<>();
    private final Map<String, Predicate<Map<?, ?>>> filters = new HashMap<>();
    private DeclaredSchema declarations;
    private @Nullable Connection evaluator;

    public RethinkSource(DocumentSource documents, String label, WorkerPool workers) throws SQLException {
        this.documents = documents;
        this.label = label;
        this.workers = workers;
        dialect = Dialect.of(label, null);
        declarations = documents.declarations();
    }

    public DocumentSource documents() {
        return documents;
    }

    DeclaredSchema declarations() {
        return declarations;
    }

    @Override
    public String label() {
        return label;
    }

    @Override
    public Dialect dialect() {
        return dialect;
    }

    @Override
    public List<String> tables() {
        return documents.tables().stream()
                .filter(name -> !name.startsWith(DocumentSource.RESERVED_PREFIX))
                .toList();
    }

    @Override
    public List<String> notCopied() {
        return Stream.concat(declarations.viewNames().stream(), declarations.standaloneSequenceNames().stream())
                .map(name -> name + " is a view or a sequence, and is not copied")
                .toList();
    }

    @Override
    public List<Description> describe(List<String> tables, boolean showHiddenKeys, ProgressListener listener)
            throws SQLException {
        Set<String> partlyWritten = CommitMarks.partlyWrittenTables(documents);
        tables.stream()
                .filter(partlyWritten::contains)
                .forEach(
                        table -> listener.warn(
                                table
                                        + " may hold only part of a commit that is under way or was cut short. Any SQL write to the source finishes it"));
        List<TableProfile> profiled = workers.map(tables, table -> profile(table, listener));
        Set<String> taken = new HashSet<>(tables());
        taken.addAll(declarations.viewNames());
        List<List<TableSchema>> schemas = new ArrayList<>();
        for (TableProfile profile : profiled) {
            List<TableSchema> family = profile.schemas(taken);
            family.forEach(schema -> taken.add(schema.name().name()));
            schemas.add(family);
        }
        List<TableSchema> roots = schemas.stream().map(family -> family.get(0)).toList();
        Map<String, Entry> earlier = new HashMap<>();
        EntryDocuments.read(documents).forEach(entry -> earlier.put(entry.name(), entry));
        return IntStream.range(0, tables.size())
                .mapToObj(i -> profiled.get(i)
                        .describe(
                                schemas.get(i),
                                schema -> SchemaInference.suggestForeignKeys(schema, roots),
                                declarations.counters(),
                                showHiddenKeys,
                                earlier.get(tables.get(i)),
                                listener::warn))
                .toList();
    }

    /** The table's profile. The first call reads every document. */
    private TableProfile profile(String table, ProgressListener listener) {
        TableProfile known = profiles.get(table);
        if (known != null) {
            return known;
        }
        TableInfo stored = documents.describe(table);
        TableProfile profile = new TableProfile(stored, declarations.table(stored));
        CommitMarks marks = new CommitMarks(documents);
        try (Cursor<Map<?, ?>> cursor = documents.scan(table, SchemaInference::readTypesOnly);
                ProgressListener.Meter meter = listener.meter("Inspecting " + table, 0, stored.estimatedRows())) {
            for (Map<?, ?> document = cursor.next(); document != null; document = cursor.next()) {
                Map<?, ?> committed = marks.committed(document);
                if (committed != null) {
                    profile.add(committed);
                }
                meter.add(1);
            }
        }
        if (marks.sawUndecided()) {
            listener.warn(table
                    + " has rows in a commit that is under way or was cut short. They are read as they were before it");
        }
        profiles.put(table, profile);
        return profile;
    }

    /** Adds a document to its table's profile, and tells whether the table's columns may have changed. */
    public boolean addToProfile(String table, Map<?, ?> document) {
        return Objects.requireNonNull(profiles.get(table)).add(document);
    }

    /** Reads the declarations again, and returns the profiled tables whose declared columns have changed. */
    public List<String> refreshDeclarations() {
        declarations = documents.declarations();
        List<String> changed = new ArrayList<>();
        profiles.forEach((table, profile) -> {
            if (!columns(declarations.table(profile.stored())).equals(columns(profile.declared()))) {
                changed.add(table);
            }
        });
        changed.forEach(profiles::remove);
        return changed;
    }

    private static List<ColumnSchema> columns(@Nullable TableSchema declared) {
        return declared == null ? List.of() : declared.columns();
    }

    /** A test of whether a document meets a mapping's --where condition. One thread may use it at a time. */
    public synchronized Predicate<Map<?, ?>> filter(Mapping mapping, ProgressListener listener) throws SQLException {
        String where = mapping.where();
        String table = mapping.source().name();
        if (where == null) {
            return document -> true;
        }
        if (!filters.containsKey(table)) {
            if (evaluator == null) {
                // The source may be a dump, so an empty in-memory database evaluates the condition.
                evaluator = new Endpoint("jdbc:rethinkdb:mem:conditions?timeZone=UTC", null, List.of()).connect();
            }
            TableSchema schema = profile(table, listener).schemas(List.of()).get(0);
            filters.put(table, evaluator.unwrap(DocumentAccess.class).condition(schema, where));
        }
        return Objects.requireNonNull(filters.get(table));
    }

    @Override
    public Records read(Mapping mapping, @Nullable String position, ProgressListener listener) throws SQLException {
        Predicate<Map<?, ?>> filter = filter(mapping, listener);
        String table = mapping.source().name();
        DocumentSource.OrderedScan all = documents.scanFrom(table, mapping.keyField(), position);
        if (all == null) {
            throw new Failure("The dump has changed since the copy of " + table + " began. Start again with --replace");
        }
        CommitMarks marks = new CommitMarks(documents);
        return new Records() {
            @Override
            public @Nullable Object next() {
                for (Map<?, ?> item = all.next(); item != null; item = all.next()) {
                    Map<?, ?> document = marks.committed(item);
                    if (document != null && filter.test(document)) {
                        return document;
                    }
                }
                return null;
            }

            @Override
            public @Nullable String position() {
                return all.position();
            }

            @Override
            public void close() {
                all.close();
            }
        };
    }

    @Override
    public void close() throws SQLException {
        try {
            if (evaluator != null) {
                evaluator.close();
            }
        } finally {
            if (documents instanceof ServerDocuments server) {
                server.connections().close();
            }
        }
    }
}
