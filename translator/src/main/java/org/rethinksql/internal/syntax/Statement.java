package org.rethinksql.internal.syntax;

import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.define.Definition;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.schema.QualifiedName;

/** One statement as written. */
public sealed interface Statement
        permits Query,
                Statement.Change,
                Statement.Truncate,
                Statement.LockTables,
                Statement.Explain,
                Statement.Control,
                Statement.SetVariable,
                Statement.Define,
                Statement.Listing {
    /** The WITH clause that the statement starts with. */
    default Query.With with() {
        return Query.With.NONE;
    }

    /** INSERT, UPDATE, DELETE and MERGE. */
    sealed interface Change extends Statement {
        Target target();

        @Override
        default Query.With with() {
            return target().with();
        }
    }

    /** The parts that every change has: its WITH clause, its table and its RETURNING list. */
    record Target(Query.With with, Source.Table table, List<Query.Item> returning) {}

    /** An INSERT. {@code columns} is null where none are listed. A column may have subscripts. */
    record Insert(
            @Override Target target,
            @Nullable List<Node> columns,
            Overriding overriding,
            Query rows,
            @Nullable OnConflict onConflict)
            implements Change {}

    record Update(
            @Override Target target,
            List<Assignment> assignments,
            @Nullable Source from,
            @Nullable Node where) implements Change {}

    record Delete(
            @Override Target target,
            @Nullable Source using,
            @Nullable Node where) implements Change {}

    record Merge(@Override Target target, Source using, Node on, List<When> whens) implements Change {}

    /** Whose value an identity column takes: the statement's over the SYSTEM's, or the sequence's over the USER's. */
    enum Overriding {
        NONE,
        SYSTEM,
        USER
    }

    /** {@code column = value} or, if {@code row}, {@code (columns) = row or subquery}. A column may have subscripts. */
    record Assignment(List<Node> columns, boolean row, Node value) {}

    /** ON CONFLICT or ON DUPLICATE KEY UPDATE. With no assignments, it is DO NOTHING. */
    record OnConflict(
            @Nullable ConflictTarget target,
            @Nullable Name constraint,
            List<Assignment> assignments,
            @Nullable Node where) {}

    /** The columns or expressions of a unique index, and the condition of a partial one. */
    record ConflictTarget(List<Node> keys, @Nullable Node where) {}

    /** A branch of MERGE. */
    record When(boolean matched, @Nullable Node condition, MergeAction action) {}

    sealed interface MergeAction {}

    /** {@code columns} is null where none are listed. */
    record MergeInsert(@Nullable List<Node> columns, Overriding overriding, List<Node> values) implements MergeAction {}

    record MergeUpdate(List<Assignment> assignments) implements MergeAction {}

    record MergeDelete() implements MergeAction {}

    record DoNothing() implements MergeAction {}

    enum Verb {
        INSERT,
        UPDATE,
        DELETE,
        /** DO NOTHING in a MERGE. */
        NOTHING
    }

    record Truncate(List<QualifiedName> tables, boolean restartIdentity, boolean cascade) implements Statement {
        public static Delete deleting(QualifiedName table) {
            return new Delete(new Target(Query.With.NONE, new Source.Table(table, null), List.of()), null, null);
        }
    }

    record LockTables(List<QualifiedName> tables, TableLock mode, boolean nowait) implements Statement {}

    /** PostgreSQL's modes of LOCK TABLE. With a space for each underscore, a name is its SQL. */
    enum TableLock {
        ACCESS_SHARE,
        ROW_SHARE,
        ROW_EXCLUSIVE,
        SHARE_UPDATE_EXCLUSIVE,
        SHARE,
        SHARE_ROW_EXCLUSIVE,
        EXCLUSIVE,
        ACCESS_EXCLUSIVE
    }

    record Explain(Statement statement, boolean analyze) implements Statement {}

    /** A statement that changes the connection's state. The name is a database's, a savepoint's or BEGIN's isolation level. */
    record Control(Action action, @Nullable Name name) implements Statement {}

    enum Action {
        USE,
        BEGIN,
        COMMIT,
        ROLLBACK,
        SAVEPOINT,
        ROLLBACK_TO,
        RELEASE
    }

    /** SET or RESET. A null {@code value} restores the default, and a null {@code name} does so for every variable. */
    record SetVariable(@Nullable String name, @Nullable String value, boolean local) implements Statement {}

    record Define(Definition definition) implements Statement {}

    /** SHOW or DESCRIBE, which becomes a query once the current database is known. */
    record Listing(Function<String, Query> forDatabase) implements Statement {}
}
