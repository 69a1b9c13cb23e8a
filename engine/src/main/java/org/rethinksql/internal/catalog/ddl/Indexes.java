package org.rethinksql.internal.catalog.ddl;

import com.rethinkdb.gen.proto.TermType;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.catalog.Declaration;
import org.rethinksql.internal.catalog.Fields;
import org.rethinksql.internal.catalog.Polling;
import org.rethinksql.internal.catalog.Snapshot;
import org.rethinksql.internal.catalog.StoredTable;
import org.rethinksql.internal.catalog.infer.UniqueNames;
import org.rethinksql.internal.define.Alteration;
import org.rethinksql.internal.define.Definition;
import org.rethinksql.internal.define.DefinitionTerms;
import org.rethinksql.internal.define.SqlText;
import org.rethinksql.internal.define.TableElement;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.error.Suggestions;
import org.rethinksql.internal.schema.CollatedIndex;
import org.rethinksql.internal.schema.ColumnSchema;
import org.rethinksql.internal.schema.Constraint;
import org.rethinksql.internal.schema.IndexSchema;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.schema.QualifiedName;
import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.SqlMode;

/** Creates and drops secondary indexes. */
final class Indexes {
    private static final Duration QUICK_BUILD = Duration.ofMillis(500);

    private final DdlContext context;

    Indexes(DdlContext context) {
        this.context = context;
    }

    void create(Definition.CreateIndex create) {
        StoredTable table = context.idleTable(create.table());
        Name name = create.index().name();
        if (name != null && create.ifNotExists() && name.find(names(table), Function.identity()) != null) {
            return;
        }
        if (create.index() instanceof TableElement.ExpressionIndex index) {
            create(table, index);
            return;
        }
        if (!(create.index() instanceof TableElement.Index plain)) {
            DdlContext.declared(table, "A unique index");
            new Tables(context).alter(table, List.of(new Alteration.Add(create.index())));
        } else if (create.unique()) {
            throw SqlError.unsupported("A unique index on a nested field")
                    .at(plain.paths().get(0).get(0).position());
        } else {
            create(table, plain);
        }
    }

    /** Whether a constraint is an index too, even if RethinkDB has none of its name. */
    static boolean isRecorded(Constraint constraint) {
        return constraint instanceof Constraint.ExpressionIndex || constraint instanceof Constraint.Unique;
    }

    /** The names of a table's indexes, with those that only its declaration has. */
    private static Set<String> names(StoredTable table) {
        Set<String> names = new TreeSet<>(recorded(table.declared()));
        table.indexes().forEach(index -> names.add(index.name()));
        return names;
    }

    private static List<String> recorded(@Nullable Declaration declaration) {
        return declaration instanceof Declaration.Table table
                ? Lists.map(Lists.filter(table.constraints(), Indexes::isRecorded), Constraint::name)
                : List.of();
    }

    /** An inferred table has no declaration to record it in, but an index on all of its rows serves as a partial one. */
    private void create(StoredTable table, TableElement.ExpressionIndex index) {
        TableElement.Index whole = index.whole();
        SqlText where = index.where();
        if (table.declared() == null && !index.unique() && whole != null && where != null) {
            where.read(sql -> context.condition(context.schema(table.name()), where.stored()));
            create(table, whole);
        } else {
            DdlContext.declared(table, index.unique() ? "A unique index" : "An index on an expression");
            new Tables(context).alter(table, List.of(new Alteration.Add(index)));
        }
    }

    void create(StoredTable table, TableElement.Index given) {
        TableElement.Index written = given.name() == null && context.has(SqlMode.Choice.MYSQL_TABLES)
                ? given.named(Name.exact(
                        MySqlKeys.indexName(given.paths().get(0).get(0).text(), names(table))))
                : given;
        boolean namedAsKey = written.name() != null && written.name().text().equals(table.keyField());
        if (table.declared() != null
                && context.has(SqlMode.Choice.MYSQL_TABLES)
                && (namedAsKey || !written.prefixes().isEmpty())) {
            new Tables(context).alter(table, List.of(new Alteration.Add(written)));
            return;
        }
        TableSchema schema = context.schema(table.name());
        List<List<String>> paths =
                written.paths().stream().map(path -> path(schema, path)).toList();
        IndexSchema index = define(schema, written, paths, table.indexes());
        requireFreeName(index.name(), table.keyField());
        if (recorded(table.declared()).contains(index.name())) {
            throw new SqlError(
                    SqlState.DUPLICATE_INDEX,
                    "Table " + table.name() + " already has an index \"" + index.name() + "\"");
        }
        for (IndexSchema existing : table.indexes()) {
            if (isSame(existing, index) && isForeignKeyName(schema, existing.name())) {
                // As in MySQL, an index that is asked for takes the place of one that a foreign key implied.
                context.write(
                        DefinitionTerms.table(table.name()).call(TermType.INDEX_RENAME, existing.name(), index.name()));
                return;
            }
        }
        build(table.name(), List.of(index));
        updateCollated(table);
    }

