package org.rethinksql.internal.catalog.ddl;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.catalog.ColumnReferences;
import org.rethinksql.internal.catalog.Declaration;
import org.rethinksql.internal.catalog.Sequence;
import org.rethinksql.internal.catalog.StoredTable;
import org.rethinksql.internal.define.Definition;
import org.rethinksql.internal.define.DefinitionTerms;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.error.Suggestions;
import org.rethinksql.internal.schema.ColumnOptions;
import org.rethinksql.internal.schema.ColumnSchema;
import org.rethinksql.internal.schema.Constraint;
import org.rethinksql.internal.schema.IndexSchema;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.schema.StoredSql;
import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.schema.TableOptions;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.value.Collation;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.SqlType;

/** The mutable definition of a table, which CREATE or ALTER TABLE edits. Nothing here touches the server. */
final class TableDefinitionBuilder {
    /** A column, and where its values are to come from. */
    static final class Column {
        String name;
        SqlType type;
        boolean nullable = true;
        boolean generatedAlways;
        ColumnOptions options = ColumnOptions.NONE;

        @Nullable
        StoredSql defaultValue;

        @Nullable
        String sequence;

        @Nullable
        String comment;

        /** Computes the column's new value from an existing document. Null if the stored field does not change. */
        @Nullable
        Function<Map<String, @Nullable Object>, @Nullable Object> fill;

        /** Whether it will hold values that no constraint has seen. */
        boolean hasNewValues;

        /** Whether existing rows must still be checked against its type and NOT NULL. */
        boolean unchecked;

        Column(String name, SqlType type) {
            this.name = name;
            this.type = type;
        }

        ColumnSchema schema() {
            return new ColumnSchema(
                    name, type, List.of(name), nullable, defaultValue, sequence, comment, generatedAlways, options);
        }

        Function<Map<String, @Nullable Object>, @Nullable Object> source() {
            String field = name;
            return fill != null ? fill : document -> document.get(field);
        }
    }

    final TableName name;
    final List<Column> columns = new ArrayList<>();
    final List<String> primaryKey = new ArrayList<>();
    final List<Constraint> constraints = new ArrayList<>();
    final List<IndexSchema> indexes = new ArrayList<>();

    /** The names of the constraints that existing rows have yet to be checked against. */
    final Set<String> unchecked = new HashSet<>();

    /** The other tables that refer to this one, with their foreign keys as this change leaves them. */
    final Map<String, Declaration.Table> referrers = new TreeMap<>();

    /** The sequences to create. Each is made once existing rows have been numbered. */
    final Map<String, Supplier<Sequence>> newSequences = new LinkedHashMap<>();

    /** Writes to sequences, made once the rest has succeeded. */
    final List<Term> sequenceUpdates = new ArrayList<>();

    /** The column of each sequence that is dropped with it, but does not number it. */
    final Map<String, String> ownedSequences = new TreeMap<>();

    @Nullable
    String keyName;

    @Nullable
    String comment;

    Definition.OnCommit onCommit = Definition.OnCommit.PRESERVE_ROWS;

    /** What a new text column gets if it names no collation. */
    @Nullable
    Collation collation;

    boolean longKeys;

    /** Whether a column gets a type that is more than its old one made longer. */
    boolean converts;

    /** See {@link TableOptions#prefixes}. */
    final Map<String, List<Integer>> prefixes = new TreeMap<>();

    TableDefinitionBuilder(TableName name) {
        this.name = name;
    }

    TableDefinitionBuilder(StoredTable table, Declaration.Table declared, Map<String, Declaration.Table> referrers) {
        this(table.name());
        for (ColumnSchema schema : declared.columns()) {
            Column column = new Column(schema.name(), schema.type());
            column.nullable = schema.nullable();
            column.generatedAlways = schema.generatedAlways();
            column.defaultValue = schema.defaultValue();
            column.sequence = schema.sequence();
            column.comment = schema.comment();
            column.options = schema.options();
            columns.add(column);
        }
        primaryKey.addAll(declared.primaryKey());
        constraints.addAll(declared.constraints());
        table.indexes()
                .forEach(index -> indexes.add(
                        new IndexSchema(index.name(), index.paths(), index.compound(), index.multi(), true)));
        this.referrers.putAll(referrers);
        keyName = declared.keyName();
        comment = declared.comment();
        onCommit = declared.onCommit();
        collation = declared.options().collation();
        longKeys = declared.options().longKeys();
        prefixes.putAll(declared.options().prefixes());
        ownedSequences.putAll(declared.ownedSequences());
    }

    String keyField() {
        return primaryKey.size() == 1 ? primaryKey.get(0) : DefinitionTerms.HIDDEN_KEY;
    }

    List<String> columnNames() {
        return columns.stream().map(column -> column.name).toList();
    }

