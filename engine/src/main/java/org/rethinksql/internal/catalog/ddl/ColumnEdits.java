package org.rethinksql.internal.catalog.ddl;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.catalog.ServerCatalog;
import org.rethinksql.internal.define.ColumnDefinition;
import org.rethinksql.internal.define.SequenceMentions;
import org.rethinksql.internal.define.SqlText;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.lex.TypeNames;
import org.rethinksql.internal.schema.Constraint;
import org.rethinksql.internal.schema.IndexSchema;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.schema.QualifiedName;
import org.rethinksql.internal.schema.StoredSql;
import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.value.Casts;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.MySqlType;
import org.rethinksql.internal.value.SqlMode;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.value.Storage;
import org.rethinksql.internal.value.TypedValue;
import org.rethinksql.internal.value.Variants;

/** Adds, drops and changes columns in a {@link TableDefinitionBuilder}. */
final class ColumnEdits {
    private final DdlContext context;
    private final TableDefinitionBuilder builder;
    private final ConstraintEdits constraints;
    private final IdentityEdits identities;

    /** The table as it is stored now, or null if it is being created. */
    private final @Nullable TableSchema original;

    ColumnEdits(DdlContext context, TableDefinitionBuilder builder, @Nullable TableSchema original) {
        this.context = context;
        this.builder = builder;
        this.constraints = new ConstraintEdits(context, builder);
        this.identities = new IdentityEdits(context, builder);
        this.original = original;
    }

    /** Adds a column. Values that documents already hold in that field are kept, and must fit the column. */
    void add(ColumnDefinition definition) {
        SqlType type = typeOf(definition);
        TableDefinitionBuilder.Column column =
                new TableDefinitionBuilder.Column(freeName(definition.name(), builder.columnNames()), type);
        column.options = definition.options();
        builder.columns.add(column);
        column.nullable = !definition.notNull();
        column.comment = definition.comment();
        column.unchecked = true;
        column.hasNewValues = true;
        if (definition.computed()) {
            compute(column, definition);
            return;
        }
        setDefault(column, definition.defaultValue());
        ColumnDefinition.Identity identity = definition.identity();
        Supplier<@Nullable Object> initial = null;
        if (identity != null) {
            LongSupplier numbers = identities.add(column, identity);
            initial = () -> stored(new TypedValue(numbers.getAsLong(), SqlType.BIGINT), type);
        } else if (column.defaultValue != null && !column.defaultValue.text().equalsIgnoreCase("NULL")) {
            var expression = constant(column.defaultValue);
            initial = () -> stored(expression.apply(Map.of()), type);
        } else if (definition.notNull() && context.has(SqlMode.Choice.MYSQL_TABLES)) {
            initial = () -> stored(new TypedValue(MySqlType.of(type).implicitDefault(type), type), type);
        }
        if (original != null) {
            String field = column.name;
            Supplier<@Nullable Object> otherwise = initial != null ? initial : () -> null;
            if (wasDeclared(field)) {
                column.fill = document -> otherwise.get();
            } else if (identity != null) {
                column.fill = withoutOverwriting(definition.name(), document -> otherwise.get());
            } else if (initial != null) {
                column.fill = document -> document.get(field) != null ? document.get(field) : otherwise.get();
            }
        }
    }

    /** A computed column that names no type has that of its expression. */
    private SqlType typeOf(ColumnDefinition definition) {
        SqlText text = definition.defaultValue();
        if (text == null || definition.type().type().kind() != Kind.UNKNOWN) {
            return new ColumnTypes(context, builder).resolve(definition.type());
        }
        SqlType type =
                text.read(sql -> context.sql().immutableType(builder.schema(), text.stored(), "A computed column"));
        return TypeNames.forColumn(type.unconstrained(), text.mode());
    }

    private void compute(TableDefinitionBuilder.Column column, ColumnDefinition definition) {
        SqlType type = column.type;
        SqlText text = Objects.requireNonNull(definition.defaultValue());
        column.defaultValue = context.stored(text);
        column.generatedAlways = true;
        if (original != null) {
            TableSchema sofar = builder.schema();
            var expression = text.read(sql -> context.sql().expression(sofar, text.stored()));
            List<String> read = builder.mentions(text.stored()).read();
            if (read.stream().anyMatch(name -> builder.column(name).fill != null)) {
                throw SqlError.unsupported("A computed column in the statement that gives its sources new values")
                        .at(text.position());
            }
            Function<Map<String, @Nullable Object>, @Nullable Object> fill =
                    document -> stored(expression.apply(document), type);
            column.fill = wasDeclared(column.name) ? fill : withoutOverwriting(definition.name(), fill);
        }
    }

