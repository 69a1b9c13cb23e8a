package org.rethinksql.internal.catalog.ddl;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.catalog.Declaration;
import org.rethinksql.internal.catalog.Fields;
import org.rethinksql.internal.catalog.InformationSchema;
import org.rethinksql.internal.catalog.ServerCatalog;
import org.rethinksql.internal.catalog.Snapshot;
import org.rethinksql.internal.catalog.Snapshots;
import org.rethinksql.internal.catalog.StoredTable;
import org.rethinksql.internal.define.DefinitionTerms;
import org.rethinksql.internal.define.SqlText;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.lex.Lexer;
import org.rethinksql.internal.lex.Token;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.schema.Origin;
import org.rethinksql.internal.schema.QualifiedName;
import org.rethinksql.internal.schema.StoredSql;
import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.value.SqlMode;
import org.rethinksql.internal.wire.ReqlClient;

/** The connection and catalog that one DDL statement uses, with helpers that several statements share. */
record DdlContext(ReqlClient client, ServerCatalog catalog, SqlRunner sql, String defaultDatabase) {
    private static final Pattern ORDERED_DATE =
            Pattern.compile("(?<![\\w./-])\\d{1,2}([-/.])\\d{1,2}\\1\\d{1,4}(?![\\d.])");

    Snapshots snapshots() {
        return catalog.snapshots();
    }

    /** A fresh snapshot of the database that the name refers to. */
    Snapshot snapshot(QualifiedName name) {
        String database = catalog.databaseOf(name, defaultDatabase);
        if (database.equals(InformationSchema.NAME)) {
            throw error(SqlState.WRONG_OBJECT_TYPE, "information_schema cannot be changed", name.name());
        }
        return snapshots().reread(database);
    }

    /** Like {@link #snapshot(QualifiedName)}, but with {@code ifExists} a missing database gives null. */
    @Nullable
    Snapshot snapshot(QualifiedName name, boolean ifExists) {
        try {
            return snapshot(name);
        } catch (SqlError e) {
            if (ifExists && e.state() == SqlState.UNKNOWN_DATABASE) {
                return null;
            }
            throw e;
        }
    }

    /** The exact name of a RethinkDB table. With {@code ifExists} a missing table gives null. */
    @Nullable
    String findTable(Snapshot snapshot, Name name, boolean ifExists) {
        String exact = snapshot.find(name);
        if (exact != null && snapshot.view(exact) != null) {
            throw error(SqlState.WRONG_OBJECT_TYPE, name + " is a view, not a table", name);
        } else if (exact == null && !ifExists) {
            TableSchema child =
                    catalog.table(snapshot.database(), new QualifiedName(Name.exact(snapshot.database()), name));
            String root = child.origin() instanceof Origin.Child origin
                    ? origin.root().name()
                    : "another table";
            throw error(SqlState.WRONG_OBJECT_TYPE, name + " only shows an array of " + root, name);
        }
        return exact;
    }

    /** Finds a table, after waiting for any other DDL on it. With {@code ifExists} a missing table gives null. */
    @Nullable
    StoredTable findIdleTable(QualifiedName name, boolean ifExists) {
        Snapshot snapshot = snapshot(name, ifExists);
        String exact = snapshot == null ? null : findTable(snapshot, name.name(), ifExists);
        return snapshot == null || exact == null ? null : idleTable(snapshot, exact);
    }

    StoredTable idleTable(QualifiedName name) {
        return Objects.requireNonNull(findIdleTable(name, false));
    }

    StoredTable idleTable(Snapshot snapshot, String name) {
        StoredTable table = snapshots().stored(snapshots().awaitDdl(snapshot, name), name);
        Declaration.Table declared = table.declared();
        if (declared != null && declared.unfinished() != null) {
            new PendingDdlRunner(this).finish(table.name(), declared);
            return snapshots().stored(snapshots().reread(snapshot.database()), name);
        }
        return table;
    }

    TableSchema schema(TableName table) {
        return catalog.table(table.database(), QualifiedName.exact(table));
    }

    /** Compiles a condition. Compiling it again under NOT checks that it is a boolean. */
    Object condition(TableSchema table, StoredSql text) {
        sql.expression(table, text);
        return sql.expression(table, text.withText("NOT (" + text + ")"));
    }

    /** Whether a name has no database, or this one. */
    boolean isIn(QualifiedName name, String database) {
        return name.database() == null
                || catalog.databaseOf(name, defaultDatabase).equals(database);
    }