    @Nullable
    Column find(Name column) {
        return column.find(columns, each -> each.name);
    }

    Column column(Name column) {
        Column found = find(column);
        if (found == null) {
            throw unknownColumn(name, column, schema().columns());
        }
        return found;
    }

    Column column(String exact) {
        return column(Name.exact(exact));
    }

    static SqlError unknownColumn(TableName table, Name column, List<ColumnSchema> columns) {
        String advice = Suggestions.nearest(
                column.text(), columns.stream().map(ColumnSchema::name).toList());
        return DdlContext.error(
                SqlState.UNKNOWN_COLUMN, "Table " + table + " has no column " + column + advice, column);
    }

    /** The columns that a constraint is on, or that its condition reads. */
    List<String> columnsOf(Constraint constraint) {
        if (constraint instanceof Constraint.Check check) {
            return mentions(check.condition()).read();
        } else if (constraint instanceof Constraint.ExpressionIndex index) {
            return index.expressions().stream()
                    .flatMap(each -> mentions(each).read().stream())
                    .distinct()
                    .toList();
        }
        return constraint instanceof Constraint.Unique unique
                ? unique.columns()
                : ((Constraint.ForeignKey) constraint).columns();
    }

    void setNotNull(Column column, boolean notNull) {
        if (!notNull && (primaryKey.contains(column.name) || column.sequence != null)) {
            throw new SqlError(
                    SqlState.WRONG_OBJECT_TYPE,
                    "Column \"" + column.name + "\" is in the primary key or is an identity, so it stays NOT NULL");
        }
        column.unchecked |= notNull && column.nullable;
        column.nullable = !notNull;
    }

    /** Whether existing rows must be checked: the constraint is new, or one of its columns gets new values. */
    boolean needsCheck(Constraint constraint) {
        return unchecked.contains(constraint.name())
                || columnsOf(constraint).stream().anyMatch(column -> column(column).hasNewValues);
    }

    boolean isIndexed(List<String> columns) {
        IndexSchema wanted = Indexes.on("", Indexes.paths(columns));
        return primaryKey.equals(columns) || indexes.stream().anyMatch(index -> Indexes.isSame(index, wanted));
    }

    /** The primary key and the unique keys. */
    static Stream<List<String>> keysOf(TableSchema table) {
        Stream<List<String>> unique = table.constraints().stream()
                .flatMap(each -> each instanceof Constraint.Unique key ? Stream.of(key.columns()) : Stream.empty());
        return Stream.concat(Stream.of(table.primaryKey()), unique).filter(key -> !key.isEmpty());
    }

    ColumnReferences mentions(StoredSql expression) {
        return new ColumnReferences(expression, name.name(), columnNames());
    }

    /** The computed columns whose expressions read this column. */
    List<Column> computedFrom(Column source) {
        return columns.stream()
                .filter(column -> column.schema().isComputed()
                        && mentions(Objects.requireNonNull(column.defaultValue))
                                .read()
                                .contains(source.name))
                .toList();
    }

    /** Edits each foreign key that refers to this table, self-references included. A null result drops the key. */
    void editReferences(BiFunction<String, Constraint.ForeignKey, Constraint.@Nullable ForeignKey> edit) {
        List<Constraint> own = edited(name.name(), constraints, edit);
        constraints.clear();
        constraints.addAll(own);
        referrers.replaceAll(
                (table, declared) -> declared.withConstraints(edited(table, declared.constraints(), edit)));
    }

    private List<Constraint> edited(
            String table,
            List<Constraint> all,
            BiFunction<String, Constraint.ForeignKey, Constraint.@Nullable ForeignKey> edit) {
        return all.stream()
                .map(each -> each instanceof Constraint.ForeignKey key
                                && key.parent().equals(name)
                        ? edit.apply(table, key)
                        : each)
                .filter(Objects::nonNull)
                .toList();
    }

    Declaration.Table declaration(@Nullable String tableId) {
        Map<String, List<Integer>> current = new TreeMap<>(prefixes);
        current.keySet().retainAll(Lists.map(indexes, IndexSchema::name));
        return new Declaration.Table(
                tableId,
                keyField(),
                columns.stream().map(Column::schema).toList(),
                List.copyOf(primaryKey),
                keyName,
                List.copyOf(constraints),
                comment,
                null,
                onCommit,
                Map.copyOf(ownedSequences),
                new TableOptions(collation, current, longKeys));
    }

    TableSchema schema() {
        return declaration(null).schema(name, List.copyOf(indexes), 0);
    }

    static Constraint.ForeignKey with(
            Constraint.ForeignKey key,
            String name,
            List<String> columns,
            TableName parent,
            List<String> parentColumns) {
        return new Constraint.ForeignKey(
                name, columns, parent, parentColumns, key.onDelete(), key.onUpdate(), false, key.deferral());
    }
}