    void dropExpression(TableDefinitionBuilder.Column column, boolean ifExists) {
        if (column.schema().isComputed()) {
            column.generatedAlways = false;
            column.defaultValue = null;
        } else if (!ifExists) {
            throw new SqlError(SqlState.WRONG_OBJECT_STATE, "Column \"" + column.name + "\" is not computed");
        }
    }

    private static SqlError needed(TableDefinitionBuilder.Column column, TableDefinitionBuilder.Column computed) {
        return new SqlError(
                SqlState.DEPENDENT_OBJECTS_EXIST,
                "Column \"" + computed.name + "\" is computed from \"" + column.name + "\". Drop it first");
    }

    private String freeName(Name name, List<String> taken) {
        if (!name.matches(taken, Function.identity()).isEmpty()) {
            throw DdlContext.error(
                    SqlState.DUPLICATE_COLUMN, "Table " + builder.name + " already has a column " + name, name);
        }
        return Names.any(name, "column");
    }

    /** Compiles an expression that is not allowed to read a column. */
    private Function<Map<String, @Nullable Object>, TypedValue> constant(StoredSql sql) {
        return context.sql().expression(new TableDefinitionBuilder(builder.name).schema(), sql);
    }

    private @Nullable Object stored(TypedValue value, SqlType type) {
        Object given = value.value();
        return given == null ? null : Storage.encode(cast(given, value.type(), type, Casts.Mode.ASSIGNMENT), type);
    }

    private Object cast(Object value, SqlType from, SqlType to, Casts.Mode mode) {
        return Casts.cast(value, from, to, mode, context.catalog().variables().casts());
    }

    void setDefault(TableDefinitionBuilder.Column column, @Nullable SqlText value) {
        if (column.schema().isComputed()
                || (column.schema().isIdentity() && (value != null || context.has(SqlMode.Choice.POSTGRESQL_TABLES)))) {
            throw new SqlError(
                    SqlState.SYNTAX_ERROR,
                    (column.sequence == null ? "Computed" : "Identity") + " column \"" + column.name
                            + "\" cannot have a DEFAULT");
        }
        StoredSql checked = value == null
                ? null
                : value.read(sql -> checkDefault(
                        column,
                        SequenceMentions.qualified(
                                context.stored(value), this::databaseOfSequence, builder.name.database())));
        if (column.sequence != null && column.defaultValue != null) {
            builder.ownedSequences.put(column.sequence, column.name);
            column.sequence = null;
        }
        column.defaultValue = checked;
    }

    private String databaseOfSequence(QualifiedName name) {
        String database =
                context.catalog().databaseOfSequence(name, QueryNames.currentFor(context, builder.name.database()));
        if (database.equals(TableName.TEMPORARY) && !builder.name.isTemporary()) {
            throw SqlError.unsupported("A temporary sequence in the default of a stored table");
        }
        return database;
    }

    /** Checks a default by evaluating it, unless it draws from a sequence, since that would use up a value. */
    private StoredSql checkDefault(TableDefinitionBuilder.Column column, StoredSql sql) {
        var expression = constant(sql);
        List<QualifiedName> sequences = SequenceMentions.in(sql);
        ServerCatalog catalog = context.catalog();
        sequences.forEach(name -> catalog.sequence(catalog.databaseOf(name, builder.name.database()), name.name()));
        if (sequences.isEmpty()) {
            TypedValue value = expression.apply(Map.of());
            if (context.has(SqlMode.Choice.MYSQL_TABLES)) {
                checkMySqlDefault(column, value);
            } else if (!Casts.allowed(value.type(), column.type, Casts.Mode.ASSIGNMENT)) {
                throw new SqlError(
                        SqlState.TYPE_MISMATCH,
                        "Column \"" + column.name + "\" is " + column.type + ", but its default is "
                                + value.type().name());
            }
            stored(value, column.type);
        }
        return sql;
    }

    private void checkMySqlDefault(TableDefinitionBuilder.Column column, TypedValue value) {
        String invalid = "Invalid default for column \"" + column.name + "\": ";
        if (value.value() == null && !column.nullable) {
            throw new SqlError(SqlState.INVALID_DEFAULT, invalid + "it is NOT NULL");
        }
        try {
            stored(value, column.type);
        } catch (SqlError e) {
            throw new SqlError(SqlState.INVALID_DEFAULT, invalid + e.reason(), e);
        }
    }

