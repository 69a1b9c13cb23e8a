package org.rethinksql.internal.define;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.schema.QualifiedName;
import org.rethinksql.internal.value.Collation;

/** A parsed DDL statement. Its names are as they were written, but TEMPORARY puts one in {@link TableName#TEMPORARY}. */
public sealed interface Definition {
    /** Whether running it changes anything on the server. */
    default boolean writes() {
        return true;
    }

    /** Asks for functions, types or operator classes that the driver always has. */
    record CreateExtension() implements Definition {
        @Override
        public boolean writes() {
            return false;
        }
    }

    record CreateDatabase(
            Name name, boolean ifNotExists, @Nullable Collation collation) implements Definition {}

    /** Sets the collation for the new tables of a database, or of the current one. */
    record AlterDatabase(@Nullable Name name, Collation collation) implements Definition {}

    /** One statement of MySQL's that stands for these, in this order. */
    record Several(List<Definition> steps) implements Definition {}

    /** Drops a database with its tables. DROP SCHEMA without CASCADE sets {@code onlyIfEmpty}. */
    record DropDatabase(Name name, boolean ifExists, boolean onlyIfEmpty) implements Definition {}

    /** A table's elements include the constraints that were written on its columns. */
    record CreateTable(
            QualifiedName name,
            boolean ifNotExists,
            List<ColumnDefinition> columns,
            List<TableElement> elements,
            @Nullable String comment,
            OnCommit onCommit,
            @Nullable Collation collation)
            implements Definition {
        public CreateTable with(QualifiedName otherName, List<ColumnDefinition> otherColumns) {
            return new CreateTable(otherName, ifNotExists, otherColumns, elements, comment, onCommit, collation);
        }
    }

    /** What each commit does to a temporary table. */
    enum OnCommit {
        PRESERVE_ROWS,
        DELETE_ROWS,
        DROP
    }

    /** In MySQL, {@code table} may define keys and columns, beside or in place of those of the query. */
    record CreateTableAs(CreateTable table, List<Name> columns, SqlText query, boolean withData)
            implements Definition {}

    /** With {@code cascade}, other tables lose their foreign keys to these. */
    record DropTable(List<QualifiedName> names, boolean ifExists, boolean cascade) implements Definition {}

    record AlterTable(QualifiedName name, boolean ifExists, List<Alteration> alterations) implements Definition {}

    /** As in PostgreSQL, ALTER TABLE renames a view too. */
    record RenameTable(QualifiedName name, boolean ifExists, QualifiedName newName, Renamed kind)
            implements Definition {}

    enum Renamed {
        TABLE,
        VIEW,
        INDEX
    }

    /** Finishes or undoes a change to a table that was left half done when its client died. */
    record Resume(QualifiedName table) implements Definition {}

    record CreateIndex(QualifiedName table, TableElement index, boolean unique, boolean ifNotExists)
            implements Definition {}

    record DropIndex(List<QualifiedName> names, @Nullable QualifiedName table, boolean ifExists)
            implements Definition {}

    record CreateView(QualifiedName name, boolean orReplace, boolean ifNotExists, List<Name> columns, SqlText query)
            implements Definition {}

    /** With {@code cascade}, the views that read these are dropped too. */
    record DropView(List<QualifiedName> names, boolean ifExists, boolean cascade) implements Definition {}

    /** OWNED BY. Both are null for NONE. */
    record Owner(@Nullable QualifiedName table, @Nullable Name column) {}

    record CreateSequence(
            QualifiedName name,
            boolean ifNotExists,
            SequenceOptions options,
            @Nullable Owner owner) implements Definition {}

    record AlterSequence(
            QualifiedName name,
            boolean ifExists,
            SequenceOptions options,
            @Nullable Owner owner) implements Definition {}

    /** With {@code cascade}, the columns that use these sequences lose their default or identity. */
    record DropSequence(List<QualifiedName> names, boolean ifExists, boolean cascade) implements Definition {}

    record CreateType(QualifiedName name, List<String> labels) implements Definition {}

    record AlterType(QualifiedName name, TypeChange change) implements Definition {}

    sealed interface TypeChange {}

    /** Adds a label beside {@code neighbour} or, if that is null, at the end. */
    record AddLabel(
            String label, boolean ifNotExists, @Nullable String neighbour, boolean before) implements TypeChange {}

    record RenameLabel(String label, String newLabel) implements TypeChange {}

    record RenameType(Name newName) implements TypeChange {}

    /** With {@code cascade}, the columns of these types are dropped too. */
    record DropType(List<QualifiedName> names, boolean ifExists, boolean cascade) implements Definition {}

    /** OWNER TO for a table, view, sequence or type. RethinkDB has grants but no owners, so this only looks for the object. */
    record SetOwner(QualifiedName name, boolean ifExists) implements Definition {
        @Override
        public boolean writes() {
            return false;
        }
    }

    /** Asks for a cast between an enum and text, which every enum has here. Hibernate sends it. */
    record CreateCast(QualifiedName type) implements Definition {
        @Override
        public boolean writes() {
            return false;
        }
    }

    /** A comment on a kind of object that has no place for one. It gives a warning. */
    record UnkeptComment(String kind) implements Definition {
        @Override
        public boolean writes() {
            return false;
        }
    }

    /** Says when the transaction checks these deferrable constraints or, if there are none, all of them. */
    record SetConstraints(List<QualifiedName> names, boolean deferred) implements Definition {
        @Override
        public boolean writes() {
            return false;
        }
    }

    /** Sets or removes the comment of a table or view, or of one of its columns. */
    record Comment(
            QualifiedName table,
            @Nullable Name column,
            @Nullable String text) implements Definition {}

    /** Infers a table's columns again from all its documents. With no table, it does so for the whole database. */
    record Analyze(@Nullable QualifiedName table, Pinning pinning) implements Definition {
        @Override
        public boolean writes() {
            return pinning != Pinning.KEEP;
        }
    }

    enum Pinning {
        KEEP,
        PIN,
        UNPIN
    }
}
