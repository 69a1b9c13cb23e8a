package org.rethinksql.internal.catalog.ddl;

import org.rethinksql.internal.catalog.ServerCatalog;
import org.rethinksql.internal.catalog.Snapshots;
import org.rethinksql.internal.define.Definition;
import org.rethinksql.internal.wire.ReqlClient;

/** Runs DDL on one connection. */
public final class DefinitionRunner {
    private final ReqlClient client;
    private final ServerCatalog catalog;
    private final SqlRunner sql;

    public DefinitionRunner(ReqlClient client, ServerCatalog catalog, SqlRunner sql) {
        this.client = client;
        this.catalog = catalog;
        this.sql = sql;
    }

    /** Runs a statement, and returns the number of rows inserted, which is 0 except for CREATE TABLE AS. */
    public long run(Definition definition, String database) {
        try {
            return run(definition, new DdlContext(client, catalog, sql, database));
        } finally {
            Snapshots.expireAll();
        }
    }

    private static long run(Definition definition, DdlContext context) {
        if (definition instanceof Definition.CreateTableAs create) {
            return new TableCreation(context).createAs(create);
        } else if (definition instanceof Definition.CreateTable create) {
            new TableCreation(context).create(create);
        } else if (definition instanceof Definition.DropTable drop) {
            new Tables(context).drop(drop);
        } else if (definition instanceof Definition.AlterTable alter) {
            new Tables(context).alter(alter);
        } else if (definition instanceof Definition.RenameTable rename) {
            new Tables(context).rename(rename);
        } else if (definition instanceof Definition.Resume resume) {
            new PendingDdlRunner(context).resume(resume.table());
        } else if (definition instanceof Definition.Comment comment) {
            new Tables(context).comment(comment);
        } else if (definition instanceof Definition.Analyze analyze) {
            new Analysis(context).run(analyze);
        } else if (definition instanceof Definition.CreateIndex create) {
            new Indexes(context).create(create);
        } else if (definition instanceof Definition.DropIndex drop) {
            new Indexes(context).drop(drop);
        } else if (definition instanceof Definition.CreateView create) {
            new Views(context).create(create);
        } else if (definition instanceof Definition.DropView drop) {
            new Views(context).drop(drop);
        } else if (definition instanceof Definition.CreateSequence create) {
            new Sequences(context).create(create);
        } else if (definition instanceof Definition.AlterSequence alter) {
            new Sequences(context).alter(alter);
        } else if (definition instanceof Definition.DropSequence drop) {
            new Sequences(context).drop(drop);
        } else if (definition instanceof Definition.CreateDatabase create) {
            new Databases(context).create(create);
        } else {
            new Databases(context).drop((Definition.DropDatabase) definition);
        }
        return 0;
    }
}