    void drop(TableDefinitionBuilder.Column column, boolean cascade) {
        if (context.has(SqlMode.Choice.MYSQL_TABLES)) {
            MySqlKeys.removeFromKeys(builder, column.name);
        }
        for (TableDefinitionBuilder.Column computed : builder.computedFrom(column)) {
            if (!cascade) {
                throw needed(column, computed);
            }
            drop(computed, true);
        }
        if (builder.keyName != null && builder.primaryKey.contains(column.name)) {
            constraints.drop(builder.keyName, cascade);
        }
        for (Constraint constraint : List.copyOf(builder.constraints)) {
            if (builder.columnsOf(constraint).contains(column.name)) {
                constraints.drop(constraint.name(), cascade);
            }
        }
        builder.indexes.removeIf(
                index -> index.paths().stream().anyMatch(path -> path.get(0).equals(column.name)));
        builder.newSequences.remove(column.sequence);
        builder.ownedSequences.values().removeIf(column.name::equals);
        builder.columns.remove(column);
    }

    void rename(TableDefinitionBuilder.Column column, Name newName) {
        String from = column.name;
        String to = freeName(
                newName,
                builder.columnNames().stream()
                        .filter(name -> !name.equals(from))
                        .toList());
        if (to.equals(from)) {
            return;
        }
        UnaryOperator<List<String>> renamed = names ->
                names.stream().map(name -> name.equals(from) ? to : name).toList();
        builder.constraints.replaceAll(constraint -> {
            if (constraint instanceof Constraint.Check check) {
                return new Constraint.Check(
                        check.name(), builder.mentions(check.condition()).renamed(from, to));
            } else if (constraint instanceof Constraint.ExpressionIndex index) {
                return index.map(expression -> builder.mentions(expression).renamed(from, to));
            }
            List<String> columns = renamed.apply(builder.columnsOf(constraint));
            return constraint instanceof Constraint.ForeignKey key
                    ? TableDefinitionBuilder.with(key, key.name(), columns, key.parent(), key.parentColumns())
                    : ((Constraint.Unique) constraint).with(constraint.name(), columns);
        });
        builder.editReferences((table, key) -> TableDefinitionBuilder.with(
                key, key.name(), key.columns(), key.parent(), renamed.apply(key.parentColumns())));
        for (TableDefinitionBuilder.Column computed : builder.computedFrom(column)) {
            computed.defaultValue = builder.mentions(Objects.requireNonNull(computed.defaultValue))
                    .renamed(from, to);
        }
        builder.ownedSequences.replaceAll((sequence, owner) -> owner.equals(from) ? to : owner);
        builder.primaryKey.replaceAll(name -> name.equals(from) ? to : name);
        builder.indexes.replaceAll(index -> {
            List<List<String>> paths = index.paths().stream()
                    .map(path -> Stream.concat(
                                    renamed.apply(path.subList(0, 1)).stream(),
                                    path.stream().skip(1))
                            .toList())
                    .toList();
            return new IndexSchema(index.name(), paths, index.compound(), index.multi(), true);
        });
        column.fill = wasDeclared(to) ? column.source() : withoutOverwriting(newName, column.source());
        column.name = to;
    }

    private boolean wasDeclared(String field) {
        return original != null
                && original.columns().stream().anyMatch(old -> old.name().equals(field));
    }

    /** Wraps {@code fill} so that it fails on a document that already has the field, rather than overwrite it. */
    private Function<Map<String, @Nullable Object>, @Nullable Object> withoutOverwriting(
            Name field, Function<Map<String, @Nullable Object>, @Nullable Object> fill) {
        return document -> {
            if (document.get(field.text()) != null) {
                String message =
                        "Documents of " + builder.name + " already have a field " + field + ", which would be lost";
                throw DdlContext.error(SqlState.DUPLICATE_COLUMN, message, field);
            }
            return fill.apply(document);
        };
    }

