package org.rethinksql.internal.catalog.ddl;

import java.util.List;
import java.util.Objects;
import org.rethinksql.internal.catalog.Declaration;
import org.rethinksql.internal.catalog.infer.UniqueNames;
import org.rethinksql.internal.define.DefinitionTerms;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.schema.ColumnSchema;
import org.rethinksql.internal.schema.Constraint;
import org.rethinksql.internal.schema.IndexSchema;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.schema.StoredSql;
import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.value.Casts;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.SqlMode;
import org.rethinksql.internal.value.SqlType;

/** Checks a table definition as a whole after all edits, and adds the indexes that its keys need. */
final class DefinitionValidator {
    private final DdlContext context;
    private final TableDefinitionBuilder builder;

    DefinitionValidator(DdlContext context, TableDefinitionBuilder builder) {
        this.context = context;
        this.builder = builder;
    }

    void run() {
        boolean mysql = context.has(SqlMode.Choice.MYSQL_TABLES);
        if (mysql) {
            MySqlKeys.checkAutoIncrement(builder);
            MySqlKeys.recordIndexNamedAsKey(builder);
        }
        builder.columns.stream()
                .map(TableDefinitionBuilder.Column::schema)
                .filter(ColumnSchema::isComputed)
                .forEach(this::checkComputed);
        for (TableDefinitionBuilder.Column column : builder.columns) {
            if (column.type.scalar().isRow()) {
                throw SqlError.unsupported(
                        "A row as the type of column \"" + column.name + "\" (store to_jsonb(row) instead)");
            }
        }
        String hidden = DefinitionTerms.HIDDEN_KEY;
        if (builder.columnNames().contains(hidden) && !builder.primaryKey.equals(List.of(hidden))) {
            throw Names.refusal(Name.exact(hidden), "column", "it is reserved for hidden keys");
        }
        TableDefinitionBuilder.keysOf(builder.schema()).flatMap(List::stream).forEach(this::requireKeyType);
        for (Constraint constraint : builder.constraints) {
            if (constraint instanceof Constraint.Check check) {
                context.condition(builder.schema(), check.condition());
            } else if (constraint instanceof Constraint.ExpressionIndex index) {
                new ExpressionIndexes(context).check(builder.schema(), index);
            } else if (!builder.isIndexed(builder.columnsOf(constraint))) {
                List<String> taken = Lists.concat(
                        Lists.map(builder.indexes, IndexSchema::name), mysql ? List.of(builder.keyField()) : List.of());
                String name = mysql && constraint.name().matches(".*_ibfk_\\d+")
                        ? MySqlKeys.indexName(builder.columnsOf(constraint).get(0), taken)
                        : new UniqueNames(taken).claim(constraint.name());
                builder.indexes.add(Indexes.on(name, Indexes.paths(builder.columnsOf(constraint))));
            }
            if (constraint instanceof Constraint.ForeignKey key
                    && builder.needsCheck(key)
                    && !context.isAwaited(key.parent(), builder.name)) {
                TableSchema parent =
                        key.parent().equals(builder.name) ? builder.schema() : context.schema(key.parent());
                requireMatchingTypes(builder.schema(), key, parent);
            }
        }
        builder.editReferences((table, key) -> {
            Declaration.Table other = builder.referrers.get(table);
            TableName name = new TableName(builder.name.database(), table);
            requireMatchingTypes(
                    other == null ? builder.schema() : other.schema(name, List.of(), 0), key, builder.schema());
            return key;
        });
        builder.indexes.forEach(index -> Indexes.requireFreeName(index.name(), builder.keyField()));
    }

    private void checkComputed(ColumnSchema column) {
        StoredSql expression = Objects.requireNonNull(column.defaultValue());
        String user = "Computed column \"" + column.name() + "\"";
        SqlType type = context.sql().immutableType(builder.schema(), expression, user);
        if (!Casts.allowed(type, column.type(), Casts.Mode.ASSIGNMENT)
                && !Casts.isAssignable(type, column.type(), expression.mode())) {
            throw new SqlError(
                    SqlState.TYPE_MISMATCH, user + " is " + column.type() + ", but its expression is " + type.name());
        }
        for (String read : builder.mentions(expression).read()) {
            // Columns are computed in their order, which MySQL lets an expression rely on.
            boolean earlier =
                    builder.columnNames().indexOf(read) < builder.columnNames().indexOf(column.name());
            if (builder.column(read).schema().isComputed()
                    && !(earlier && expression.mode().has(SqlMode.Choice.MYSQL_TABLES))) {
                throw new SqlError(
                        SqlState.INVALID_OBJECT_DEFINITION, user + " cannot use the computed column \"" + read + "\"");
            }
        }
    }

    /** RethinkDB cannot index an object or an array with a null, and equal intervals are not stored alike. */
    static boolean isKeyType(SqlType type) {
        return type.kind() != Kind.JSON && type.kind() != Kind.ARRAY && type.kind() != Kind.INTERVAL && !type.isRow();
    }

    private void requireKeyType(String column) {
        SqlType type = builder.column(column).type;
        if (!isKeyType(type)) {
            throw SqlError.unsupported("A key on the " + type + " column \"" + column + "\"");
        }
    }

    private static void requireMatchingTypes(TableSchema child, Constraint.ForeignKey key, TableSchema parent) {
        for (int i = 0; i < key.columns().size(); i++) {
            ColumnSchema from = child.column(key.columns().get(i));
            ColumnSchema to = parent.column(key.parentColumns().get(i));
            Kind a = from.type().kind();
            Kind b = to.type().kind();
            boolean storedAlike = a == b
                    || (a.isNumeric() && b.isNumeric())
                    || b == Kind.MIXED
                    || (a == Kind.UUID && b == Kind.VARCHAR && !parent.isDeclared());
            if (!storedAlike) {
                throw new SqlError(
                        SqlState.TYPE_MISMATCH,
                        "Foreign key \"" + key.name() + "\" cannot match " + child.name() + "." + from.name() + ", "
                                + from.type() + ", with " + parent.name() + "." + to.name() + ", " + to.type());
            }
        }
    }
}
