package org.rethinksql.internal.catalog.ddl;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.catalog.Declaration;
import org.rethinksql.internal.catalog.Snapshot;
import org.rethinksql.internal.catalog.infer.UniqueNames;
import org.rethinksql.internal.define.Alteration;
import org.rethinksql.internal.define.Definition;
import org.rethinksql.internal.define.DefinitionTerms;
import org.rethinksql.internal.define.TableElement;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.error.Suggestions;
import org.rethinksql.internal.schema.ColumnSchema;
import org.rethinksql.internal.schema.Constraint;
import org.rethinksql.internal.schema.IndexSchema;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.schema.QualifiedName;
import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.SqlMode;

/** Adds, drops and renames constraints and indexes in a {@link TableDefinitionBuilder}. */
final class ConstraintEdits {
    private final DdlContext context;
    private final TableDefinitionBuilder builder;

    ConstraintEdits(DdlContext context, TableDefinitionBuilder builder) {
        this.context = context;
        this.builder = builder;
    }

    /** Foreign keys come last, since they may refer to a key of the same table that is written after them. */
    void addAll(List<TableElement> elements) {
        elements.stream()
                .sorted(Comparator.comparing(TableElement.ForeignKey.class::isInstance))
                .forEachOrdered(this::add);
    }

    void add(TableElement element) {
        if (element instanceof TableElement.PrimaryKey key) {
            addPrimaryKey(key);
        } else if (element instanceof TableElement.Unique unique) {
            List<String> columns = keyColumns(unique.columns());
            addUnique(name(unique.name(), columns, "key"), columns, unique.options(), false);
        } else if (element instanceof TableElement.Check check) {
            check.condition()
                    .read(sql -> context.condition(
                            builder.schema(), check.condition().stored()));
            var unnamed = new Constraint.Check("", context.stored(check.condition()));
            List<String> read = builder.columnsOf(unnamed);
            add(new Constraint.Check(
                    name(check.name(), read.size() == 1 ? read : List.of(), "check"), unnamed.condition()));
        } else if (element instanceof TableElement.ForeignKey key) {
            addForeignKey(key);
        } else if (element instanceof TableElement.ExpressionIndex index) {
            addExpressionIndex(index);
        } else if (element instanceof TableElement.Index index) {
            List<List<String>> paths = index.paths().stream()
                    .map(path -> Indexes.path(builder.column(path.get(0)).schema(), path))
                    .toList();
            List<String> columns = Lists.map(paths, path -> path.get(0));
            TableElement.Index named = index.name() == null && followsMySql()
                    ? index.named(Name.exact(name(null, columns, "idx")))
                    : index;
            IndexSchema defined = Indexes.define(builder.schema(), named, paths, builder.indexes);
            builder.indexes.add(defined);
            List<Integer> prefixes = MySqlKeys.prefixes(builder, columns, index.prefixes());
            builder.prefixes.compute(defined.name(), (name, old) -> prefixes.isEmpty() ? null : prefixes);
        }
    }

    private boolean followsMySql() {
        return context.has(SqlMode.Choice.MYSQL_TABLES);
    }

    private void addUnique(String name, List<String> columns, TableElement.KeyOptions options, boolean primary) {
        builder.indexes.add(Indexes.define(builder.name, Name.exact(name), Indexes.paths(columns), builder.indexes));
        add(new Constraint.Unique(
                name,
                columns,
                MySqlKeys.prefixes(builder, columns, options.prefixes()),
                options.nullsEqual(),
                options.deferral(),
                primary));
    }

    /** The name of the primary key, whether it is RethinkDB's or a deferrable one. */
    private @Nullable String keyName() {
        return builder.constraints.stream()
                .filter(each -> each instanceof Constraint.Unique key && key.primary())
                .map(Constraint::name)
                .findFirst()
                .orElse(builder.keyName);
    }

    private void add(Constraint constraint) {
        builder.constraints.add(constraint);
        builder.unchecked.add(constraint.name());
    }

    private void addExpressionIndex(TableElement.ExpressionIndex written) {
        Constraint.ExpressionIndex index = new ExpressionIndexes(context).define(builder.schema(), written);
        String name = name(written.name(), ExpressionIndexes.labels(index), "idx");
        List<String> columns = ExpressionIndexes.columns(builder.schema(), index);
        IndexSchema onColumns = Indexes.define(builder.name, Name.exact(name), Indexes.paths(columns), builder.indexes);
        if (!columns.isEmpty()) {
            builder.indexes.add(onColumns);
        }
        add(index.named(name));
    }

