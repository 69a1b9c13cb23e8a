package org.rethinksql.internal.define;

import com.rethinkdb.gen.proto.TermType;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.lex.TypeNames;
import org.rethinksql.internal.schema.Constraint;
import org.rethinksql.internal.schema.FoldedIndex;
import org.rethinksql.internal.schema.IndexSchema;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.schema.QualifiedName;
import org.rethinksql.internal.schema.TableName;

/** Builds the ReQL that creates and drops databases, tables and indexes. The engine stores columns and constraints. */
public final class DefinitionTerms {
    /** The primary key field of a table whose SQL key has several columns, or none. */
    public static final String HIDDEN_KEY = "_key";

    private DefinitionTerms() {}

    /** The ReQL that a statement stands for, taking its names as they are written. */
    public static Term of(Definition definition, String database) {
        if (definition instanceof Definition.CreateDatabase create) {
            String name = create.name().text();
            Term term = Reql.op(TermType.DB_CREATE, name);
            return create.ifNotExists() ? unlessIn(Reql.op(TermType.DB_LIST), name, term) : term;
        } else if (definition instanceof Definition.DropDatabase drop) {
            return dropDatabase(drop);
        } else if (definition instanceof Definition.CreateTable create) {
            TableName table = resolve(create.name(), database);
            if (table.isTemporary()) {
                throw new SqlError(
                        SqlState.UNSUPPORTED,
                        "This statement has no ReQL form: the driver keeps a temporary table in its own memory");
            }
            return createTable(create, table);
        } else if (definition instanceof Definition.DropTable drop) {
            return inOrder(drop.names().stream()
                    .map(name -> dropTable(resolve(name, database), drop.ifExists()))
                    .toList());
        } else if (definition instanceof Definition.RenameTable rename && rename.kind() == Definition.Renamed.TABLE) {
            TableName table = resolve(rename.name(), database);
            Term term = renameTable(table, rename.newName().name().text());
            return rename.ifExists() ? ifIn(tableList(table.database()), table.name(), term) : term;
        } else if (definition instanceof Definition.CreateIndex create
                && !create.unique()
                && create.index() instanceof TableElement.Index plain) {
            TableName table = resolve(create.table(), database);
            IndexSchema index = asWritten(table, plain);
            Term term = createIndex(table, index);
            return create.ifNotExists() ? unlessIn(table(table).call(TermType.INDEX_LIST), index.name(), term) : term;
        } else if (definition instanceof Definition.DropIndex drop) {
            return inOrder(drop.names().stream()
                    .map(name -> dropIndex(drop, name, database))
                    .toList());
        }
        throw new SqlError(
                SqlState.UNSUPPORTED,
                "This statement has no ReQL form: it changes declarations, which the driver keeps and enforces");
    }

    public static Term table(TableName table) {
        return Reql.table(table.database(), table.name());
    }

    public static Term tableList(String database) {
        return Reql.db(database).call(TermType.TABLE_LIST);
    }

    public static Term createTable(TableName table, String keyField) {
        Term create = Reql.db(table.database()).call(TermType.TABLE_CREATE, table.name());
        return keyField.equals("id") ? create : create.with("primary_key", keyField);
    }

    public static Term dropTable(TableName table, boolean ifExists) {
        Term drop = Reql.db(table.database()).call(TermType.TABLE_DROP, table.name());
        return ifExists ? ifIn(tableList(table.database()), table.name(), drop) : drop;
    }

    public static Term renameTable(TableName table, String newName) {
        return table(table).call(TermType.CONFIG).call(TermType.UPDATE, Map.of("name", newName));
    }

    public static Term createIndex(TableName table, IndexSchema index) {
        Term create;
        if (!index.compound() && index.paths().equals(List.of(List.of(index.name())))) {
            create = table(table).call(TermType.INDEX_CREATE, index.name());
        } else {
            Term key = Reql.func("row", row -> {
                List<Term> parts =
                        index.paths().stream().map(path -> read(row, path)).toList();
                return index.compound() ? Reql.array(parts) : parts.get(0);
            });
            create = table(table).call(TermType.INDEX_CREATE, index.name(), key);
        }
        return index.multi() ? create.with("multi", true) : create;
    }