    /** An inverted index on an array column has an entry for each element. */
    static IndexSchema define(
            TableSchema table, TableElement.Index written, List<List<String>> paths, List<IndexSchema> existing) {
        IndexSchema index = define(table.name(), written.name(), paths, existing);
        boolean multi = written.inverted()
                && table.columns().stream()
                        .anyMatch(column -> paths.equals(List.of(column.path()))
                                && column.type().kind() == Kind.ARRAY);
        return multi ? new IndexSchema(index.name(), paths, false, true, true) : index;
    }

    private List<String> path(TableSchema table, List<Name> written) {
        Name first = written.get(0);
        ColumnSchema column = first.find(table.columns(), ColumnSchema::name);
        if (column == null) {
            column = context.catalog().findMissedColumn(table, first);
        }
        if (column == null && !table.isDeclared() && isEmpty(table.name())) {
            return written.stream().map(Name::text).toList();
        } else if (column == null) {
            throw TableDefinitionBuilder.unknownColumn(table.name(), first, table.columns());
        }
        return path(column, written);
    }

    static List<String> path(ColumnSchema column, List<Name> written) {
        Kind kind = column.type().kind();
        if (written.size() > 1 && kind != Kind.JSON && kind != Kind.MIXED) {
            String message = "Column \"" + column.name() + "\" is " + column.type() + ", which has no fields";
            throw DdlContext.error(SqlState.TYPE_MISMATCH, message, written.get(1));
        }
        return Stream.concat(column.path().stream(), written.stream().skip(1).map(Name::text))
                .toList();
    }

    boolean isEmpty(TableName table) {
        return Boolean.TRUE.equals(
                context.client().run(DefinitionTerms.table(table).call(TermType.IS_EMPTY)));
    }

    /** A new index, with a name that none of the existing ones has. */
    static IndexSchema define(
            TableName table, @Nullable Name name, List<List<String>> paths, List<IndexSchema> existing) {
        List<String> taken = existing.stream().map(IndexSchema::name).toList();
        if (name == null) {
            List<String> fields = paths.stream().flatMap(List::stream).toList();
            return on(new UniqueNames(taken).claim(DefinitionTerms.generatedName(table.name(), fields, "idx")), paths);
        } else if (!name.matches(taken, Function.identity()).isEmpty()) {
            throw DdlContext.error(SqlState.DUPLICATE_INDEX, "Table " + table + " already has an index " + name, name);
        }
        return on(Names.any(name, "new index"), paths);
    }

    static IndexSchema on(String name, List<List<String>> paths) {
        return new IndexSchema(name, paths, paths.size() > 1, false, true);
    }

    static List<List<String>> paths(List<String> columns) {
        return columns.stream().map(List::of).toList();
    }

    static void requireFreeName(String index, String keyField) {
        if (index.equals(keyField)) {
            throw Names.refusal(Name.exact(index), "new index", "RethinkDB gives that name to the primary key");
        }
    }

    static boolean isSame(IndexSchema a, IndexSchema b) {
        return a.paths().equals(b.paths()) && a.compound() == b.compound() && a.multi() == b.multi();
    }

    private static boolean isForeignKeyName(TableSchema table, String name) {
        return table.constraints().stream()
                .anyMatch(key ->
                        key instanceof Constraint.ForeignKey && key.name().equals(name));
    }

    void rename(Definition.RenameTable rename) {
        Name name = rename.name().name();
        Name newName = rename.newName().name();
        StoredTable table = holder(rename.name(), rename.ifExists());
        if (table == null) {
            if (rename.ifExists()) {
                return;
            }
            throw DdlContext.error(SqlState.UNKNOWN_OBJECT, "There is no index " + name, name);
        }
        Declaration.Table declared = table.declared();
        if (declared != null && name.find(declared.constraints(), Constraint::name) != null) {
            new Tables(context).alter(table, List.of(new Alteration.RenameConstraint(name, newName)));
            return;
        } else if (newName.find(names(table), Function.identity()) != null) {
            throw DdlContext.error(
                    SqlState.DUPLICATE_INDEX, "Table " + table.name() + " already has an index " + newName, newName);
        }
        String from = Objects.requireNonNull(find(table.name(), table.indexes(), name, false))
                .name();
        requireFreeName(newName.text(), table.keyField());
        context.write(
                DefinitionTerms.table(table.name()).call(TermType.INDEX_RENAME, from, Names.any(newName, "new index")));
    }

    void drop(Definition.DropIndex drop) {
        if (drop.names().size() > 1 && !drop.ifExists()) {
            // Look for them all first, so that a wrong name drops none.
            drop.names().forEach(index -> find(drop, index));
        }
        for (QualifiedName index : drop.names()) {
            StoredTable table = find(drop, index);
            if (table != null) {
                drop(table, index.name(), drop.ifExists());
            }
        }
    }

