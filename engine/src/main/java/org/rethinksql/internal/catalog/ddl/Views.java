package org.rethinksql.internal.catalog.ddl;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.rethinksql.internal.catalog.Declaration;
import org.rethinksql.internal.catalog.PendingDdl;
import org.rethinksql.internal.catalog.Snapshot;
import org.rethinksql.internal.define.Definition;
import org.rethinksql.internal.define.SqlText;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.error.Suggestions;
import org.rethinksql.internal.lex.Lexer;
import org.rethinksql.internal.schema.ColumnSchema;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.schema.QualifiedName;
import org.rethinksql.internal.schema.ResultColumn;
import org.rethinksql.internal.schema.StoredSql;
import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.SqlMode;
import org.rethinksql.internal.value.SqlType;

/** Creates and drops views. */
final class Views {
    private final DdlContext context;

    Views(DdlContext context) {
        this.context = context;
    }

    void create(Definition.CreateView create) {
        Name written = create.name().name();
        Snapshot snapshot = context.snapshot(create.name());
        String database = snapshot.database();
        String existing = snapshot.find(written);
        if (existing != null && create.ifNotExists()) {
            return;
        }
        String name = existing != null ? existing : Names.any(written, "view");
        Declaration.View replaced = create.orReplace() ? snapshot.view(name) : null;
        if (existing != null && replaced == null) {
            throw TableCreation.duplicate(written);
        }
        String current = QueryNames.currentFor(context, database);
        List<ResultColumn> result = create.query().read(sql -> context.sql().describe(sql, current));
        SqlText query = new QueryNames(context, create.query(), current).qualifiedOutside(database);
        List<Name> names = columnNames(result, create.columns(), create.query());
        List<ColumnSchema> columns = new ArrayList<>();
        for (int i = 0; i < result.size(); i++) {
            ResultColumn column = result.get(i);
            SqlType given = column.type();
            SqlType type = given.scalar().kind() == Kind.UNKNOWN ? given.withScalar(SqlType.VARCHAR) : given;
            columns.add(ColumnSchema.of(names.get(i).text(), type, List.of(column.label())));
        }
        if (replaced != null
                && context.has(SqlMode.Choice.POSTGRESQL_TABLES)
                && !namesOf(replaced.columns())
                        .equals(namesOf(columns.subList(
                                0, Math.min(columns.size(), replaced.columns().size()))))) {
            throw DdlContext.error(
                    SqlState.INVALID_TABLE_DEFINITION,
                    "View " + written + " must keep its columns, and can only gain more after them",
                    written);
        }
        var view = new Declaration.View(context.stored(query), columns, replaced == null ? null : replaced.comment());
        TableName table = new TableName(database, name);
        if (replaced != null) {
            context.swap(table, replaced, view);
            // Check again, because the query was checked against the old view and may now refer to itself.
            DdlContext.orUndo(
                    () -> context.sql().describe(create.query().sql(), current),
                    () -> context.swap(table, view, replaced));
            return;
        }
        context.catalog().store().change(database, (byName, tables) -> {
            if (!TableCreation.isFree(context, table, byName, tables)) {
                throw TableCreation.duplicate(written);
            }
            byName.put(name, view);
        });
    }

    private static List<String> namesOf(List<ColumnSchema> columns) {
        return Lists.map(columns, ColumnSchema::name);
    }

    /** The names given to a query's first columns, and its own labels for the rest. */
    static List<Name> columnNames(List<ResultColumn> result, List<Name> given, SqlText query) {
        if (given.size() > result.size()) {
            String message = given.size() + " column names are given, but the query has only " + result.size();
            throw DdlContext.error(SqlState.SYNTAX_ERROR, message, given.get(result.size()));
        }
        List<Name> names = new ArrayList<>();
        for (int i = 0; i < result.size(); i++) {
            Name name = i < given.size() ? given.get(i) : new Name(result.get(i).label(), true, query.position());
            if (!name.matches(names, Name::text).isEmpty()) {
                throw DdlContext.error(SqlState.DUPLICATE_COLUMN, "Column " + name + " is named twice", name);
            }
            names.add(name);
        }
        return names;
    }