    void retype(TableDefinitionBuilder.Column column, SqlType to, @Nullable SqlText using, Casts.Mode mode) {
        SqlType from = column.type;
        for (TableDefinitionBuilder.Column computed : builder.computedFrom(column)) {
            if (using != null
                    || !(from.equals(to) || (context.has(SqlMode.Choice.MYSQL_TABLES) && isWidening(from, to)))) {
                throw needed(column, computed);
            }
        }
        column.type = to;
        List<String> labels = MySqlType.of(from).labels();
        builder.converts |= !isWidening(from, to)
                || MySqlType.of(from).base() != MySqlType.of(to).base()
                || Collections.indexOfSubList(MySqlType.of(to).labels(), labels) != 0;
        if (column.sequence != null) {
            IdentityEdits.requireWhole(column);
        }
        if (using != null) {
            var expression = using.read(
                    sql -> context.sql().expression(Objects.requireNonNull(original), context.stored(using)));
            column.fill = document -> stored(expression.apply(document), to);
        } else if (isWidening(from, to)) {
            return;
        } else if (context.has(SqlMode.Choice.MYSQL_TABLES)) {
            var source = column.source();
            column.fill = document -> stored(new TypedValue(Storage.decode(source.apply(document), from), from), to);
        } else if (Casts.allowed(from, to, mode)) {
            var source = column.source();
            // Cast without the length first, because an explicit cast would truncate in silence. The assignment cast in
            // stored() then rejects a value that is too long.
            SqlType loose = to.unconstrained();
            column.fill = document -> {
                Object value = Storage.decode(source.apply(document), from);
                return value == null ? null : stored(new TypedValue(cast(value, from, loose, mode), loose), to);
            };
        } else {
            throw new SqlError(
                    SqlState.TYPE_MISMATCH,
                    "Column \"" + column.name + "\" cannot be converted from " + from + " to " + to
                            + " by itself. Add USING CAST(" + Name.quote(column.name) + " AS " + to + ")");
        }
        column.unchecked = true;
        column.hasNewValues = true;
        builder.editReferences((table, key) -> {
            if (key.parentColumns().contains(column.name) && context.checksForeignKeys()) {
                throw new SqlError(
                        SqlState.DEPENDENT_OBJECTS_EXIST,
                        "Foreign key \"" + key.name() + "\" of table " + table + " refers to the values of \""
                                + column.name + "\". Drop that key first");
            }
            return key;
        });
    }

    /** Whether every stored value of {@code from} is valid as {@code to}, so that no row needs rewriting. */
    private static boolean isWidening(SqlType from, SqlType to) {
        if (from.kind() == Kind.ARRAY && to.kind() == Kind.ARRAY) {
            return isWidening(from.scalar(), to.scalar());
        } else if (from.collation() != to.collation()
                || (MySqlType.of(to).base() == MySqlType.Base.BINARY && !from.equals(to))) {
            return false;
        } else if (to.declared() != null && !to.declared().equals(from.declared())) {
            // An ENUM may gain labels.
            return MySqlType.of(to).base() == MySqlType.Base.ENUM
                    && MySqlType.of(from).base() == MySqlType.Base.ENUM
                    && to.declared().labels().containsAll(MySqlType.of(from).labels());
        } else if (from.kind().isInteger() && to.kind().isInteger()) {
            return to.kind() == Kind.BIGINT || from.kind() == Kind.SMALLINT || from.kind() == to.kind();
        }
        boolean longer = to.precision() == SqlType.ANY
                || (from.precision() != SqlType.ANY && to.precision() >= from.precision());
        boolean heldAlike = !Variants.changesValues(from, to);
        return from.kind() == to.kind() && heldAlike && from.scale() == to.scale() && longer;
    }

    void redefine(Name name, ColumnDefinition definition) {
        TableDefinitionBuilder.Column column = builder.column(name);
        if (definition.computed() && !column.schema().isComputed()) {
            throw SqlError.unsupported("Redefining a column as a computed one").at(name.position());
        } else if (definition.identity() == null) {
            identities.remove(column);
        }
        retype(column, typeOf(definition), null, Casts.Mode.EXPLICIT);
        builder.setNotNull(column, definition.notNull() || builder.primaryKey.contains(column.name));
        column.options = definition.options();
        if (definition.computed()) {
            if (!builder.computedFrom(column).isEmpty()) {
                throw needed(column, builder.computedFrom(column).get(0));
            }
            compute(column, definition);
            column.unchecked = true;
            column.hasNewValues = true;
        } else if (column.sequence == null) {
            dropExpression(column, true);
            setDefault(column, definition.defaultValue());
        }
        if (definition.identity() != null && column.sequence == null) {
            identities.set(column, definition.identity());
        }
        column.comment = definition.comment();
        if (!definition.name().text().equals(name.text())) {
            rename(column, definition.name());
        }
    }
}
