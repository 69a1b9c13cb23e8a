package org.rethinksql.internal.session;

import java.util.Map;
import java.util.Objects;
import org.rethinksql.internal.define.Definition;
import org.rethinksql.internal.syntax.Query;
import org.rethinksql.internal.syntax.Statement;

/** What a statement does. With a space for each underscore, a name reads as the start of its statement. */
public enum CommandKind {
    SELECT,
    INSERT,
    UPDATE,
    DELETE,
    MERGE,
    TRUNCATE_TABLE,
    LOCK_TABLE,
    EXPLAIN,
    SHOW,
    PREPARE,
    USE,
    SET,
    BEGIN,
    COMMIT,
    ROLLBACK,
    SAVEPOINT,
    ROLLBACK_TO_SAVEPOINT,
    RELEASE_SAVEPOINT,
    CREATE_DATABASE,
    DROP_DATABASE,
    CREATE_TABLE,
    CREATE_TABLE_AS,
    ALTER_TABLE,
    DROP_TABLE,
    CREATE_INDEX,
    DROP_INDEX,
    CREATE_VIEW,
    DROP_VIEW,
    CREATE_SEQUENCE,
    ALTER_SEQUENCE,
    DROP_SEQUENCE,
    CREATE_EXTENSION,
    CREATE_CAST,
    CREATE_TYPE,
    ALTER_TYPE,
    DROP_TYPE,
    ALTER_DATABASE,
    SET_CONSTRAINTS,
    COMMENT,
    ANALYZE;

    /** A test checks that every class of statement and of definition has a kind. */
    static final Map<Class<?>, CommandKind> BY_CLASS = Map.ofEntries(
            Map.entry(Query.class, SELECT),
            Map.entry(Statement.Insert.class, INSERT),
            Map.entry(Statement.InsertAll.class, INSERT),
            Map.entry(Statement.Update.class, UPDATE),
            Map.entry(Statement.Delete.class, DELETE),
            Map.entry(Statement.Merge.class, MERGE),
            Map.entry(Statement.Truncate.class, TRUNCATE_TABLE),
            Map.entry(Statement.LockTables.class, LOCK_TABLE),
            Map.entry(Statement.Explain.class, EXPLAIN),
            Map.entry(Statement.Listing.class, SHOW),
            Map.entry(Statement.SetVariable.class, SET),
            Map.entry(Statement.Assign.class, SET),
            Map.entry(Statement.Several.class, SET),
            Map.entry(Statement.HoldTables.class, LOCK_TABLE),
            Map.entry(Statement.ShowState.class, SHOW),
            Map.entry(Statement.Named.class, PREPARE),
            Map.entry(Definition.RenameTable.class, ALTER_TABLE),
            Map.entry(Definition.Resume.class, ALTER_TABLE),
            Map.entry(Definition.CreateDatabase.class, CREATE_DATABASE),
            Map.entry(Definition.DropDatabase.class, DROP_DATABASE),
            Map.entry(Definition.CreateTable.class, CREATE_TABLE),
            Map.entry(Definition.CreateTableAs.class, CREATE_TABLE_AS),
            Map.entry(Definition.AlterTable.class, ALTER_TABLE),
            Map.entry(Definition.DropTable.class, DROP_TABLE),
            Map.entry(Definition.CreateIndex.class, CREATE_INDEX),
            Map.entry(Definition.DropIndex.class, DROP_INDEX),
            Map.entry(Definition.CreateView.class, CREATE_VIEW),
            Map.entry(Definition.DropView.class, DROP_VIEW),
            Map.entry(Definition.CreateSequence.class, CREATE_SEQUENCE),
            Map.entry(Definition.AlterSequence.class, ALTER_SEQUENCE),
            Map.entry(Definition.DropSequence.class, DROP_SEQUENCE),
            Map.entry(Definition.CreateExtension.class, CREATE_EXTENSION),
            Map.entry(Definition.CreateType.class, CREATE_TYPE),
            Map.entry(Definition.AlterType.class, ALTER_TYPE),
            Map.entry(Definition.DropType.class, DROP_TYPE),
            Map.entry(Definition.AlterDatabase.class, ALTER_DATABASE),
            Map.entry(Definition.Several.class, ALTER_TABLE),
            Map.entry(Definition.SetOwner.class, ALTER_TABLE),
            Map.entry(Definition.SetConstraints.class, SET_CONSTRAINTS),
            Map.entry(Definition.Comment.class, COMMENT),
            Map.entry(Definition.UnkeptComment.class, COMMENT),
            Map.entry(Definition.CreateCast.class, CREATE_CAST),
            Map.entry(Definition.Analyze.class, ANALYZE));

    static CommandKind of(Statement statement) {
        if (statement instanceof Statement.Several several) {
            return of(several.steps().get(0));
        } else if (statement instanceof Statement.Control control) {
            return switch (control.action()) {
                case USE -> USE;
                case BEGIN, BEGIN_NESTED -> BEGIN;
                case COMMIT -> COMMIT;
                case ROLLBACK -> ROLLBACK;
                case SAVEPOINT -> SAVEPOINT;
                case ROLLBACK_TO, ROLLBACK_NAMED -> ROLLBACK_TO_SAVEPOINT;
                case RELEASE -> RELEASE_SAVEPOINT;
            };
        }
        Object node = statement instanceof Statement.Define define ? define.definition() : statement;
        return Objects.requireNonNull(BY_CLASS.get(node.getClass()));
    }

    /** Whether this is INSERT, UPDATE, DELETE or MERGE. */
    public boolean changesRows() {
        return this == INSERT || this == UPDATE || this == DELETE || this == MERGE;
    }
}