    private void addPrimaryKey(TableElement.PrimaryKey key) {
        if (keyName() != null) {
            String message = "Table " + builder.name + " cannot have two primary keys";
            throw DdlContext.error(
                    SqlState.MULTIPLE_PRIMARY_KEYS, message, key.columns().get(0));
        }
        List<String> columns = keyColumns(key.columns());
        String keyName = followsMySql() ? MySqlKeys.PRIMARY : name(key.name(), List.of(), "pkey");
        if (key.options().deferral() != Constraint.Deferral.NONE) {
            addUnique(keyName, columns, key.options(), true);
        } else {
            builder.primaryKey.addAll(columns);
            builder.keyName = keyName;
            if (!MySqlKeys.prefixes(builder, columns, key.options().prefixes()).isEmpty()) {
                addUnique(name(null, columns, "key"), columns, key.options(), false);
            }
        }
        for (String name : columns) {
            builder.column(name).nullable = false;
            builder.column(name).unchecked = true;
        }
    }

    private List<String> keyColumns(List<Name> written) {
        List<String> columns = new ArrayList<>();
        for (Name name : written) {
            String column = builder.column(name).name;
            if (columns.contains(column)) {
                throw DdlContext.error(
                        SqlState.DUPLICATE_COLUMN, "Column " + name + " is named twice in one key", name);
            }
            columns.add(column);
        }
        return List.copyOf(columns);
    }

    private void addForeignKey(TableElement.ForeignKey key) {
        Name parentName = key.parent().name();
        List<String> columns = keyColumns(key.columns());
        TableName named = new TableName(builder.name.database(), parentName.text());
        if (!key.parentColumns().isEmpty()
                && key.parentColumns().size() == columns.size()
                && context.isIn(key.parent(), named.database())
                && context.isAwaited(named, builder.name)) {
            add(new Constraint.ForeignKey(
                    name(key.name(), columns, "fkey"),
                    columns,
                    named,
                    Lists.map(key.parentColumns(), Name::text),
                    key.onDelete(),
                    key.onUpdate(),
                    false,
                    key.deferral()));
            return;
        }
        TableSchema parent = parent(key.parent());
        List<String> targets = new ArrayList<>(key.parentColumns().isEmpty() ? parent.primaryKey() : List.of());
        for (Name name : key.parentColumns()) {
            ColumnSchema target = name.find(parent.columns(), ColumnSchema::name);
            if (target == null) {
                throw TableDefinitionBuilder.unknownColumn(parent.name(), name, parent.columns());
            }
            targets.add(target.name());
        }
        List<String> parentKey = TableDefinitionBuilder.keysOf(parent)
                .filter(each -> each.size() == targets.size() && targets.containsAll(each))
                .findFirst()
                .orElseThrow(() -> DdlContext.error(
                        SqlState.UNKNOWN_OBJECT,
                        "Table " + parent.name() + " has no primary or unique key"
                                + (targets.isEmpty() ? "" : " on (" + String.join(", ", targets) + ")"),
                        parentName));
        if (parentKey.size() != columns.size()) {
            String message = "The foreign key has " + columns.size() + " columns, but the key of " + parent.name()
                    + " has " + parentKey.size();
            throw DdlContext.error(SqlState.SYNTAX_ERROR, message, parentName);
        }
        boolean deferrable = parent.constraints().stream()
                .anyMatch(each -> each instanceof Constraint.Unique unique
                        && unique.columns().equals(parentKey)
                        && unique.deferral() != Constraint.Deferral.NONE);
        if (deferrable
                && context.has(SqlMode.Choice.POSTGRESQL_TABLES)
                && TableDefinitionBuilder.keysOf(parent)
                                .filter(parentKey::equals)
                                .count()
                        == 1) {
            throw DdlContext.error(
                    SqlState.WRONG_OBJECT_STATE,
                    "A foreign key cannot refer to a deferrable key of " + parent.name(),
                    parentName);
        }
        List<String> inKeyOrder = parentKey.stream()
                .map(target -> columns.get(targets.indexOf(target)))
                .toList();
        String name = name(key.name(), columns, "fkey");
        add(new Constraint.ForeignKey(
                name, inKeyOrder, parent.name(), parentKey, key.onDelete(), key.onUpdate(), false, key.deferral()));
    }

    private TableSchema parent(QualifiedName written) {
        Name name = written.name();
        String database = builder.name.database();
        if (isAcrossTemporary(written)) {
            throw DdlContext.error(
                    SqlState.INVALID_TABLE_DEFINITION,
                    "A foreign key cannot join a temporary and a stored table",
                    name);
        } else if (!context.isIn(written, database)) {
            throw SqlError.unsupported("A foreign key to another database").at(name.position());
        }
        Snapshot snapshot = context.snapshots().reread(database);
        Set<String> names = new TreeSet<>(snapshot.names());
        names.add(builder.name.name());
        if (builder.name.name().equals(name.find(names, Function.identity()))) {
            return builder.schema();
        }
        String exact = Objects.requireNonNull(context.findTable(snapshot, name, false));
        Declaration.Table declared = snapshot.declarations().tables().get(exact);
        if (declared != null
                && declared.onCommit() == Definition.OnCommit.DELETE_ROWS
                && builder.onCommit == Definition.OnCommit.PRESERVE_ROWS) {
            throw SqlError.unsupported(
                            "A foreign key from a table that keeps its rows to one with ON COMMIT DELETE ROWS")
                    .at(name.position());
        }
        return context.schema(new TableName(database, exact));
    }

