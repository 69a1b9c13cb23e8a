package org.rethinksql.internal.migration.relational;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.regex.Pattern;
import org.rethinksql.internal.migration.dialect.Ddl;
import org.rethinksql.internal.migration.dialect.Dialect;
import org.rethinksql.internal.migration.dialect.Queries;
import org.rethinksql.internal.migration.message.Failure;
import org.rethinksql.internal.migration.model.Checkpoint;
import org.rethinksql.internal.migration.model.Column;
import org.rethinksql.internal.migration.model.Entry;
import org.rethinksql.internal.migration.model.StoredJson;
import org.rethinksql.internal.migration.model.Table;
import org.rethinksql.internal.migration.store.Target;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.SqlType;

/** Keeps the entries in a table of the target, so that a checkpoint commits together with its rows. */
final class EntryTable implements Target.EntryStore {
    private static final SqlType NAME = new SqlType(Kind.VARCHAR, 190, SqlType.ANY);

    private final Target target;
    private final Dialect dialect;
    private final Connection connection;

    EntryTable(Target target) {
        this.target = target;
        dialect = target.dialect();
        connection = target.database().main();
    }

    @Override
    public List<Entry> read() throws SQLException {
        if (!target.tables().contains(StoredJson.TABLE)) {
            return List.of();
        }
        return Queries.list(
                connection,
                quoted(dialect, "SELECT {mapping}, {checkpoint} FROM {table} ORDER BY {name}"),
                row -> StoredJson.read(row.getString(1), row.getString(2)));
    }

    @Override
    public void save(List<Entry> entries) throws SQLException {
        if (!target.tables().contains(StoredJson.TABLE)) {
            List<Column> columns = List.of(
                    column("name", NAME), column("mapping", SqlType.VARCHAR), column("checkpoint", SqlType.VARCHAR));
            Table table = new Table(
                    StoredJson.TABLE, List.of(), columns, List.of("name"), List.of(), List.of(), List.of(), null);
            Queries.execute(connection, new Ddl(dialect).createTable(table));
        }
        try (Connection writer = target.database().borrow()) {
            writer.setAutoCommit(false);
            for (Entry entry : entries) {
                Queries.update(writer, quoted(dialect, "DELETE FROM {table} WHERE {name} = ?"), entry.name());
                Queries.update(
                        writer,
                        quoted(dialect, "INSERT INTO {table} ({name}, {mapping}, {checkpoint}) VALUES (?, ?, ?)"),
                        entry.name(),
                        StoredJson.mapping(entry),
                        StoredJson.checkpoint(entry.checkpoint()));
            }
            writer.commit();
        }
    }

    /** Updates a checkpoint in the connection's transaction. It fails if another run has changed the checkpoint. */
    static void advance(Connection connection, Dialect dialect, String name, Checkpoint from, Checkpoint to)
            throws SQLException {
        int moved = Queries.update(
                connection,
                quoted(dialect, "UPDATE {table} SET {checkpoint} = ? WHERE {name} = ? AND {checkpoint} = ?"),
                StoredJson.checkpoint(to),
                name,
                StoredJson.checkpoint(from));
        if (moved != 1) {
            throw new Failure("Another run is writing to " + name + ". When it has ended, go on with --resume");
        }
    }

    private Column column(String name, SqlType type) {
        return Column.of(name, type, Column.Role.FIELD, List.of()).withType(type, dialect.typeName(type, false));
    }

    private static String quoted(Dialect dialect, String sql) {
        return Pattern.compile("\\{(\\w+)}")
                .matcher(sql)
                .replaceAll(name -> dialect.quote(name.group(1).equals("table") ? StoredJson.TABLE : name.group(1)));
    }
}
