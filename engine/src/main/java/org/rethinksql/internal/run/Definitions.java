package org.rethinksql.internal.run;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.rethinksql.internal.catalog.Declaration;
import org.rethinksql.internal.catalog.ServerCatalog;
import org.rethinksql.internal.catalog.ddl.DefinitionRunner;
import org.rethinksql.internal.define.Definition;
import org.rethinksql.internal.define.TableElement;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.schema.Constraint;
import org.rethinksql.internal.schema.QualifiedName;
import org.rethinksql.internal.schema.StoredSql;
import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.value.SqlMode;
import org.rethinksql.internal.wire.ReqlClient;
import org.rethinksql.internal.wire.TemporaryStore;
import org.rethinksql.internal.write.Writes;

/** Runs a session's DDL, and decides what it does to the open transaction. */
final class Definitions {
    private final SessionState session;
    private final ReqlClient client;
    private final Writes writes;
    private final DefinitionRunner runner;

    Definitions(SessionState session, ReqlClient client, Writes writes) {
        this.session = session;
        this.client = client;
        this.writes = writes;
        this.runner = new DefinitionRunner(client, session.catalog(), session.sql());
    }

    long run(Definition definition, Consumer<String> warnings) {
        if (definition instanceof Definition.SetConstraints set) {
            setConstraints(set, warnings);
            return 0;
        } else if (definition instanceof Definition.UnkeptComment comment) {
            warnings.accept(
                    "COMMENT ON " + comment.kind() + " is not kept. Only tables, views and columns have comments");
            return 0;
        } else if (definition instanceof Definition.Several several) {
            runAll(several.steps(), warnings);
            return 0;
        }
        long rows = runInTransaction(definition, warnings);
        if (definition instanceof Definition.DropSequence
                || definition instanceof Definition.DropTable
                || definition instanceof Definition.DropDatabase) {
            writes.sequences().retain(session.catalog()::hasSequence);
        }
        return rows;
    }

    private void setConstraints(Definition.SetConstraints set, Consumer<String> warnings) {
        Set<String> names = new HashSet<>();
        set.names().forEach(name -> names.add(deferrable(name, set.deferred())));
        if (session.transaction().autoCommit()) {
            warnings.accept("SET CONSTRAINTS has no effect outside a transaction");
        } else {
            writes.setConstraints(names, set.deferred());
        }
    }

    /** The exact name of a constraint. */
    private String deferrable(QualifiedName name, boolean deferred) {
        ServerCatalog catalog = session.catalog();
        List<String> databases = new ArrayList<>(
                name.database() == null
                        ? catalog.searchPath().listed(session.database())
                        : List.of(catalog.databaseOf(name, session.database())));
        if (name.database() == null && client.temporaryStore() != null) {
            databases.add(0, TableName.TEMPORARY);
        }
        for (String database : databases) {
            List<Constraint> all = new ArrayList<>();
            for (Declaration.Table table :
                    catalog.snapshots().recent(database).declarations().tables().values()) {
                all.addAll(table.constraints());
                if (table.keyName() != null) {
                    all.add(new Constraint.Unique(table.keyName(), table.primaryKey()));
                }
            }
            List<Constraint> found = name.name().matches(all, Constraint::name);
            if (deferred && found.stream().anyMatch(each -> each.deferral() == Constraint.Deferral.NONE)) {
                throw new SqlError(SqlState.WRONG_OBJECT_TYPE, "Constraint " + name.name() + " is not deferrable")
                        .at(name.name().position());
            } else if (!found.isEmpty()) {
                return found.get(0).name();
            }
        }
        throw new SqlError(SqlState.UNKNOWN_OBJECT, "There is no constraint " + name.name())
                .at(name.name().position());
    }

    /** If a step fails, the tables that earlier steps renamed get their names back. */
    private void runAll(List<Definition> steps, Consumer<String> warnings) {
        Deque<Definition> undo = new ArrayDeque<>();
        try {
            for (Definition step : steps) {
                run(step, warnings);
                if (step instanceof Definition.RenameTable rename) {
                    var renamed = new QualifiedName(
                            rename.name().database(), rename.newName().name());
                    undo.push(new Definition.RenameTable(renamed, false, rename.name(), rename.kind()));
                }
            }
        } catch (SqlError e) {
            undo.forEach(step -> run(step, warnings));
            throw e;
        }
    }

