package org.rethinksql.internal.define;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.schema.Constraint;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.value.Collation;
import org.rethinksql.internal.value.EnumType;

/** One action of an ALTER TABLE. */
public sealed interface Alteration {
    /** A new column, with the constraints that were written on it. */
    record AddColumn(ColumnDefinition column, List<TableElement> elements, boolean ifNotExists) implements Alteration {}

    record DropColumn(Name column, boolean ifExists, boolean cascade) implements Alteration {}

    record RenameColumn(Name column, Name newName) implements Alteration {}

    /** Changes a column's type. If given, {@code using} computes each new value from the old row. */
    record SetType(Name column, WrittenType type, @Nullable SqlText using) implements Alteration {}

    record SetDefault(
            Name column, @Nullable SqlText value, @Nullable Name name) implements Alteration {}

    record SetNotNull(Name column, boolean notNull) implements Alteration {}

    /** MySQL's MODIFY and CHANGE, which replace a column's whole definition. */
    record Redefine(Name column, ColumnDefinition definition) implements Alteration {}

    record AddIdentity(Name column, ColumnDefinition.Identity identity) implements Alteration {}

    record DropIdentity(Name column, boolean ifExists) implements Alteration {}

    /** Makes a computed column a plain one, which keeps its values. */
    record DropExpression(Name column, boolean ifExists) implements Alteration {}

    record SetGenerated(Name column, boolean always) implements Alteration {}

    /** A storage setting of PostgreSQL's, for the table or for a column. It changes nothing here. */
    record Tune(@Nullable Name column) implements Alteration {}

    /** Changes the sequence of this column or, if it is null, of the table's identity column. */
    record AlterIdentity(@Nullable Name column, SequenceOptions options) implements Alteration {}

    record Add(TableElement element) implements Alteration {}

    /** Drops the named constraint or, if the name is null, the primary key. In MySQL a foreign key may share its name with a unique one. */
    record DropConstraint(@Nullable Name name, boolean ifExists, boolean cascade, boolean foreignKey)
            implements Alteration {}

    /** Every constraint has been checked already, so this only looks for it. */
    record ValidateConstraint(Name name) implements Alteration {}

    record RenameConstraint(Name name, Name newName) implements Alteration {}

    record SetDeferral(Name name, Constraint.Deferral deferral) implements Alteration {}

    /** Puts a column after another or, if that is null, first. */
    record Move(Name column, @Nullable Name after) implements Alteration {}

    record SetComment(String text) implements Alteration {}

    /** Sets the collation of new text columns and, with {@code convert}, of those that exist. */
    record SetCollation(Collation collation, boolean convert) implements Alteration {}

    /** A step of ALTER TYPE: the columns of an enum get its new labels, and their values that were {@code label} become {@code newLabel}. */
    record Relabel(EnumType type, String label, String newLabel) implements Alteration {}

    record RenameIndex(Name name, Name newName) implements Alteration {}

    record DropIndex(Name name, boolean ifExists) implements Alteration {}
}
