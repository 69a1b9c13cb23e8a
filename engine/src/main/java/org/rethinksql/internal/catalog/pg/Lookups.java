package org.rethinksql.internal.catalog.pg;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.function.CatalogAccess;
import org.rethinksql.internal.lex.Lexer;
import org.rethinksql.internal.lex.TokenCursor;
import org.rethinksql.internal.lex.TypeNames;
import org.rethinksql.internal.schema.ColumnSchema;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.schema.StoredSql;
import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.value.EnumType;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.SqlMode;
import org.rethinksql.internal.value.SqlType;

/** Finds objects by name and by OID for the catalog functions. */
final class Lookups implements CatalogAccess.Objects {
    private final PgObjects objects;
    private final List<String> path;

    Lookups(PgObjects objects) {
        this.objects = objects;
        this.path = Lists.concat(objects.source().searchPath(), List.of(PgCatalog.NAME));
    }

    @Override
    public @Nullable Long oid(CatalogAccess.Space space, String written) {
        TokenCursor in = new TokenCursor(Lexer.tokenize(written, SqlMode.POSTGRESQL));
        Name first = in.name();
        Name name = in.accept(".") ? in.name() : first;
        List<String> databases = path;
        if (space == CatalogAccess.Space.NAMESPACE || in.peek(-2).is(".")) {
            Namespace namespace = namespace(first);
            if (namespace == null || space == CatalogAccess.Space.NAMESPACE) {
                in.expectEnd();
                return namespace == null ? null : namespace.oid();
            }
            databases = List.of(namespace.database());
        }
        if (space == CatalogAccess.Space.TYPE) {
            return typeOid(databases, name, in, written);
        }
        in.expectEnd();
        Relation relation = relation(databases, name);
        return relation == null ? null : relation.oid();
    }

    private @Nullable Namespace namespace(Name name) {
        Namespace found = name.find(objects.namespaces(), Namespace::name);
        return found != null ? found : name.find(objects.namespaces(), Namespace::database);
    }

    private @Nullable Relation relation(List<String> databases, Name name) {
        for (String database : databases) {
            Relation exact = objects.relation(new TableName(database, name.text()));
            Relation found =
                    exact != null || name.quoted() ? exact : name.find(objects.relationsIn(database), Relation::name);
            if (found != null) {
                return found;
            }
        }
        return null;
    }

    private @Nullable PgType type(List<String> databases, String name) {
        return databases.stream()
                .map(database -> objects.type(database, name))
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
    }

    /** {@code in} stands after the name's first word. */
    private @Nullable Long typeOid(List<String> databases, Name name, TokenCursor in, String written) {
        PgType added = type(databases, in.at("[") ? "_" + name.text() : name.text());
        if (added != null && !added.namespace().equals(Namespace.CATALOG)) {
            return added.oid();
        }
        try {
            SqlType type = TypeNames.parse(written, SqlMode.POSTGRESQL);
            return EnumType.of(type) != null
                    ? null
                    : objects.type(PgCatalog.NAME, type).oid();
        } catch (SqlError e) {
            if (e.state() == SqlState.SYNTAX_ERROR) {
                throw e;
            }
            return added == null ? null : added.oid();
        }
    }

    @Override
    public @Nullable String name(CatalogAccess.Space space, long oid) {
        return switch (space) {
            case CLASS -> {
                Relation relation = objects.relation(oid);
                yield relation == null ? null : shortName(relation);
            }
            case TYPE -> typeName(oid, null);
            case NAMESPACE ->
                objects.namespaces().stream()
                        .filter(namespace -> namespace.oid() == oid)
                        .map(namespace -> StoredSql.written(namespace.name()))
                        .findFirst()
                        .orElse(null);
        };
    }

    private String shortName(Relation relation) {
        return isVisible(relation)
                ? StoredSql.written(relation.name())
                : relation.namespace().qualified(relation.name());
    }