    /** Renames a view, and returns false if the name is not a view's. */
    boolean rename(Definition.RenameTable rename) {
        Snapshot snapshot = context.snapshot(rename.name(), rename.ifExists());
        String exact = snapshot == null ? null : snapshot.find(rename.name().name());
        Declaration.View view = snapshot == null || exact == null ? null : snapshot.view(exact);
        if (snapshot == null || exact == null || view == null) {
            if (rename.kind() == Definition.Renamed.VIEW && exact != null) {
                throw DdlContext.error(
                        SqlState.WRONG_OBJECT_TYPE,
                        rename.name().name() + " is a table, not a view",
                        rename.name().name());
            }
            return false;
        }
        Name written = rename.newName().name();
        if (!context.isIn(rename.newName(), snapshot.database())) {
            throw SqlError.unsupported("Moving a view to another database").at(written.position());
        }
        TableName to = new TableName(snapshot.database(), Names.any(written, "view"));
        Runnable follow = new DependentViews(context, new TableName(to.database(), exact)).following(to.name());
        context.catalog().store().change(to.database(), (byName, tables) -> {
            if (!TableCreation.isFree(context, to, byName, tables)) {
                throw TableCreation.duplicate(written);
            } else if (!view.equals(byName.remove(exact))) {
                throw PendingDdl.refusal(new TableName(to.database(), exact));
            }
            byName.put(to.name(), view);
        });
        follow.run();
        return true;
    }

    void drop(Definition.DropView drop) {
        Map<String, Map<String, Declaration>> byDatabase = new LinkedHashMap<>();
        for (QualifiedName qualified : drop.names()) {
            Name name = qualified.name();
            Snapshot snapshot = context.snapshot(qualified, drop.ifExists());
            String exact = snapshot == null ? null : snapshot.find(name);
            if (snapshot != null && exact != null) {
                Declaration.View view = snapshot.view(exact);
                if (view == null) {
                    throw DdlContext.error(SqlState.WRONG_OBJECT_TYPE, name + " is a table, not a view", name);
                }
                byDatabase
                        .computeIfAbsent(snapshot.database(), any -> new HashMap<>())
                        .put(exact, view);
            } else if (snapshot != null && !drop.ifExists()) {
                String message = "There is no view " + name + Suggestions.nearest(name.text(), snapshot.names());
                throw DdlContext.error(SqlState.UNKNOWN_TABLE, message, name);
            }
        }
        if (!drop.cascade()) {
            List<TableName> dropped = new ArrayList<>();
            byDatabase.forEach(
                    (database, views) -> views.keySet().forEach(name -> dropped.add(new TableName(database, name))));
            dropped.forEach(view -> new DependentViews(context, view).requireNoneBut(dropped));
        }
        byDatabase.forEach((database, views) -> {
            context.swap(database, views, Map.of());
            if (drop.cascade()) {
                dropBroken(database, views.keySet());
            }
        });
    }

    /**
     * For CASCADE: drops each view that names a changed table or view and no longer compiles, and then its dependents.
     */
    void dropBroken(String database, Collection<String> changed) {
        if (!database.equals(TableName.TEMPORARY) && context.client().temporaryStore() != null) {
            dropBroken(TableName.TEMPORARY, changed);
        }
        Map<String, Declaration> broken = new HashMap<>();
        context.snapshots().reread(database).declarations().byName().forEach((name, declaration) -> {
            if (declaration instanceof Declaration.View view
                    && changed.stream().anyMatch(each -> mentions(view, each))
                    && isBroken(database, name)) {
                broken.put(name, view);
            }
        });
        if (!broken.isEmpty()) {
            context.swap(database, broken, Map.of());
            dropBroken(database, broken.keySet());
        }
    }

    /** Whether a view's text has this name anywhere, in any case. */
    static boolean mentions(Declaration.View view, String name) {
        return Lexer.tokenize(view.query().text(), view.query().mode()).stream()
                .anyMatch(token -> token.isName() && token.text().equalsIgnoreCase(name));
    }

    static String selectAll(TableName table, SqlMode mode) {
        return "SELECT * FROM " + StoredSql.quoted(table.database(), mode) + "." + StoredSql.quoted(table.name(), mode);
    }

    private boolean isBroken(String database, String view) {
        try {
            context.sql()
                    .describe(
                            selectAll(
                                    new TableName(database, view),
                                    context.catalog().variables().mode()),
                            database);
            return false;
        } catch (SqlError e) {
            if (e.state() == SqlState.UNKNOWN_TABLE || e.state() == SqlState.UNKNOWN_COLUMN) {
                return true;
            }
            throw e;
        }
    }
}
