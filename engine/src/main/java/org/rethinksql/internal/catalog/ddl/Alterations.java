package org.rethinksql.internal.catalog.ddl;

import java.util.Optional;
import org.rethinksql.internal.define.Alteration;
import org.rethinksql.internal.value.Casts;

/** Applies the actions of ALTER TABLE to a {@link TableDefinitionBuilder}. */
final class Alterations {
    private final TableDefinitionBuilder builder;
    private final ColumnEdits columns;
    private final IdentityEdits identities;
    private final ConstraintEdits constraints;

    Alterations(DdlContext context, TableDefinitionBuilder builder) {
        this.builder = builder;
        this.columns = new ColumnEdits(context, builder, builder.schema());
        this.identities = new IdentityEdits(context, builder);
        this.constraints = new ConstraintEdits(context, builder);
    }

    void apply(Alteration alteration) {
        if (alteration instanceof Alteration.AddColumn add) {
            if (!add.ifNotExists() || builder.find(add.column().name()) == null) {
                columns.add(add.column());
                constraints.addAll(add.elements());
            }
        } else if (alteration instanceof Alteration.DropColumn drop) {
            if (!drop.ifExists() || builder.find(drop.column()) != null) {
                columns.drop(builder.column(drop.column()), drop.cascade());
            }
        } else if (alteration instanceof Alteration.RenameColumn rename) {
            columns.rename(builder.column(rename.column()), rename.newName());
        } else if (alteration instanceof Alteration.SetType set) {
            columns.retype(builder.column(set.column()), set.type(), set.using(), Casts.Mode.ASSIGNMENT);
        } else if (alteration instanceof Alteration.SetDefault set) {
            columns.setDefault(builder.column(set.column()), set.value());
        } else if (alteration instanceof Alteration.SetNotNull set) {
            builder.setNotNull(builder.column(set.column()), set.notNull());
        } else if (alteration instanceof Alteration.Redefine redefine) {
            columns.redefine(redefine.column(), redefine.definition());
        } else if (alteration instanceof Alteration.AddIdentity add) {
            identities.set(builder.column(add.column()), add.identity());
        } else if (alteration instanceof Alteration.DropIdentity drop) {
            identities.drop(builder.column(drop.column()), drop.ifExists());
        } else if (alteration instanceof Alteration.DropExpression drop) {
            columns.dropExpression(builder.column(drop.column()), drop.ifExists());
        } else if (alteration instanceof Alteration.SetGenerated set) {
            identities.require(builder.column(set.column())).generatedAlways = set.always();
        } else if (alteration instanceof Alteration.Tune tune) {
            Optional.ofNullable(tune.column()).ifPresent(builder::column);
        } else if (alteration instanceof Alteration.AlterIdentity alter) {
            identities.alter(alter);
        } else if (alteration instanceof Alteration.Add add) {
            constraints.add(add.element());
        } else if (alteration instanceof Alteration.DropConstraint drop) {
            constraints.drop(drop);
        } else if (alteration instanceof Alteration.ValidateConstraint validate) {
            constraints.find(validate.name(), false);
        } else if (alteration instanceof Alteration.RenameConstraint rename) {
            constraints.rename(rename);
        } else {
            constraints.dropIndex((Alteration.DropIndex) alteration);
        }
    }
}