    private boolean isVisible(Relation relation) {
        Relation found = relation(path, Name.exact(relation.name()));
        return found != null && found.namespace().equals(relation.namespace());
    }

    @Override
    public @Nullable Boolean isVisible(long oid) {
        Relation relation = objects.relation(oid);
        if (relation != null) {
            return isVisible(relation);
        }
        PgType type = objects.types().get(oid);
        return type == null ? null : type.equals(type(path, type.name()));
    }

    @Override
    public @Nullable String typeName(long oid, @Nullable Long modifier) {
        PgType type = objects.types().get(oid);
        if (type == null) {
            return null;
        }
        return (path.contains(type.namespace().database())
                        ? ""
                        : StoredSql.written(type.namespace().name()) + ".")
                + type.format(modifier);
    }

    @Override
    public @Nullable String comment(long oid, long column) {
        if (!(objects.relation(oid) instanceof Relation.Table table)) {
            return null;
        }
        List<ColumnSchema> columns = table.schema().columns();
        return column == 0
                ? table.schema().comment()
                : (column > 0 && column <= columns.size()
                        ? columns.get((int) column - 1).comment()
                        : null);
    }

    @Override
    public @Nullable String constraintDefinition(long oid) {
        PgObjects.TableConstraint found = objects.constraints().get(oid);
        return found == null
                ? null
                : DefinitionText.of(found.constraint(), name -> {
                    Relation parent = objects.relation(name);
                    return parent == null ? StoredSql.written(name.name()) : shortName(parent);
                });
    }

    @Override
    public @Nullable String indexDefinition(long oid, long key) {
        if (!(objects.relation(oid) instanceof Relation.Index index)) {
            return null;
        }
        List<IndexShape.Part> parts = index.shape().parts();
        return key == 0
                ? DefinitionText.of(index)
                : (key > 0 && key <= parts.size() ? parts.get((int) key - 1).sql() : "");
    }

    @Override
    public @Nullable String viewDefinition(long oid) {
        return objects.relation(oid) instanceof Relation.Table table ? DefinitionText.ofView(table) : null;
    }

    @Override
    public @Nullable Long lastValue(long oid) {
        return objects.relation(oid) instanceof Relation.Sequence sequence
                ? sequence.counter().last()
                : null;
    }

    @Override
    public @Nullable List<@Nullable String> identify(long catalog, long oid) {
        if (catalog == PgTable.PG_CLASS.oid()) {
            Relation relation = objects.relation(oid);
            return relation == null
                    ? null
                    : identity(
                            switch (relation.kind()) {
                                case 'v' -> "view";
                                case 'i' -> "index";
                                case 'S' -> "sequence";
                                default -> "table";
                            },
                            relation);
        } else if (catalog == PgTable.PG_CONSTRAINT.oid()) {
            PgObjects.TableConstraint found = objects.constraints().get(oid);
            return found == null
                    ? null
                    : Arrays.asList(
                            "table constraint",
                            StoredSql.written(found.table().namespace().name()),
                            null,
                            StoredSql.written(found.constraint().name()) + " on " + fullName(found.table()));
        } else if (catalog == PgTable.PG_REWRITE.oid()) {
            Relation view = objects.rules().get(oid);
            return view == null ? null : Arrays.asList("rule", null, null, "\"_RETURN\" on " + fullName(view));
        } else if (catalog == PgTable.PG_NAMESPACE.oid()) {
            String name = name(CatalogAccess.Space.NAMESPACE, oid);
            return name == null ? null : Arrays.asList("schema", null, name, name);
        }
        throw SqlError.unsupported("pg_identify_object for the catalog " + catalog);
    }

    private static List<@Nullable String> identity(String type, Relation relation) {
        return Arrays.asList(
                type,
                StoredSql.written(relation.namespace().name()),
                StoredSql.written(relation.name()),
                fullName(relation));
    }

    private static String fullName(Relation relation) {
        return relation.namespace().qualified(relation.name());
    }
}
