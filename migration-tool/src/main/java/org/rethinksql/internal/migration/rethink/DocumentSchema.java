package org.rethinksql.internal.migration.rethink;

import java.sql.SQLException;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.rethinksql.internal.access.DocumentAccess;
import org.rethinksql.internal.migration.dialect.Dialect;
import org.rethinksql.internal.migration.dialect.Queries;
import org.rethinksql.internal.migration.message.Failure;
import org.rethinksql.internal.migration.model.Entry;
import org.rethinksql.internal.migration.model.Mapping;
import org.rethinksql.internal.migration.model.Table;
import org.rethinksql.internal.migration.schema.FlywaySetup;
import org.rethinksql.internal.migration.store.ProgressListener;
import org.rethinksql.internal.migration.store.SchemaBuilder;

/** Builds the schema for a copy from RethinkDB to RethinkDB. Tables, indexes and declarations stay as they are. */
public final class DocumentSchema implements SchemaBuilder {
    private final RethinkSource source;
    private final RethinkTarget target;
    private final ServerDocuments documents;
    private final ProgressListener listener;

    public DocumentSchema(RethinkSource source, RethinkTarget target, ProgressListener listener) {
        this.source = source;
        this.target = target;
        this.listener = listener;
        documents = target.documents();
    }

    /**
     * Refuses to copy a table onto itself, which would destroy it. It compares table ids, as one server has many
     * addresses.
     */
    public static void requireDistinct(RethinkSource source, RethinkTarget target, List<Mapping> mappings) {
        if (source.documents() instanceof ServerDocuments) {
            Set<String> read = mappings.stream()
                    .map(mapping ->
                            source.documents().describe(mapping.source().name()).id())
                    .collect(Collectors.toSet());
            List<String> existing = target.tables();
            for (Mapping mapping : mappings) {
                String name = mapping.target().name();
                if (existing.contains(name)
                        && read.contains(target.documents().describe(name).id())) {
                    throw new Failure("The table " + name
                            + " is both in the source and in the target. Use --rename, or another database");
                }
            }
        }
    }

    @Override
    public boolean createTables(List<Mapping> mappings, List<String> obsolete) throws SQLException {
        Dialect dialect = target.dialect();
        List<String> old = Mapping.targetTables(mappings).stream()
                .map(Table::name)
                .filter(target.tables()::contains)
                .toList();
        if (!old.isEmpty()) {
            Queries.execute(target.database().main(), List.of("DROP TABLE " + dialect.quote(old)));
        }
        for (Mapping mapping : mappings) {
            documents.main().createTable(mapping.target().name(), mapping.keyField());
        }
        return false;
    }

    @Override
    public void complete(List<Mapping> mappings) {
        List<DocumentAccess.CopiedTable> tables = mappings.stream()
                .map(mapping -> new DocumentAccess.CopiedTable(
                        source.documents().describe(mapping.source().name()),
                        mapping.target().name(),
                        mapping.where() == null))
                .toList();
        // A view may name any table, so views are copied only if every table is copied under its own name.
        Set<String> sameName = mappings.stream()
                .filter(mapping ->
                        mapping.source().name().equals(mapping.target().name()))
                .map(mapping -> mapping.source().name())
                .collect(Collectors.toSet());
        boolean withViews = source.tables().stream()
                .allMatch(table -> table.equals(FlywaySetup.HISTORY) || sameName.contains(table));
        documents.main().copySchema(source.declarations(), tables, withViews, listener::warn);
        if (!withViews) {
            source.notCopied().forEach(listener::warn);
        }
    }

    /** Does nothing, because {@link #complete} has copied the counters. */
    @Override
    public void advanceCounters(List<Entry> entries) {}

    @Override
    public void dropConstraints(List<Mapping> mappings) throws SQLException {
        createTables(mappings, List.of());
    }
}
