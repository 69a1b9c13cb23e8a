package org.rethinksql.internal.embedded.store;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.embedded.datum.ReqlError;

/** The databases and tables of one server. */
public final class Store {
    private static final Pattern NAME = Pattern.compile("[A-Za-z0-9_-]+");

    private final Database system = new Database("rethinkdb");
    private final List<Database> databases = new ArrayList<>();
    private final List<Table> tables = new ArrayList<>();
    private final SystemTables systemTables = new SystemTables(this, system);
    private volatile boolean readOnly;
    private @Nullable Journal journal;

    /** The journal of the tables that are created after the first call. */
    public synchronized Journal journal() {
        if (journal == null) {
            journal = new Journal();
        }
        return journal;
    }

    private void record(Runnable undo, long keptBytes) {
        if (journal != null) {
            journal.record(
                    () -> {
                        synchronized (this) {
                            undo.run();
                        }
                    },
                    keptBytes);
        }
    }

    public SystemTables systemTables() {
        return systemTables;
    }

    public boolean isSystem(Database database) {
        return database.equals(system);
    }

    public void makeReadOnly() {
        readOnly = true;
    }

    public void requireWritable() {
        if (readOnly) {
            throw ReqlError.failed("A dump is read-only. Load it into a server to change it.");
        }
    }

    /** The databases that hold users' data, by name. */
    public synchronized List<Database> databases() {
        return databases.stream().sorted(Comparator.comparing(Database::name)).toList();
    }

    public synchronized Optional<Database> findDatabase(String name) {
        requireName("Database", name);
        return Stream.concat(Stream.of(system), databases.stream())
                .filter(database -> database.name().equals(name))
                .findAny();
    }

    public Database database(String name) {
        return findDatabase(name).orElseThrow(() -> ReqlError.failed("Database `" + name + "` does not exist."));
    }

    public synchronized Database createDatabase(String name) {
        requireFree(name);
        Database database = new Database(name);
        databases.add(database);
        return database;
    }

    synchronized void renameDatabase(Database database, String name) {
        requireFree(name);
        database.rename(name);
    }

    /** Drops a database, and returns the number of tables dropped with it. */
    public synchronized int dropDatabase(Database database) {
        if (isSystem(database)) {
            throw ReqlError.failed("Database `rethinkdb` is special; you can't delete it.");
        } else if (!databases.remove(database)) {
            throw ReqlError.failed("Database `" + database.name() + "` does not exist.");
        }
        List<Table> owned = tables(database);
        owned.forEach(this::dropTable);
        return owned.size();
    }

    synchronized List<Table> tables() {
        return List.copyOf(tables);
    }

    public synchronized List<Table> tables(Database database) {
        return tables.stream()
                .filter(table -> table.database().equals(database))
                .sorted(Comparator.comparing(Table::name))
                .toList();
    }

    public synchronized Optional<Table> findTable(Database database, String name) {
        if (journal == null) {
            // A store with a journal is private to one client, and takes any name.
            requireName("Table", name);
        }
        return isSystem(database)
                ? systemTables.find(name)
                : tables.stream()
                        .filter(table -> table.database().equals(database)
                                && table.name().equals(name))
                        .findAny();
    }

    public Table table(Database database, String name) {
        return findTable(database, name)
                .orElseThrow(() -> ReqlError.failed("Table `" + database.name() + "." + name + "` does not exist."));
    }

    public synchronized Table createTable(Database database, String name, String primaryKey) {
        requireFree(database, name);
        Table table = new Table(database, name, primaryKey);
        table.setJournal(journal);
        tables.add(table);
        record(
                () -> {
                    tables.remove(table);
                    table.drop();
                },
                0);
        return table;
    }

    synchronized void moveTable(Table table, Database database, String name) {
        requireFree(database, name);
        Database oldDatabase = table.database();
        String oldName = table.name();
        record(() -> table.move(oldDatabase, oldName), 0);
        table.move(database, name);
    }

    public synchronized void dropTable(Table table) {
        if (isSystem(table.database())) {
            throw ReqlError.failed("Database `rethinkdb` is special; you can't drop tables in it.");
        } else if (!tables.remove(table)) {
            throw ReqlError.failed("Table `" + table.fullName() + "` does not exist.");
        }
        record(
                () -> {
                    tables.add(table);
                    table.undrop();
                },
                table.bytes());
        table.drop();
    }

    /** Moves every table of another store into this one. If any name is already in use, it moves none. */
    public synchronized void adopt(Store other) {
        requireWritable();
        for (Table table : other.tables()) {
            findDatabase(table.database().name()).ifPresent(database -> requireFree(database, table.name()));
        }
        for (Table table : other.tables()) {
            String name = table.database().name();
            table.move(findDatabase(name).orElseGet(() -> createDatabase(name)), table.name());
            tables.add(table);
        }
    }

    private void requireFree(String databaseName) {
        if (findDatabase(databaseName).isPresent()) {
            throw ReqlError.failed("Database `" + databaseName + "` already exists.");
        }
    }

    private void requireFree(Database database, String tableName) {
        if (isSystem(database)) {
            throw ReqlError.failed("Database `rethinkdb` is special; you can't create new tables in it.");
        } else if (!databases.contains(database)) {
            throw ReqlError.failed("Database `" + database.name() + "` does not exist.");
        } else if (findTable(database, tableName).isPresent()) {
            throw ReqlError.failed("Table `" + database.name() + "." + tableName + "` already exists.");
        }
    }

    private static void requireName(String kind, String name) {
        if (!NAME.matcher(name).matches()) {
            throw ReqlError.logic(kind + " name `" + name + "` invalid (Use A-Z, a-z, 0-9, _ and - only).");
        }
    }
}
