package org.rethinksql.internal.catalog.ddl;

import com.rethinkdb.gen.proto.TermType;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.catalog.Declaration;
import org.rethinksql.internal.catalog.Fields;
import org.rethinksql.internal.catalog.InformationSchema;
import org.rethinksql.internal.catalog.ServerCatalog;
import org.rethinksql.internal.define.Definition;
import org.rethinksql.internal.define.DefinitionTerms;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.error.Suggestions;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.value.Collation;
import org.rethinksql.internal.value.SqlMode;

/** Creates and drops databases. A name must match in case too, so that DROP never hits a similar one. */
final class Databases {
    private final DdlContext context;

    Databases(DdlContext context) {
        this.context = context;
    }

    void create(Definition.CreateDatabase create) {
        String name = Names.stored(create.name(), "database");
        if (isPublic(create.name())) {
            if (create.ifNotExists()) {
                return;
            }
            throw DdlContext.error(
                    SqlState.DUPLICATE_DATABASE,
                    "Schema \"public\" already exists: it is the current database",
                    create.name());
        }
        if (name.equalsIgnoreCase(InformationSchema.NAME) || name.equalsIgnoreCase(TableName.TEMPORARY)) {
            throw Names.refusal(create.name(), "database", "it is reserved");
        }
        try {
            context.write(DefinitionTerms.of(create, name));
            setCollation(name, create.collation());
        } catch (SqlError e) {
            if (e.state() != SqlState.DUPLICATE_DATABASE || !create.ifNotExists()) {
                throw e.at(create.name().position());
            }
        }
    }

    void alter(Definition.AlterDatabase alter) {
        Name name = alter.name();
        setCollation(
                name == null ? context.defaultDatabase() : context.catalog().database(name), alter.collation());
    }

    private void setCollation(String database, @Nullable Collation given) {
        Collation collation = ColumnTypes.recorded(context, given);
        if (given != null && collation != collation(database)) {
            context.catalog()
                    .store()
                    .change(
                            database,
                            (byName, tables) -> byName.compute(
                                    Declaration.Defaults.NAME,
                                    (name, old) -> collation == null ? null : new Declaration.Defaults(collation)));
        }
    }

    /** The collation for a database's new tables, if it has one. */
    @Nullable
    Collation collation(String database) {
        return context.snapshots().recent(database).declarations().byName().get(Declaration.Defaults.NAME)
                        instanceof Declaration.Defaults defaults
                ? defaults.collation()
                : null;
    }

    private boolean isPublic(Name name) {
        return context.has(SqlMode.Choice.PUBLIC_SCHEMA) && name.text().equals("public");
    }

    void drop(Definition.DropDatabase drop) {
        Name name = drop.name();
        if (isPublic(name)) {
            throw SqlError.unsupported("Dropping \"public\", which is the database " + context.defaultDatabase()
                            + ", by another name than its own")
                    .at(name.position());
        }
        List<String> databases = Fields.textsOf(context.client().run(Reql.op(TermType.DB_LIST)));
        if (!databases.contains(name.text())) {
            if (drop.ifExists()) {
                return;
            }
            String message = "There is no database " + name + Suggestions.nearest(name.text(), databases);
            throw DdlContext.error(SqlState.UNKNOWN_DATABASE, message, name);
        }
        ServerCatalog catalog = context.catalog();
        if (drop.onlyIfEmpty()
                && !(context.snapshots().reread(name.text()).names().isEmpty()
                        && catalog.sequences(name.text()).isEmpty())) {
            String message = "Schema " + name + " is not empty. Add CASCADE to drop all that is in it";
            throw DdlContext.error(SqlState.DEPENDENT_OBJECTS_EXIST, message, name);
        }
        context.write(Reql.op(TermType.DB_DROP, name.text()));
        catalog.refresh(name.text());
    }
}
