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
                Statement.Assign,
                Statement.Several,
                Statement.HoldTables,
                Statement.ShowState,
                Statement.Named,
                Statement.Define,
                Statement.Listing {
    /** The WITH clause that the statement starts with. */
    default Query.With with() {
        return Query.With.NONE;
    }

    /** INSERT, UPDATE, DELETE and MERGE. */
    sealed interface Change extends Statement {
        Target target();

        /** This change with another target. */
        Change with(Target other);

        @Override
        default Query.With with() {
            return target().with();
        }
    }

    /** The parts that every change has: its WITH clause, its table and its RETURNING list. */
    record Target(Query.With with, Source.Table table, List<Query.Item> returning, Modifiers modifiers) {
        public Target(Query.With with, Source.Table table, List<Query.Item> returning) {
            this(with, table, returning, Modifiers.NONE);
        }
    }

    /**
     * What other dialects than PostgreSQL's add to a change.
     *
     * @param inFrom if not null, the tables to change are among those of FROM. These are their names. With none, SET tells which they are.
     * @param output whether the RETURNING list is SQL Server's OUTPUT, which reads the rows {@code inserted} and {@code deleted}
     */
    record Modifiers(
            OnViolation onViolation,
            List<Query.Ordering> orderBy,
            @Nullable Node limit,
            @Nullable List<QualifiedName> inFrom,
            boolean output) {
        public static final Modifiers NONE = new Modifiers(OnViolation.FAIL, List.of(), null, null, false);
    }

    /** What becomes of a row that breaks a constraint. */
    enum OnViolation {
        FAIL,
        /** It is skipped. */
        IGNORE,
        /** The rows that hold its keys are deleted. */
        REPLACE
    }

    /** An INSERT. {@code columns} is null where none are listed. A column may have subscripts. */
    record Insert(
            @Override Target target,
            @Nullable List<Node> columns,
            Overriding overriding,
            Query rows,
            @Nullable OnConflict onConflict)
            implements Change {
        @Override
        public Change with(Target other) {
            return new Insert(other, columns, overriding, rows, onConflict);
        }
    }

    /** Oracle's INSERT ALL or, with {@code first}, INSERT FIRST. The target is that of its first branch. */
    record InsertAll(@Override Target target, boolean first, List<Into> branches, Query rows) implements Change {
        @Override
        public Change with(Target other) {
            return new InsertAll(other, first, branches, rows);
        }
    }

    /** The INSERTs of one row each that follow a WHEN. Without a condition, they are those of ELSE, or all that there are. */
    record Into(@Nullable Node condition, List<Insert> inserts) {}

    record Update(
            @Override Target target,
            List<Assignment> assignments,
            @Nullable Source from,
            @Nullable Node where) implements Change {
        @Override
        public Change with(Target other) {
            return new Update(other, assignments, from, where);
        }
    }

    record Delete(
            @Override Target target,
            @Nullable Source using,
            @Nullable Node where) implements Change {
        @Override
        public Change with(Target other) {
            return new Delete(other, using, where);
        }
    }

    record Merge(@Override Target target, Source using, Node on, List<When> whens) implements Change {
        @Override
        public Change with(Target other) {
            return new Merge(other, using, on, whens);
        }
    }

    /** Whose value an identity column takes: the statement's over the SYSTEM's, or the sequence's over the USER's. */
    enum Overriding {
        NONE,
        SYSTEM,
        USER
    }

    /** {@code column = value} or, if {@code row}, {@code (columns) = row or subquery}. A column may have subscripts. */
    record Assignment(List<Node> columns, boolean row, Node value) {}

    /** ON CONFLICT or ON DUPLICATE KEY UPDATE. With no assignments, it is DO NOTHING. {@code alias} is MySQL's name for the new row. */
    record OnConflict(
            @Nullable ConflictTarget target,
            @Nullable Name constraint,
            List<Assignment> assignments,
            @Nullable Node where,
            Source.@Nullable Alias alias) {}

    /** The columns or expressions of a unique index, and the condition of a partial one. */
    record ConflictTarget(List<Node> keys, @Nullable Node where) {}

    /** A branch of MERGE. */
    record When(Match match, @Nullable Node condition, MergeAction action) {}

    /** Which sides of a MERGE have the row. */
    enum Match {
        BOTH,
        SOURCE_ONLY,
        TARGET_ONLY
    }

    sealed interface MergeAction {}

    /** {@code columns} is null where none are listed. */
    record MergeInsert(@Nullable List<Node> columns, Overriding overriding, List<Node> values) implements MergeAction {}

    /** {@code deleteWhere} is Oracle's DELETE WHERE, a condition on the updated row. */
    record MergeUpdate(
            List<Assignment> assignments, @Nullable Node deleteWhere) implements MergeAction {}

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

    /** A statement that changes the connection's state. The name is a database's, a savepoint's or a transaction's. */
    record Control(Action action, @Nullable Name name) implements Statement {}

    enum Action {
        USE,
        BEGIN,
        COMMIT,
        ROLLBACK,
        SAVEPOINT,
        ROLLBACK_TO,
        RELEASE,
        /** SQL Server's BEGIN TRAN, which nests, and may name the transaction. */
        BEGIN_NESTED,
        /** SQL Server's ROLLBACK TRAN with the name of a savepoint or of the transaction. */
        ROLLBACK_NAMED
    }

    /** SET or RESET. A null {@code value} restores the default, and a null {@code name} does so for every variable. */
    record SetVariable(@Nullable String name, @Nullable String value, boolean local) implements Statement {}

    /**
     * MySQL's SET, DO or SELECT … INTO: the one row of a query goes into variables. DO has none.
     *
     * @param into whether it is SELECT … INTO, which counts its row
     */
    record Assign(List<Assignee> targets, Query values, boolean into) implements Statement {}

    /** With {@code toDefault}, the variable's value in the query is a placeholder. */
    record Assignee(VariableName variable, boolean toDefault) {}

    /** A statement that does the work of several, such as a BEGIN with options. The first gives its kind. */
    record Several(List<Statement> steps) implements Statement {}

    /** MySQL's LOCK TABLES, whose locks outlast transactions. With none, it is UNLOCK TABLES. */
    record HoldTables(List<LockTables> locks) implements Statement {}

    /** A SHOW of what the session holds. */
    record ShowState(Shown shown, @Nullable Node where, Query.Paging paging) implements Statement {}

    enum Shown {
        VARIABLES,
        GLOBAL_VARIABLES,
        WARNINGS,
        ERRORS
    }

    /**
     * MySQL's PREPARE, EXECUTE or DEALLOCATE PREPARE.
     *
     * @param text the SQL to prepare, if it is not in a variable
     * @param variables the user variable that holds the SQL, or those that hold the parameters
     */
    record Named(NamedStep step, String name, @Nullable String text, List<String> variables) implements Statement {}

    enum NamedStep {
        PREPARE,
        EXECUTE,
        DEALLOCATE
    }

    record Define(Definition definition) implements Statement {}

    /** SHOW or DESCRIBE, which becomes a query once the current database is known. */
    record Listing(Function<String, Query> forDatabase) implements Statement {}
}