    /** The table that has an index, or null under IF EXISTS. */
    private @Nullable StoredTable find(Definition.DropIndex drop, QualifiedName index) {
        Name name = index.name();
        QualifiedName named = drop.table();
        StoredTable table =
                named == null ? holder(index, drop.ifExists()) : context.findIdleTable(named, drop.ifExists());
        if (table == null && !drop.ifExists()) {
            throw DdlContext.error(SqlState.UNKNOWN_OBJECT, "There is no index " + name, name);
        }
        return table;
    }

    void drop(StoredTable table, Name name, boolean ifExists) {
        Declaration.Table declared = table.declared();
        if (declared != null
                && (context.has(SqlMode.Choice.MYSQL_TABLES)
                        || !declared.options().prefixes().isEmpty()
                        || declared.constraints().stream().anyMatch(each -> !(each instanceof Constraint.Check)))) {
            new Tables(context).alter(table, List.of(new Alteration.DropIndex(name, ifExists)));
            return;
        }
        IndexSchema index = find(table.name(), table.indexes(), name, ifExists);
        if (index != null) {
            remove(table.name(), List.of(index.name()));
            updateCollated(table);
        }
    }

    private void updateCollated(StoredTable table) {
        Declaration.Table declared = table.declared();
        if (declared != null && CollatedIndex.hasCollation(declared.columns())) {
            List<IndexSchema> indexes =
                    StoredTable.read(context.client(), table.name()).indexes();
            new ExpressionIndexes(context).updateFolded(declared.schema(table.name(), indexes, 0));
        }
    }

    static @Nullable IndexSchema find(TableName table, List<IndexSchema> indexes, Name name, boolean ifExists) {
        IndexSchema index = name.find(indexes, IndexSchema::name);
        if (index == null && !ifExists) {
            String advice = Suggestions.nearest(
                    name.text(), indexes.stream().map(IndexSchema::name).toList());
            throw DdlContext.error(SqlState.CANNOT_DROP, "Table " + table + " has no index " + name + advice, name);
        }
        return index;
    }

    /** The one table of the database that has an index of this name. */
    private @Nullable StoredTable holder(QualifiedName index, boolean ifExists) {
        Name name = index.name();
        Snapshot snapshot = context.snapshot(index, ifExists);
        if (snapshot == null) {
            return null;
        }
        List<String> holders = holders(snapshot, name);
        if (holders.size() > 1) {
            String message = "The tables " + String.join(", ", holders) + " each have an index " + name
                    + ". Add ON and the table's name";
            throw DdlContext.error(SqlState.AMBIGUOUS_NAME, message, name);
        }
        return holders.isEmpty() ? null : context.idleTable(snapshot, holders.get(0));
    }

    /** The tables of a database that have an index of this name. */
    List<String> holders(Snapshot snapshot, Name name) {
        if (snapshot.tables().isEmpty()) {
            return List.of();
        }
        List<String> tables = List.copyOf(snapshot.tables());
        Term lists = Reql.array(tables.stream()
                .map(table -> (Term) Reql.table(snapshot.database(), table).call(TermType.INDEX_LIST))
                .toList());
        List<?> reply = (List<?>) Objects.requireNonNull(context.client().run(lists));
        List<Map.Entry<String, String>> indexes = new ArrayList<>();
        for (int i = 0; i < tables.size(); i++) {
            for (String index : Lists.concat(
                    Fields.textsOf(reply.get(i)),
                    recorded(snapshot.declarations().byName().get(tables.get(i))))) {
                indexes.add(Map.entry(tables.get(i), index));
            }
        }
        return name.matches(indexes, Map.Entry::getValue).stream()
                .map(Map.Entry::getKey)
                .distinct()
                .toList();
    }

    /** Creates indexes, and waits until they can be used. */
    void build(TableName table, List<IndexSchema> indexes) {
        if (indexes.isEmpty()) {
            return;
        }
        context.client()
                .run(Reql.array(indexes.stream()
                        .map(index -> DefinitionTerms.createIndex(table, index))
                        .toList()));
        await(table, indexes.stream().map(IndexSchema::name).toList());
    }

    void await(TableName table, List<String> names) {
        // Poll first. indexWait checks only after 50 ms, then 100 and so on, which is longer than a small index takes.
        Polling polling = new Polling(QUICK_BUILD);
        Term status = DefinitionTerms.table(table).call(TermType.INDEX_STATUS, names.toArray());
        while (!Fields.objectsOf(context.client().run(status)).stream().allMatch(index -> index.flag("ready"))) {
            if (!polling.pause()) {
                context.client().run(DefinitionTerms.table(table).call(TermType.INDEX_WAIT, names.toArray()));
            }
        }
    }

    /** Drops those of these indexes that exist. */
    void remove(TableName table, List<String> names) {
        for (String name : names) {
            var drop = new Definition.DropIndex(
                    List.of(new QualifiedName(null, Name.exact(name))), QualifiedName.exact(table), true);
            context.write(DefinitionTerms.of(drop, table.database()));
        }
    }
}
