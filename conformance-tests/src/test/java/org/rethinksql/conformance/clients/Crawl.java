package org.rethinksql.conformance.clients;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.function.BiFunction;
import java.util.logging.Handler;
import java.util.logging.Level;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import schemacrawler.inclusionrule.IncludeAll;
import schemacrawler.inclusionrule.RegularExpressionInclusionRule;
import schemacrawler.schema.Catalog;
import schemacrawler.schema.Table;
import schemacrawler.schemacrawler.LimitOptionsBuilder;
import schemacrawler.schemacrawler.LoadOptionsBuilder;
import schemacrawler.schemacrawler.SchemaCrawlerOptions;
import schemacrawler.schemacrawler.SchemaCrawlerOptionsBuilder;
import schemacrawler.schemacrawler.SchemaInfoLevelBuilder;
import schemacrawler.tools.utility.SchemaCrawlerUtility;
import us.fatehi.utility.datasource.DatabaseConnectionSource;
import us.fatehi.utility.datasource.DatabaseConnectionSources;
import us.fatehi.utility.datasource.MultiUseUserCredentials;

/** Runs inside an {@link IsolatedClient}: crawls one schema at SchemaCrawler's maximum level, and lists what it found. */
public final class Crawl implements BiFunction<String, String, List<String>> {
    private final List<String> found = Collections.synchronizedList(new ArrayList<>());

    @Override
    public List<String> apply(String url, String schema) {
        SchemaCrawlerOptions options = SchemaCrawlerOptionsBuilder.newSchemaCrawlerOptions()
                .withLoadOptions(LoadOptionsBuilder.builder()
                        .withSchemaInfoLevel(SchemaInfoLevelBuilder.maximum())
                        .toOptions())
                .withLimitOptions(LimitOptionsBuilder.builder()
                        .includeSchemas(new RegularExpressionInclusionRule("\"?" + schema + "\"?"))
                        .includeRoutines(new IncludeAll())
                        .includeSequences(new IncludeAll())
                        .includeSynonyms(new IncludeAll())
                        .toOptions());
        Logger log = Logger.getLogger("schemacrawler");
        Handler warnings = new Warnings();
        log.setUseParentHandlers(false);
        log.addHandler(warnings);
        try {
            Class.forName("org.rethinksql.jdbc.RethinkDriver");
            try (DatabaseConnectionSource source =
                    DatabaseConnectionSources.newDatabaseConnectionSource(url, new MultiUseUserCredentials("", ""))) {
                Catalog catalog = SchemaCrawlerUtility.getCatalog(source, options);
                found.add("product " + catalog.getDatabaseInfo().getDatabaseProductName());
                catalog.getTables().forEach(this::describe);
            }
        } catch (Exception e) {
            throw new IllegalStateException(e);
        } finally {
            log.removeHandler(warnings);
        }
        return found;
    }

    private void describe(Table table) {
        String name = table.getName();
        found.add(table.getTableType().getTableType().toLowerCase(Locale.ROOT) + " " + name);
        table.getColumns()
                .forEach(column -> found.add("column " + name + "." + column.getName() + " "
                        + column.getColumnDataType().getName() + (column.isNullable() ? "" : " not null")
                        + (column.isPartOfPrimaryKey() ? " key" : "")));
        table.getIndexes()
                .forEach(index -> found.add("index " + name + "." + index.getName() + " "
                        + index.getColumns().stream()
                                .map(column -> column.getName())
                                .toList()));
        table.getImportedForeignKeys()
                .forEach(key -> key.forEach(reference ->
                        found.add("reference " + reference.getForeignKeyColumn().getShortName() + " "
                                + reference.getPrimaryKeyColumn().getShortName())));
    }

    /** SchemaCrawler carries on past a metadata call that fails, and only logs it. */
    private final class Warnings extends Handler {
        @Override
        public void publish(LogRecord event) {
            if (event.getLevel().intValue() >= Level.WARNING.intValue()) {
                found.add("warning " + event.getMessage() + " " + event.getThrown());
            }
        }

        @Override
        public void flush() {}

        @Override
        public void close() {}
    }
}
