package org.rethinksql.internal.catalog.ddl;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.catalog.SearchPath;
import org.rethinksql.internal.catalog.Snapshot;
import org.rethinksql.internal.define.Definition;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.schema.QualifiedName;
import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.SqlMode;

/** Gives a database to each name that a DDL statement creates, changes or drops, by the search path. */
final class DefinitionNames {
    private final DdlContext context;
    private final SearchPath path;
    private final Set<String> databases = new HashSet<>();

    DefinitionNames(DdlContext context) {
        this.context = context;
        this.path = context.catalog().searchPath();
    }

    /** The databases of the names so far. */
    Set<String> databases() {
        return databases;
    }

    Definition resolve(Definition definition) {
        if (definition instanceof Definition.CreateTable create) {
            return create.with(created(create.name()), create.columns());
        } else if (definition instanceof Definition.CreateTableAs create) {
            Definition.CreateTable table = create.table();
            return new Definition.CreateTableAs(
                    table.with(created(table.name()), table.columns()),
                    create.columns(),
                    create.query(),
                    create.withData());
        } else if (definition instanceof Definition.CreateView create) {
            return new Definition.CreateView(
                    view(create), create.orReplace(), create.ifNotExists(), create.columns(), create.query());
        } else if (definition instanceof Definition.CreateSequence create) {
            return new Definition.CreateSequence(
                    created(create.name()), create.ifNotExists(), create.options(), create.owner());
        } else if (definition instanceof Definition.CreateType create) {
            return new Definition.CreateType(created(create.name()), create.labels());
        } else if (definition instanceof Definition.CreateIndex create) {
            return new Definition.CreateIndex(
                    table(create.table()), create.index(), create.unique(), create.ifNotExists());
        } else if (definition instanceof Definition.AlterTable alter) {
            return new Definition.AlterTable(table(alter.name()), alter.ifExists(), alter.alterations());
        } else if (definition instanceof Definition.RenameTable rename) {
            QualifiedName name =
                    rename.kind() == Definition.Renamed.INDEX ? index(rename.name()) : table(rename.name());
            return new Definition.RenameTable(name, rename.ifExists(), rename.newName(), rename.kind());
        } else if (definition instanceof Definition.AlterSequence alter) {
            return new Definition.AlterSequence(
                    sequence(alter.name()), alter.ifExists(), alter.options(), alter.owner());
        } else if (definition instanceof Definition.SetOwner set) {
            return new Definition.SetOwner(table(set.name()), set.ifExists());
        } else if (definition instanceof Definition.Resume resume) {
            return new Definition.Resume(table(resume.table()));
        } else if (definition instanceof Definition.Comment comment) {
            return new Definition.Comment(table(comment.table()), comment.column(), comment.text());
        } else if (definition instanceof Definition.Analyze analyze && analyze.table() != null) {
            return new Definition.Analyze(table(analyze.table()), analyze.pinning());
        } else if (definition instanceof Definition.DropTable drop) {
            return new Definition.DropTable(Lists.map(drop.names(), this::table), drop.ifExists(), drop.cascade());
        } else if (definition instanceof Definition.DropView drop) {
            return new Definition.DropView(Lists.map(drop.names(), this::table), drop.ifExists(), drop.cascade());
        } else if (definition instanceof Definition.DropSequence drop) {
            return new Definition.DropSequence(
                    Lists.map(drop.names(), this::sequence), drop.ifExists(), drop.cascade());
        } else if (definition instanceof Definition.DropIndex drop) {
            return dropIndex(drop);
        }
        databases.add(context.defaultDatabase());
        return definition;
    }

    private Definition dropIndex(Definition.DropIndex drop) {
        QualifiedName first = drop.names().get(0);
        Name qualifier = first.database();
        if (drop.table() == null
                && drop.names().size() == 1
                && qualifier != null
                && !context.has(SqlMode.Choice.STRICT_SPELLING)
                && context.snapshots().reread(context.defaultDatabase()).find(qualifier) != null
                && qualifier
                        .matches(context.catalog().databases(), Function.identity())
                        .isEmpty()) {
            // SQL Server's DROP INDEX table.index.
            return new Definition.DropIndex(
                    List.of(new QualifiedName(null, first.name())),
                    table(new QualifiedName(null, qualifier)),
                    drop.ifExists());
        }
        QualifiedName table = drop.table();
        if (table != null) {
            return new Definition.DropIndex(drop.names(), table(table), drop.ifExists());
        }
        return new Definition.DropIndex(Lists.map(drop.names(), this::index), null, drop.ifExists());
    }

    private QualifiedName index(QualifiedName name) {
        Predicate<Snapshot> has =
                snapshot -> !new Indexes(context).holders(snapshot, name.name()).isEmpty();
        return existing(name, () -> path.holder(context.defaultDatabase(), has));
    }

    /** A view that reads a temporary table is temporary. */
    private QualifiedName view(Definition.CreateView create) {
        Name database = create.name().database();
        if (context.client().temporaryStore() == null || (database != null && SearchPath.isTemporary(database))) {
            return created(create.name());
        }
        String current = database == null
                ? context.defaultDatabase()
                : QueryNames.currentFor(
                        context, context.catalog().databaseOf(create.name(), context.defaultDatabase()));
        if (!new QueryNames(context, create.query(), current).readsTemporary()) {
            return created(create.name());
        } else if (database != null) {
            throw DdlContext.error(
                    SqlState.INVALID_TABLE_DEFINITION,
                    "A view in " + database + " cannot read a temporary table",
                    database);
        }
        return in(TableName.TEMPORARY, create.name());
    }

    private QualifiedName created(QualifiedName name) {
        return existing(name, () -> path.first(context.defaultDatabase(), name.name()));
    }

    private QualifiedName table(QualifiedName name) {
        return existing(
                name, () -> path.holder(context.defaultDatabase(), snapshot -> snapshot.find(name.name()) != null));
    }

    private QualifiedName sequence(QualifiedName name) {
        return existing(name, () -> context.catalog().databaseOfSequence(name, context.defaultDatabase()));
    }

    /** A name that has a database keeps it, so that the statement decides what to do if there is no such database. */
    private QualifiedName existing(QualifiedName name, Supplier<@Nullable String> search) {
        Name written = name.database();
        if (written != null) {
            databases.add(SearchPath.isTemporary(written) ? TableName.TEMPORARY : written.text());
            return name;
        }
        String found = search.get();
        if (found == null) {
            throw SearchPath.notFound("object", name.name());
        }
        return in(found, name);
    }

    private QualifiedName in(String database, QualifiedName name) {
        databases.add(database);
        return new QualifiedName(Name.exact(database), name.name());
    }
}
