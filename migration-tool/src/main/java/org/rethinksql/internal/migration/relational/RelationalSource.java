package org.rethinksql.internal.migration.relational;

import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.access.DocumentSource;
import org.rethinksql.internal.migration.dialect.Ddl;
import org.rethinksql.internal.migration.dialect.Dialect;
import org.rethinksql.internal.migration.dialect.Queries;
import org.rethinksql.internal.migration.dialect.SchemaReader;
import org.rethinksql.internal.migration.model.Mapping;
import org.rethinksql.internal.migration.model.Table;
import org.rethinksql.internal.migration.store.Database;
import org.rethinksql.internal.migration.store.ProgressListener;
import org.rethinksql.internal.migration.store.Source;

/** A relational database that a copy reads. */
public final class RelationalSource implements Source {
    private final Database database;
    private final String label;

    public RelationalSource(Database database, String label) {
        this.database = database;
        this.label = label;
    }

    public Database database() {
        return database;
    }

    @Override
    public String label() {
        return label;
    }

    @Override
    public Dialect dialect() {
        return database.dialect();
    }

    @Override
    public List<String> tables() throws SQLException {
        return schema().tables().stream()
                .filter(name -> !name.startsWith(DocumentSource.RESERVED_PREFIX))
                .toList();
    }

    @Override
    public List<String> notCopied() throws SQLException {
        return schema().notCopied();
    }

    @Override
    public List<Description> describe(List<String> tables, boolean showHiddenKeys, ProgressListener listener)
            throws SQLException {
        SchemaReader schema = schema();
        List<Description> descriptions = new ArrayList<>();
        for (String name : tables) {
            List<Table> table = List.of(schema.describe(name, listener::warn));
            descriptions.add(
                    new Description(Mapping.Flow.FROM_ROWS, "", table, schema.estimateRows(name, dialect()), null));
        }
        return descriptions;
    }

    /** Counts the rows that have no parent, including those whose foreign key is NULL. */
    public long rowsWithoutParent(Table table, Table.ForeignKey key) throws SQLException {
        return Queries.number(database.main(), new Ddl(dialect()).countUnmatched(table.name(), key));
    }

    private SchemaReader schema() throws SQLException {
        return dialect().schema(database.main());
    }

    @Override
    public Records read(Mapping mapping, @Nullable String position, ProgressListener listener) throws SQLException {
        return new RowRecords(database, mapping, position);
    }

    @Override
    public void close() throws SQLException {
        database.close();
    }
}