    /** SQL as the catalog keeps it. It is read later in its mode's order of date fields, whatever the DateStyle. */
    StoredSql stored(SqlText text) {
        if (catalog.variables().state().dateOrder() != text.mode().dateOrder()) {
            for (Token token : Lexer.tokenize(text.sql(), text.mode())) {
                if (token.type() == Token.Type.STRING
                        && ORDERED_DATE.matcher(token.text()).find()) {
                    throw new SqlError(
                                    SqlState.INVALID_DATETIME,
                                    "A definition outlives this session's DateStyle. Write '" + token.text()
                                            + "' like 2024-12-31")
                            .at(text.position());
                }
            }
        }
        return text.stored();
    }

    /** Whether the parent of a foreign key does not exist yet, which is allowed while foreign keys are not checked. */
    boolean isAwaited(TableName parent, TableName child) {
        return !checksForeignKeys()
                && !parent.equals(child)
                && snapshots().reread(parent.database()).find(Name.exact(parent.name())) == null;
    }

    boolean checksForeignKeys() {
        return catalog.variables().checksForeignKeys();
    }

    boolean has(SqlMode.Choice choice) {
        return catalog.variables().mode().has(choice);
    }

    /** The other existing tables that have a foreign key to this one. */
    Map<String, Declaration.Table> referrers(TableName table) {
        Map<String, Declaration.Table> referrers = new TreeMap<>();
        for (TableSchema referrer : catalog.referrers(table)) {
            if (!referrer.name().equals(table)) {
                StoredTable stored = idleTable(QualifiedName.exact(referrer.name()));
                referrers.put(referrer.name().name(), declared(stored, "A foreign key"));
            }
        }
        return referrers;
    }

    /**
     * Replaces declarations by compare-and-set, and fails if another client has changed one. A name that is in
     * {@code before} but not in {@code after} loses its declaration.
     */
    void swap(String database, Map<String, ? extends Declaration> before, Map<String, ? extends Declaration> after) {
        catalog.store().change(database, (byName, tables) -> {
            before.forEach((name, expected) -> {
                if (!same(byName.remove(name), expected)) {
                    throw new SqlError(
                            SqlState.SERIALIZATION_FAILURE,
                            "Another client changed the definition of " + new TableName(database, name) + " meanwhile");
                }
            });
            byName.putAll(after);
        });
    }

    void swap(TableName table, Declaration before, Declaration after) {
        swap(table.database(), Map.of(table.name(), before), Map.of(table.name(), after));
    }

    /** Compares two declarations without their table ids, which change in a restore. */
    static boolean same(@Nullable Declaration a, Declaration b) {
        if (a instanceof Declaration.OfTable first && b instanceof Declaration.OfTable second) {
            return first.withTableId("").equals(second.withTableId(""));
        }
        return b.equals(a);
    }

    List<String> tableList(String database) {
        return Fields.textsOf(client.run(DefinitionTerms.tableList(database)));
    }

    Fields write(Term query) {
        return Fields.ofWrite(client.run(query));
    }

    /** Checks the grant that renaming needs, by renaming the table to its own name before any work depends on it. */
    void requireRenameGrant(TableName table) {
        try {
            write(DefinitionTerms.renameTable(table, table.name()));
        } catch (SqlError e) {
            throw e.state() != SqlState.PERMISSION_DENIED
                    ? e
                    : new SqlError(e.state(), e.reason() + " This change renames a table in rethinkdb.table_config", e);
        }
    }

    /** Runs an action, and {@code undo} if it fails. */
    static void orUndo(Runnable action, Runnable undo) {
        try {
            action.run();
        } catch (RuntimeException failure) {
            try {
                undo.run();
            } catch (RuntimeException second) {
                failure.addSuppressed(second);
            }
            throw failure;
        }
    }

    static Declaration.Table declared(StoredTable table, String what) {
        Declaration.Table declared = table.declared();
        if (declared == null) {
            throw new SqlError(
                    SqlState.WRONG_OBJECT_TYPE,
                    what + " needs a table made by CREATE TABLE, but the columns of " + table.name()
                            + " are inferred from its documents. CREATE TABLE AS makes a declared copy");
        }
        return declared;
    }

    static SqlError error(SqlState state, String message, Name at) {
        return new SqlError(state, message).at(at.position());
    }
}