    private boolean isAcrossTemporary(QualifiedName parent) {
        if (context.isIn(parent, builder.name.database())
                && !parent.name()
                        .matches(List.of(builder.name.name()), Function.identity())
                        .isEmpty()) {
            return false;
        }
        return context.client().temporaryStore() != null
                && context.catalog()
                                .table(context.defaultDatabase(), parent)
                                .name()
                                .isTemporary()
                        != builder.name.isTemporary();
    }

    private List<String> constraintNames() {
        return Stream.concat(
                        Stream.ofNullable(builder.keyName),
                        builder.constraints.stream().map(Constraint::name))
                .toList();
    }

    private String name(@Nullable Name given, List<String> columns, String suffix) {
        if (given == null) {
            List<String> taken = new ArrayList<>(constraintNames());
            builder.indexes.forEach(index -> taken.add(index.name()));
            if (followsMySql()) {
                return switch (suffix) {
                    case "fkey" -> MySqlKeys.numbered(builder, "ibfk");
                    case "check" -> MySqlKeys.numbered(builder, "chk");
                    default -> MySqlKeys.indexName(columns.get(0), taken);
                };
            }
            return new UniqueNames(taken).claim(DefinitionTerms.generatedName(builder.name.name(), columns, suffix));
        }
        // MySQL keeps the names of foreign keys apart from those of indexes.
        boolean foreign = suffix.equals("fkey");
        List<String> rivals = !followsMySql()
                ? constraintNames()
                : Lists.map(
                        Lists.filter(builder.constraints, each -> each instanceof Constraint.ForeignKey == foreign),
                        Constraint::name);
        if (!given.matches(rivals, Function.identity()).isEmpty()) {
            String message = "Table " + builder.name + " already has a constraint or unique index " + given;
            throw DdlContext.error(
                    followsMySql() && !foreign ? SqlState.DUPLICATE_INDEX : SqlState.DUPLICATE_OBJECT, message, given);
        }
        return Names.any(given, "constraint");
    }

    void drop(Alteration.DropConstraint drop) {
        Name name = drop.name();
        for (TableDefinitionBuilder.Column column : builder.columns) {
            String defaultName = column.options.defaultName();
            if (name != null
                    && defaultName != null
                    && !name.matches(List.of(defaultName), Function.identity()).isEmpty()) {
                column.defaultValue = null;
                column.options = column.options.withDefaultName(null);
                return;
            }
        }
        String exact = name == null ? keyName() : find(name, drop.ifExists());
        if (exact != null && drop.foreignKey() && followsMySql()) {
            // MySQL keeps the index.
            if (!builder.constraints.removeIf(
                    each -> each instanceof Constraint.ForeignKey && each.name().equals(exact))) {
                throw new SqlError(SqlState.CANNOT_DROP, "Table " + builder.name + " has no foreign key " + name);
            }
        } else if (exact != null) {
            drop(exact, drop.cascade());
        } else if (name == null) {
            throw new SqlError(SqlState.CANNOT_DROP, "Table " + builder.name + " has no primary key");
        }
    }

    @Nullable
    String find(Name name, boolean ifExists) {
        String exact = name.find(Set.copyOf(constraintNames()), Function.identity());
        if (exact == null && !ifExists) {
            String advice = Suggestions.nearest(name.text(), constraintNames());
            throw DdlContext.error(
                    SqlState.CANNOT_DROP, "Table " + builder.name + " has no constraint " + name + advice, name);
        }
        return exact;
    }

    /** Drops a constraint with its index. Foreign keys that needed it are an error, or with cascade are dropped. */
    void drop(String name, boolean cascade) {
        if (name.equals(builder.keyName)) {
            builder.keyName = null;
            builder.primaryKey.clear();
        }
        for (Constraint constraint : List.copyOf(builder.constraints)) {
            if (constraint.name().equals(name)) {
                builder.indexes.removeIf(index -> belongsTo(index, constraint));
                builder.constraints.remove(constraint);
                break;
            }
        }
        List<List<String>> keys =
                TableDefinitionBuilder.keysOf(builder.schema()).toList();
        builder.editReferences((table, key) -> {
            if (keys.contains(key.parentColumns())) {
                return key;
            } else if (cascade) {
                return null;
            }
            throw needed(context, table, key, "constraint \"" + name + "\" of " + builder.name);
        });
    }

