package org.rethinksql.internal.migration.copy;

import java.sql.SQLException;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.access.DocumentSource;
import org.rethinksql.internal.migration.dialect.Dialect;
import org.rethinksql.internal.migration.input.Endpoint;
import org.rethinksql.internal.migration.message.Failure;
import org.rethinksql.internal.migration.message.UsageError;
import org.rethinksql.internal.migration.relational.RelationalSource;
import org.rethinksql.internal.migration.relational.RelationalTarget;
import org.rethinksql.internal.migration.rethink.RethinkSource;
import org.rethinksql.internal.migration.rethink.RethinkTarget;
import org.rethinksql.internal.migration.rethink.ServerDocuments;
import org.rethinksql.internal.migration.store.Database;
import org.rethinksql.internal.migration.store.Source;
import org.rethinksql.internal.migration.store.Target;
import org.rethinksql.internal.migration.store.WorkerPool;

/** Opens the source and the target of a run. */
public record Stores(Endpoint from, Endpoint to, WorkerPool workers) {
    public Stores {
        if (!from.isRethinkDb() && !to.isRethinkDb()) {
            throw new UsageError("FROM or TO must begin with jdbc:rethinkdb:");
        } else if (to.secretUrl().startsWith("jdbc:rethinkdb:dump:")) {
            throw new UsageError("A dump can only be FROM");
        }
    }

    public Source source() {
        try {
            if (!from.isRethinkDb()) {
                return new RelationalSource(new Database(from, true, workers.count()), from.toString());
            }
            DocumentSource dump = DocumentSource.ofDump(from.secretUrl(), from.properties());
            DocumentSource documents =
                    dump != null ? dump : new ServerDocuments(new Database(from, true, workers.count()));
            return new RethinkSource(documents, from.toString(), workers);
        } catch (SQLException e) {
            throw new Failure("Cannot open " + from, e);
        }
    }

    /** With {@code readOnly}, a database that is a file is not created. */
    public Target target(boolean readOnly) {
        try {
            Database database = new Database(to, readOnly, workers.count());
            return to.isRethinkDb() ? new RethinkTarget(database) : new RelationalTarget(database);
        } catch (SQLException e) {
            throw new Failure("Cannot open " + to, e);
        }
    }

    /** Opens the target read-only, or returns null if it is a file that does not exist yet. */
    public @Nullable Target targetIfPresent() throws SQLException {
        try {
            return target(true);
        } catch (Failure e) {
            if (e.getCause() instanceof SQLException cause
                    && Dialect.of(to.secretUrl(), null).meansNoFile(cause)) {
                return null;
            }
            throw e;
        }
    }
}
