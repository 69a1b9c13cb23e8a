package org.rethinksql.internal.migration.rethink;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.catalog.Declaration;
import org.rethinksql.internal.catalog.infer.Inference;
import org.rethinksql.internal.catalog.infer.Relations;
import org.rethinksql.internal.console.Endpoint;
import org.rethinksql.internal.migration.dialect.Dialect;
import org.rethinksql.internal.migration.model.Entry;
import org.rethinksql.internal.migration.model.Mapping;
import org.rethinksql.internal.migration.store.Observer;
import org.rethinksql.internal.migration.store.Source;
import org.rethinksql.internal.migration.store.Workers;
import org.rethinksql.internal.run.SessionState;
import org.rethinksql.internal.schema.ColumnSchema;
import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.value.Cursor;

/** Documents, described by the driver's own inference over all of them. */
public final class RethinkSource implements Source {
    /** Marks a document that a commit of our driver is changing. */
    public static final String COMMIT_MARK = "_rethinksql_commit";

    private final Documents documents;
    private final String label;
    private final Dialect dialect;
    private final Workers workers;
    private final Map<String, TableStatistics> surveys = new ConcurrentHashMap<>();
    private final Map<String, Predicate<Map<?, ?>>> filters = new HashMap<>();
    private StoredCatalog catalog;
    private @Nullable Connection evaluator;

    public RethinkSource(Documents documents, String label, Workers workers) throws SQLException {
        this.documents = documents;
        this.label = label;
        this.workers = workers;
        dialect = Dialect.of(label, null);
        catalog = new StoredCatalog(documents);
    }

    public Documents documents() {
        return documents;
    }

    StoredCatalog catalog() {
        return catalog;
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
                .filter(name -> !name.startsWith(Inference.RESERVED_PREFIX))
                .toList();
    }

    @Override
    public List<String> notCopied() {
        return Stream.concat(
                        catalog.views().keySet().stream(),
                        catalog.freeSequences().stream().map(sequence -> sequence.name()))
                .map(name -> name + " is a view or a sequence, and is not copied")
                .toList();
    }

    @Override
    public List<Description> describe(List<String> tables, boolean showHiddenKeys, Observer observer)
            throws SQLException {
        List<TableStatistics> surveyed = workers.map(tables, table -> survey(table, observer));
        Set<String> taken = new HashSet<>(tables());
        taken.addAll(catalog.views().keySet());
        List<List<TableSchema>> schemas = new ArrayList<>();
        for (TableStatistics survey : surveyed) {
            List<TableSchema> family = survey.schemas(taken);
            family.forEach(schema -> taken.add(schema.name().name()));
            schemas.add(family);
        }
        List<TableSchema> roots = schemas.stream().map(family -> family.get(0)).toList();
        Map<String, Entry> earlier = new HashMap<>();
        StoredCatalog.entries(documents).forEach(entry -> earlier.put(entry.name(), entry));
        return IntStream.range(0, tables.size())
                .mapToObj(i -> surveyed.get(i)
                        .describe(
                                schemas.get(i),
                                schema -> Relations.suggest(schema, roots),
                                catalog.sequences(),
                                showHiddenKeys,
                                earlier.get(tables.get(i)),
                                observer::warn))
                .toList();
    }

    /** The table's survey, which reads every document the first time. */
    private TableStatistics survey(String table, Observer observer) throws SQLException {
        TableStatistics known = surveys.get(table);
        if (known != null) {
            return known;
        }
        Documents.Stored stored = documents.describe(table);
        TableStatistics survey =
                new TableStatistics(new TableName(documents.database(), table), stored, catalog.of(table, stored));
        boolean marked = false;
        try (Cursor<Map<?, ?>> cursor = documents.scan(table, TableStatistics::decode);
                Observer.Meter meter = observer.meter("Inspecting " + table, 0, stored.estimatedRows())) {
            for (Map<?, ?> document = cursor.next(); document != null; document = cursor.next()) {
                marked |= document.containsKey(COMMIT_MARK);
                Map<?, ?> committed = committed(document);
                if (committed != null) {
                    survey.add(committed);
                }
                meter.add(1);
            }
        }
        if (marked) {
            observer.warn(table
                    + " has rows in a commit that is under way or was cut short. They are read as they were before it");
        }
        surveys.put(table, survey);
        return survey;
    }

    /** Adds a document to its table's survey, and tells whether the description may have changed. */
    public boolean learn(String table, Map<?, ?> document) {
        return Objects.requireNonNull(surveys.get(table)).add(document);
    }

    /** Reads the declarations again, and gives the surveyed tables whose columns they have changed. */
    public List<String> refreshDeclarations() throws SQLException {
        catalog = new StoredCatalog(documents);
        List<String> changed = new ArrayList<>();
        surveys.forEach((table, survey) -> {
            Declaration.Table before = survey.declared();
            List<ColumnSchema> now = catalog.of(table, survey.stored()) instanceof Declaration.Table declared
                    ? declared.columns()
                    : List.of();
            if (!now.equals(before == null ? List.of() : before.columns())) {
                changed.add(table);
            }
        });
        changed.forEach(surveys::remove);
        return changed;
    }

    /** The document as of the last commit, or null if it did not exist then. */
    public static @Nullable Map<?, ?> committed(Map<?, ?> document) {
        if (!(document.get(COMMIT_MARK) instanceof Map<?, ?> mark)) {
            return document;
        }
        Map<?, ?> plain = new LinkedHashMap<>(document);
        plain.remove(COMMIT_MARK);
        return "insert".equals(mark.get("op")) ? null : plain;
    }

    /** Whether a document meets a mapping's condition. For one thread at a time. */
    public synchronized Predicate<Map<?, ?>> filter(Mapping mapping, Observer observer) throws SQLException {
        String where = mapping.where();
        String table = mapping.source().name();
        if (where == null) {
            return document -> true;
        }
        if (!filters.containsKey(table)) {
            if (evaluator == null) {
                evaluator = new Endpoint("jdbc:rethinkdb:mem:conditions?timeZone=UTC", null, List.of()).connect();
            }
            TableSchema schema = survey(table, observer).schemas(List.of()).get(0);
            var condition = evaluator.unwrap(SessionState.class).sql().expression(schema, "(" + where + "\n) IS TRUE");
            filters.put(
                    table,
                    document -> Boolean.TRUE.equals(
                            condition.apply(fields(document)).value()));
        }
        return Objects.requireNonNull(filters.get(table));
    }

    @SuppressWarnings("unchecked") // A document's keys are strings.
    private static Map<String, @Nullable Object> fields(Map<?, ?> document) {
        return (Map<String, @Nullable Object>) document;
    }

    @Override
    public Records read(Mapping mapping, @Nullable String position, Observer observer) throws SQLException {
        Predicate<Map<?, ?>> filter = filter(mapping, observer);
        Records all = documents.read(mapping.source().name(), mapping.keyField(), position);
        return new Records() {
            @Override
            public @Nullable Object next() throws SQLException {
                for (Object item = all.next(); item != null; item = all.next()) {
                    Map<?, ?> document = committed((Map<?, ?>) item);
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
            public void close() throws SQLException {
                all.close();
            }
        };
    }

    @Override
    public void close() throws SQLException {
        try (documents) {
            if (evaluator != null) {
                evaluator.close();
            }
        }
    }
}
