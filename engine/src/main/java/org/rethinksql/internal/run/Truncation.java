package org.rethinksql.internal.run;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.define.Definition;
import org.rethinksql.internal.define.SequenceOptions;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.schema.QualifiedName;
import org.rethinksql.internal.schema.StoredSql;
import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.syntax.Statement;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.SqlMode;

/** Runs TRUNCATE. Unlike DELETE, it changes the tables that refer to this one only under CASCADE. */
final class Truncation {
    private final SessionState session;
    private final String database;
    private final Set<TableName> seen = new HashSet<>();
    private final List<TableSchema> childrenFirst = new ArrayList<>();

    Truncation(SessionState session, String database) {
        this.session = session;
        this.database = database;
    }

    long run(Statement.Truncate truncate, Consumer<String> warnings) {
        session.refuseIfReadOnly();
        if (!session.mode().has(SqlMode.Choice.MYSQL_STATEMENTS)) {
            long rows = empty(truncate, truncate.restartIdentity(), null, warnings);
            return session.mode().has(SqlMode.Choice.POSTGRESQL_TABLES) ? 0 : rows;
        }
        // To MySQL it is DDL. It commits, counts no rows, and makes AUTO_INCREMENT start again at 1.
        session.transaction().outside(() -> empty(truncate, true, 1L, warnings));
        return 0;
    }

    private long empty(Statement.Truncate truncate, boolean restarts, @Nullable Long first, Consumer<String> warnings) {
        List<TableSchema> named =
                Lists.map(truncate.tables(), name -> session.catalog().table(database, name));
        named.forEach(table -> visit(table, truncate.cascade() ? null : Lists.map(named, TableSchema::name)));
        childrenFirst.forEach(table -> session.requireWritable(table.name().database()));
        long rows = 0;
        for (TableSchema table : childrenFirst) {
            rows += delete(table);
        }
        for (TableSchema table : restarts ? childrenFirst : List.<TableSchema>of()) {
            for (String sequence : session.catalog().sequencesOf(table).keySet()) {
                QualifiedName name =
                        QualifiedName.exact(new TableName(table.name().database(), sequence));
                session.define(
                        new Definition.AlterSequence(name, false, SequenceOptions.restarting(first), null), warnings);
            }
        }
        return rows;
    }

    /** {@code allowed} is null where any table may be emptied. */
    private void visit(TableSchema table, @Nullable List<TableName> allowed) {
        if (!table.isStored()) {
            throw new SqlError(
                    SqlState.WRONG_OBJECT_TYPE,
                    table.name() + " is read-only: it is a view, a child table or a system table");
        } else if (!seen.add(table.name())) {
            return;
        }
        for (TableSchema referrer : session.variables().checksForeignKeys()
                ? session.catalog().referrers(table.name())
                : List.<TableSchema>of()) {
            if (allowed != null && !allowed.contains(referrer.name())) {
                throw new SqlError(
                        SqlState.CANNOT_TRUNCATE,
                        "Table " + referrer.name() + " has a foreign key to " + table.name()
                                + "; truncate it too, or add CASCADE");
            }
            visit(referrer, allowed);
        }
        childrenFirst.add(table);
    }

    private long delete(TableSchema table) {
        TableName name = table.name();
        return session.sql()
                .update(
                        "DELETE FROM " + StoredSql.quoted(name.database(), session.mode()) + "."
                                + StoredSql.quoted(name.name(), session.mode()),
                        database);
    }
}
