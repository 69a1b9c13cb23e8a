package org.rethinksql.internal.catalog.ddl;

import java.util.Optional;
import org.rethinksql.internal.define.Alteration;
import org.rethinksql.internal.define.WrittenType;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.value.Casts;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.SqlMode;

/** Applies the actions of ALTER TABLE to a {@link TableDefinitionBuilder}. */
final class Alterations {
    private final TableDefinitionBuilder builder;
    private final DdlContext context;
    private final ColumnTypes types;
    private final ColumnEdits columns;
    private final IdentityEdits identities;
    private final ConstraintEdits constraints;

    Alterations(DdlContext context, TableDefinitionBuilder builder) {
        this.builder = builder;
        this.context = context;
        this.types = new ColumnTypes(context, builder);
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
            if (!drop.ifExists() && builder.find(drop.column()) == null && context.has(SqlMode.Choice.MYSQL_TABLES)) {
                throw DdlContext.error(
                        SqlState.CANNOT_DROP,
                        "Table " + builder.name + " has no column " + drop.column(),
                        drop.column());
            } else if (!drop.ifExists() || builder.find(drop.column()) != null) {
                columns.drop(builder.column(drop.column()), drop.cascade());
            }
        } else if (alteration instanceof Alteration.RenameColumn rename) {
            columns.rename(builder.column(rename.column()), rename.newName());
        } else if (alteration instanceof Alteration.SetType set) {
            columns.retype(builder.column(set.column()), types.resolve(set.type()), set.using(), Casts.Mode.ASSIGNMENT);
        } else if (alteration instanceof Alteration.SetDefault set) {
            TableDefinitionBuilder.Column column = builder.column(set.column());
            columns.setDefault(column, set.value());
            column.options = column.options.withDefaultName(
                    set.name() == null ? null : set.name().text());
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
        } else if (alteration instanceof Alteration.SetDeferral set) {
            constraints.setDeferral(set);
        } else if (alteration instanceof Alteration.Relabel relabel) {
            EnumTypes.relabel(builder, relabel);
        } else if (alteration instanceof Alteration.Move move) {
            TableDefinitionBuilder.Column column = builder.column(move.column());
            builder.columns.remove(column);
            builder.columns.add(
                    move.after() == null ? 0 : builder.columns.indexOf(builder.column(move.after())) + 1, column);
        } else if (alteration instanceof Alteration.SetComment set) {
            builder.comment = set.text();
        } else if (alteration instanceof Alteration.SetCollation set) {
            setCollation(set);
        } else if (alteration instanceof Alteration.RenameIndex rename) {
            constraints.renameIndex(rename);
        } else {
            constraints.dropIndex((Alteration.DropIndex) alteration);
        }
    }

    private void setCollation(Alteration.SetCollation set) {
        builder.collation = ColumnTypes.recorded(context, set.collation());
        for (TableDefinitionBuilder.Column column : builder.columns) {
            if (set.convert() && column.type.kind() == Kind.VARCHAR) {
                columns.retype(
                        column, types.resolve(WrittenType.of(column.type.collated(null))), null, Casts.Mode.ASSIGNMENT);
            }
        }
    }
}
