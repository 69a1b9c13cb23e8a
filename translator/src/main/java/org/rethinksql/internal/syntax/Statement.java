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
                Statement.Explain,
                Statement.Control,
                Statement.SetVariable,
                Statement.Define,
                Statement.Listing {
    /** INSERT, UPDATE, DELETE and MERGE. */
    sealed interface Change extends Statement {
        Target target();
    }

    /** The parts that every change has: its WITH clause, its table and its RETURNING list. */
    record Target(Query.With with, Source.Table table, List<Query.Item> returning) {}

    /** An INSERT. {@code columns} is null where none are listed. */
    record Insert(
            @Override Target target,
            @Nullable List<Node.Identifier> columns,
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

    record Assignment(Node.Identifier column, Node value) {}

    /** ON CONFLICT or ON DUPLICATE KEY UPDATE. With no assignments, it is DO NOTHING. */
    record OnConflict(
            List<Name> columns,
            @Nullable Name constraint,
            List<Assignment> assignments,
            @Nullable Node where) {}

    /** A branch of MERGE. An INSERT's {@code columns} is null where none are listed. */
    record When(
            Verb verb, @Nullable Node condition, @Nullable List<Node.Identifier> columns, List<Node> values) {}

    enum Verb {
        INSERT,
        UPDATE,
        DELETE
    }

    record Truncate(List<QualifiedName> tables, boolean restartIdentity, boolean cascade) implements Statement {
        public static Delete deleting(QualifiedName table) {
            return new Delete(new Target(Query.With.NONE, new Source.Table(table, null), List.of()), null, null);
        }
    }

    record Explain(Statement statement, boolean analyze) implements Statement {}

    /** A statement that changes the connection's state. */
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