    private long runInTransaction(Definition definition, Consumer<String> warnings) {
        String database = session.database();
        DefinitionRunner.Resolved statement = runner.resolve(definition, database);
        if (!definition.writes()) {
            return runner.run(statement, database);
        } else if (statement.isTemporary()) {
            client.startTemporaryStore();
            return writes.defineWithin(() -> runner.run(statement, database));
        }
        session.requireWritable(database);
        Supplier<Long> work = () -> writes.excluding(
                changedTables(statement.definition(), database), () -> runner.run(statement, database));
        SessionTransaction transaction = session.transaction();
        if (transaction.autoCommit() || !session.mode().has(SqlMode.Choice.POSTGRESQL_TABLES)) {
            return transaction.outside(work);
        } else if (!writes.changesStoredTables() || readsNoRows(definition)) {
            warnings.accept("This change to a definition took effect at once, and ROLLBACK will not undo it");
            return writes.defineWithin(work);
        }
        warnings.accept("This statement committed the transaction's earlier writes, and ROLLBACK will undo neither");
        return transaction.outside(work);
    }

    /** The tables whose rows a statement moves, removes or gives new rules. */
    private List<TableName> changedTables(Definition definition, String database) {
        List<QualifiedName> names = List.of();
        if (definition instanceof Definition.DropTable drop) {
            names = drop.names();
        } else if (definition instanceof Definition.AlterTable alter) {
            names = List.of(alter.name());
        } else if (definition instanceof Definition.RenameTable rename) {
            names = List.of(rename.name());
        } else if (definition instanceof Definition.Resume resume) {
            names = List.of(resume.table());
        } else if (definition instanceof Definition.CreateIndex create && create.unique()) {
            names = List.of(create.table());
        }
        List<TableName> tables = new ArrayList<>();
        for (QualifiedName name : names) {
            try {
                String owner = session.catalog().databaseOf(name, database);
                name.name()
                        .matches(session.catalog().snapshots().reread(owner).tables(), Function.identity())
                        .forEach(table -> tables.add(new TableName(owner, table)));
            } catch (SqlError e) {
                // The statement itself reports a missing database, unless it says IF EXISTS.
                if (e.state() != SqlState.UNKNOWN_DATABASE) {
                    throw e;
                }
            }
        }
        return tables;
    }

    /** Whether a statement neither checks nor copies rows, and changes no table's rules. */
    private static boolean readsNoRows(Definition definition) {
        return definition instanceof Definition.CreateTable
                || definition instanceof Definition.CreateView
                || definition instanceof Definition.DropView
                || (definition instanceof Definition.CreateSequence create && create.owner() == null)
                || (definition instanceof Definition.AlterSequence alter && alter.owner() == null)
                || definition instanceof Definition.CreateDatabase
                || definition instanceof Definition.CreateType
                || (definition instanceof Definition.CreateIndex index
                        && !index.unique()
                        && index.index() instanceof TableElement.Index);
    }

    /** Does what the ON COMMIT clauses of the temporary tables ask for. */
    void afterCommit() {
        TemporaryStore store = client.temporaryStore();
        if (store == null) {
            return;
        }
        List<String> emptied = new ArrayList<>();
        List<String> dropped = new ArrayList<>();
        session.catalog()
                .snapshots()
                .recent(TableName.TEMPORARY)
                .declarations()
                .tables()
                .forEach((name, table) -> {
                    if (table.onCommit() != Definition.OnCommit.PRESERVE_ROWS) {
                        (table.onCommit() == Definition.OnCommit.DROP ? dropped : emptied)
                                .add(TableName.TEMPORARY + "." + StoredSql.quoted(name, session.mode()));
                    }
                });
        if (!dropped.isEmpty()) {
            session.sql().update("DROP TABLE " + String.join(", ", dropped) + " CASCADE", session.database());
        }
        if (!emptied.isEmpty()) {
            session.sql().update("TRUNCATE " + String.join(", ", emptied), session.database());
        }
        store.recount();
    }
}