    public static Term createIndex(TableName table, FoldedIndex index) {
        Term key = Reql.func(
                "row",
                row -> row.field(index.column())
                        .let(
                                "text",
                                text -> Reql.op(
                                        TermType.BRANCH,
                                        text.eq(null),
                                        null,
                                        text.call(TermType.TYPE_OF).ne("STRING"),
                                        true,
                                        text.call(TermType.MATCH, FoldedIndex.ascii())
                                                .eq(null),
                                        true,
                                        text.call(index.upper() ? TermType.UPCASE : TermType.DOWNCASE))));
        return table(table).call(TermType.INDEX_CREATE, index.name(), key);
    }

    /** The name that PostgreSQL would give an unnamed index or constraint. */
    public static String generatedName(String table, List<String> columns, String suffix) {
        return table + "_" + columns.stream().map(column -> column + "_").collect(Collectors.joining()) + suffix;
    }

    private static Term read(Term row, List<String> path) {
        Term value = row;
        for (String field : path) {
            value = value.field(field);
        }
        return value;
    }

    private static Term dropDatabase(Definition.DropDatabase drop) {
        String name = drop.name().text();
        Term term = Reql.op(TermType.DB_DROP, name);
        if (drop.onlyIfEmpty()) {
            Term refusal = Reql.op(TermType.ERROR, "Database " + name + " is not empty");
            term = Reql.branch(tableList(name).call(TermType.IS_EMPTY), term, refusal);
        }
        return drop.ifExists() ? ifIn(Reql.op(TermType.DB_LIST), name, term) : term;
    }

    private static Term createTable(Definition.CreateTable create, TableName table) {
        for (ColumnDefinition column : create.columns()) {
            QualifiedName userType = column.type().userType();
            if (userType != null) {
                throw TypeNames.unknown(userType.name());
            }
        }
        String keyField = HIDDEN_KEY;
        List<Term> indexes = new ArrayList<>();
        for (TableElement element : create.elements()) {
            if (element instanceof TableElement.PrimaryKey key
                    && key.columns().size() == 1
                    && key.options().deferral() == Constraint.Deferral.NONE) {
                Name written = key.columns().get(0);
                ColumnDefinition column =
                        written.find(create.columns(), each -> each.name().text());
                keyField = (column == null ? written : column.name()).text();
            } else if (element instanceof TableElement.Index index) {
                indexes.add(createIndex(table, asWritten(table, index)));
            } else if (element instanceof TableElement.Like) {
                throw SqlError.unsupported("Translating LIKE, which needs the other table's columns,");
            }
        }
        indexes.add(0, createTable(table, keyField));
        Term term = inOrder(indexes);
        return create.ifNotExists() ? unlessIn(tableList(table.database()), table.name(), term) : term;
    }

    private static Term dropIndex(Definition.DropIndex drop, QualifiedName index, String database) {
        String name = index.name().text();
        Function<Term, Term> dropIfThere =
                table -> ifIn(table.call(TermType.INDEX_LIST), name, table.call(TermType.INDEX_DROP, name));
        QualifiedName named = drop.table();
        if (named != null) {
            Term table = table(resolve(named, database));
            return drop.ifExists() ? dropIfThere.apply(table) : table.call(TermType.INDEX_DROP, name);
        }
        String within = resolve(index, database).database();
        Term each = Reql.func("name", table -> dropIfThere.apply(Reql.db(within).call(TermType.TABLE, table)));
        return tableList(within).call(TermType.FOR_EACH, each);
    }

    private static IndexSchema asWritten(TableName table, TableElement.Index index) {
        List<List<String>> paths = index.paths().stream()
                .map(path -> path.stream().map(Name::text).toList())
                .toList();
        Name name = index.name();
        String text = name != null
                ? name.text()
                : generatedName(
                        table.name(), paths.stream().flatMap(List::stream).toList(), "idx");
        return new IndexSchema(text, paths, paths.size() > 1, false, true);
    }

    private static TableName resolve(QualifiedName name, String database) {
        Name named = name.database();
        return new TableName(
                named == null ? database : named.text(), name.name().text());
    }

    private static Term inOrder(List<Term> steps) {
        return steps.size() == 1 ? steps.get(0) : Reql.array(steps);
    }

    private static Term ifIn(Term names, String name, Term action) {
        return Reql.branch(names.call(TermType.CONTAINS, name), action, Map.of());
    }

    private static Term unlessIn(Term names, String name, Term action) {
        return Reql.branch(names.call(TermType.CONTAINS, name), Map.of(), action);
    }
}
