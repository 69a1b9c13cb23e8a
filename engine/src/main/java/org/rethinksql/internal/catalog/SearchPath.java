package org.rethinksql.internal.catalog;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.catalog.pg.PgCatalog;
import org.rethinksql.internal.config.SessionVariables;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.schema.QualifiedName;
import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.value.SqlMode;

/** Finds the database of a name: among the temporary tables first, and then along the session's search path. */
public final class SearchPath {
    private static final String PUBLIC = "public";

    private final DatabaseNames names;
    private final Snapshots snapshots;
    private final SessionVariables variables;

    SearchPath(DatabaseNames names, Snapshots snapshots, SessionVariables variables) {
        this.names = names;
        this.snapshots = snapshots;
        this.variables = variables;
    }

    public static boolean isTemporary(Name database) {
        return !database.matches(List.of(TableName.TEMPORARY), Function.identity())
                .isEmpty();
    }

    /** Whether a name that a statement gives for a database means the current one. */
    boolean isPublic(Name database) {
        if (database.position() == null) {
            return false;
        }
        // SQL Server's default schema is the current database too, unless a database has its name.
        return variables.mode().has(SqlMode.Choice.PUBLIC_SCHEMA)
                ? database.text().equals(PUBLIC)
                : database.text().equalsIgnoreCase("dbo")
                        && database.matches(names.recent(), Function.identity()).isEmpty();
    }

    /** Whether a name means a table of {@code pg_catalog}. A database or table that a user made keeps its name. */
    boolean isInPgCatalog(QualifiedName name, String current) {
        Name database = name.database();
        if (database != null && database.text().equalsIgnoreCase(PgCatalog.NAME)) {
            return database.find(names.recent(), Function.identity()) == null;
        }
        // A view gives each of its unqualified names a database that has no position in the statement.
        boolean unqualified =
                database == null ? !variables.mode().has(SqlMode.Choice.MYSQL_SPELLING) : database.position() == null;
        return unqualified
                && PgCatalog.has(name.name().text())
                && (database == null ? searched(current) : List.of(database.text()))
                        .stream().noneMatch(each -> has(each, snapshot -> snapshot.find(name.name()) != null));
    }

    private boolean has(String database, Predicate<Snapshot> test) {
        return !database.equals(InformationSchema.NAME)
                && TableFinder.ifReadable(() -> test.test(snapshots.recent(database)))
                        .orElse(false);
    }

    /** What this session calls a database when it is a schema. */
    public String schemaName(String database, String current) {
        return database.equals(current) && variables.mode().has(SqlMode.Choice.PUBLIC_SCHEMA) ? PUBLIC : database;
    }

    /** The databases that the path lists and that exist, in order. */
    public List<String> listed(String current) {
        List<String> path = new ArrayList<>(2);
        for (Name name : variables.state().searchPath()) {
            String database = name.text().equals("$user") ? null : find(name, current);
            if (database != null && !path.contains(database)) {
                path.add(database);
            }
        }
        return path;
    }

    private @Nullable String find(Name name, String current) {
        if (name.text().equals(PUBLIC) || (!name.quoted() && name.text().equalsIgnoreCase(PUBLIC))) {
            return current;
        } else if (isTemporary(name)) {
            return names.hasTemporary() ? TableName.TEMPORARY : null;
        }
        return name.text().equals(InformationSchema.NAME)
                ? InformationSchema.NAME
                : name.find(names.recent(), Function.identity());
    }

    /** The databases in which a name is looked for, in order. */
    List<String> searched(String current) {
        List<String> path = listed(current);
        if (names.hasTemporary() && !path.contains(TableName.TEMPORARY)) {
            path.add(0, TableName.TEMPORARY);
        }
        return path;
    }

    /** The database in which a name is created. */
    public String first(String current, Name name) {
        List<Name> written = variables.state().searchPath();
        if (!written.isEmpty() && isTemporary(written.get(0))) {
            return TableName.TEMPORARY;
        }
        List<String> path = listed(current);
        if (path.isEmpty()) {
            throw new SqlError(SqlState.UNKNOWN_DATABASE, "The search path has no schema in which to create " + name)
                    .at(name.position());
        }
        return path.get(0);
    }

    /**
     * The first database that has an object. The last one is not asked, but returned if no other has it.
     *
     * @return null if the path is empty
     */
    public @Nullable String holder(String current, Predicate<Snapshot> has) {
        List<String> path = searched(current);
        for (int i = 0; i < path.size() - 1; i++) {
            String database = path.get(i);
            if (has(database, has)) {
                return database;
            }
        }
        return path.isEmpty() ? null : path.get(path.size() - 1);
    }

    public static SqlError notFound(String kind, Name name) {
        return new SqlError(
                        SqlState.UNKNOWN_TABLE, "There is no " + kind + " " + name + ", as the search path is empty")
                .at(name.position());
    }
}