    static SqlError needed(DdlContext context, String table, Constraint.ForeignKey key, String what) {
        return new SqlError(
                SqlState.DEPENDENT_OBJECTS_EXIST,
                "Foreign key \"" + key.name() + "\" of table " + table + " needs " + what + ". Drop that key first"
                        + (context.has(SqlMode.Choice.MYSQL_TABLES) ? "" : ", or add CASCADE"));
    }

    private boolean belongsTo(IndexSchema index, Constraint constraint) {
        if (constraint instanceof Constraint.ExpressionIndex) {
            return index.name().equals(constraint.name());
        }
        return index.name().equals(constraint.name())
                && !(constraint instanceof Constraint.Check)
                && index.paths().equals(Indexes.paths(builder.columnsOf(constraint)));
    }

    void dropIndex(Alteration.DropIndex drop) {
        Constraint recorded =
                drop.name().find(Lists.filter(builder.constraints, Indexes::isRecorded), Constraint::name);
        if (recorded != null) {
            drop(recorded.name(), false);
            return;
        } else if (followsMySql() && drop.name().text().equalsIgnoreCase(MySqlKeys.PRIMARY)) {
            drop(new Alteration.DropConstraint(null, false, false, false));
            return;
        }
        IndexSchema index = Indexes.find(builder.name, builder.indexes, drop.name(), drop.ifExists());
        if (index == null) {
            return;
        }
        builder.indexes.remove(index);
        for (Constraint constraint : List.copyOf(builder.constraints)) {
            if (belongsTo(index, constraint) && !builder.isIndexed(builder.columnsOf(constraint))) {
                String message = "Foreign key " + drop.name() + " needs its index. Drop the constraint instead";
                throw DdlContext.error(SqlState.DEPENDENT_OBJECTS_EXIST, message, drop.name());
            }
        }
    }

    void setDeferral(Alteration.SetDeferral set) {
        String name = find(set.name(), false);
        if (builder.constraints.stream()
                .noneMatch(each ->
                        each instanceof Constraint.ForeignKey && each.name().equals(name))) {
            throw DdlContext.error(
                    SqlState.WRONG_OBJECT_TYPE, "Constraint " + set.name() + " is not a foreign key", set.name());
        }
        builder.constraints.replaceAll(
                each -> each instanceof Constraint.ForeignKey key && key.name().equals(name)
                        ? new Constraint.ForeignKey(
                                key.name(),
                                key.columns(),
                                key.parent(),
                                key.parentColumns(),
                                key.onDelete(),
                                key.onUpdate(),
                                false,
                                set.deferral())
                        : each);
    }

    void renameIndex(Alteration.RenameIndex rename) {
        if (rename.name().find(Lists.filter(builder.constraints, Indexes::isRecorded), Constraint::name) != null) {
            rename(new Alteration.RenameConstraint(rename.name(), rename.newName()));
            return;
        }
        IndexSchema index = Objects.requireNonNull(Indexes.find(builder.name, builder.indexes, rename.name(), false));
        if (!index.usable()) {
            throw SqlError.unsupported("Renaming an index that ReQL made on a function, in ALTER TABLE,")
                    .at(rename.name().position());
        }
        builder.indexes.remove(index);
        String name = Indexes.define(builder.name, rename.newName(), index.paths(), builder.indexes)
                .name();
        builder.indexes.add(new IndexSchema(name, index.paths(), index.compound(), index.multi(), true));
        builder.prefixes.compute(name, (any, old) -> builder.prefixes.get(index.name()));
    }

    void rename(Alteration.RenameConstraint rename) {
        String from = Objects.requireNonNull(find(rename.name(), false));
        String to = name(rename.newName(), List.of(), "");
        if (from.equals(builder.keyName)) {
            builder.keyName = to;
        }
        if (builder.unchecked.remove(from)) {
            builder.unchecked.add(to);
        }
        builder.constraints.replaceAll(constraint -> {
            if (!constraint.name().equals(from)) {
                return constraint;
            }
            String free = Indexes.define(builder.name, rename.newName(), List.of(), builder.indexes)
                    .name();
            builder.indexes.replaceAll(index -> belongsTo(index, constraint) ? Indexes.on(free, index.paths()) : index);
            if (constraint instanceof Constraint.ExpressionIndex index) {
                return index.named(to);
            }
            if (constraint instanceof Constraint.ForeignKey key) {
                return TableDefinitionBuilder.with(key, to, key.columns(), key.parent(), key.parentColumns());
            }
            return constraint instanceof Constraint.Check check
                    ? new Constraint.Check(to, check.condition())
                    : ((Constraint.Unique) constraint).with(to, builder.columnsOf(constraint));
        });
    }
}
