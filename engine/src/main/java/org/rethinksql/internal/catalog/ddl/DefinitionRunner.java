package org.rethinksql.internal.catalog.ddl;

import java.util.Set;
import org.rethinksql.internal.catalog.Sequence;
import org.rethinksql.internal.catalog.ServerCatalog;
import org.rethinksql.internal.catalog.Snapshot;
import org.rethinksql.internal.define.Definition;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.value.EnumType;
import org.rethinksql.internal.value.SqlMode;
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

    /** A statement whose names have their databases. */
    public record Resolved(Definition definition, Set<String> databases) {
        /** Whether all that it changes is temporary. */
        public boolean isTemporary() {
            return databases.equals(Set.of(TableName.TEMPORARY));
        }
    }

    /** Follows the search path. This changes nothing. */
    public Resolved resolve(Definition definition, String database) {
        DefinitionNames names = new DefinitionNames(new DdlContext(client, catalog, sql, database));
        return new Resolved(names.resolve(definition), names.databases());
    }

    /** Runs a statement, and returns the number of rows inserted, which is 0 except for CREATE TABLE AS, and for some of MySQL's statements. */
    public long run(Resolved statement, String database) {
        if (statement.isTemporary()) {
            client.startTemporaryStore();
        }
        try {
            return run(statement.definition(), new DdlContext(client, catalog, sql, database));
        } finally {
            statement.databases().forEach(catalog.snapshots()::expire);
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
            return new Tables(context).alter(alter);
        } else if (definition instanceof Definition.RenameTable rename && rename.kind() == Definition.Renamed.INDEX) {
            new Indexes(context).rename(rename);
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
        } else if (definition instanceof Definition.CreateType create) {
            new EnumTypes(context).create(create);
        } else if (definition instanceof Definition.AlterType alter) {
            new EnumTypes(context).alter(alter);
        } else if (definition instanceof Definition.DropType drop) {
            new EnumTypes(context).drop(drop);
        } else if (definition instanceof Definition.CreateCast cast) {
            new EnumTypes(context).find(cast.type(), false);
        } else if (definition instanceof Definition.SetOwner set) {
            requireObject(set, context);
        } else if (definition instanceof Definition.CreateDatabase create) {
            new Databases(context).create(create);
            return context.has(SqlMode.Choice.MYSQL_TABLES) ? 1 : 0;
        } else if (definition instanceof Definition.AlterDatabase alter) {
            new Databases(context).alter(alter);
        } else if (definition instanceof Definition.DropDatabase drop) {
            new Databases(context).drop(drop);
        }
        return 0;
    }

    private static void requireObject(Definition.SetOwner set, DdlContext context) {
        Snapshot snapshot = context.snapshot(set.name(), set.ifExists());
        if (snapshot == null || set.ifExists()) {
            return;
        }
        Name name = set.name().name();
        if (snapshot.find(name) == null
                && name.find(snapshot.declarations().enumTypes(), EnumType::name) == null
                && name.find(context.catalog().sequences(snapshot.database()), Sequence::name) == null) {
            throw DdlContext.error(SqlState.UNKNOWN_TABLE, "There is no table, view, sequence or type " + name, name);
        }
    }
}
