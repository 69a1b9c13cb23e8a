package org.rethinksql.internal.catalog.ddl;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.catalog.Sequence;
import org.rethinksql.internal.define.ColumnDefinition;
import org.rethinksql.internal.define.Definition;
import org.rethinksql.internal.define.SequenceMentions;
import org.rethinksql.internal.define.SequenceOptions;
import org.rethinksql.internal.define.SqlText;
import org.rethinksql.internal.define.TableElement;
import org.rethinksql.internal.define.TableElement.Like.Part;
import org.rethinksql.internal.schema.ColumnOptions;
import org.rethinksql.internal.schema.ColumnSchema;
import org.rethinksql.internal.schema.Constraint;
import org.rethinksql.internal.schema.IndexSchema;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.schema.StoredSql;
import org.rethinksql.internal.schema.TableOptions;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.value.Collation;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.SqlMode;

/** Replaces each LIKE of a CREATE TABLE with the columns, constraints and indexes that it stands for. */
final class TableLikeness {
    private final DdlContext context;
    private final List<TableElement> elements = new ArrayList<>();

    TableLikeness(DdlContext context) {
        this.context = context;
    }

    Definition.CreateTable expanded(Definition.CreateTable create) {
        List<ColumnDefinition> columns = new ArrayList<>(create.columns());
        Collation collation = create.collation();
        for (TableElement element : create.elements()) {
            if (element instanceof TableElement.Like like) {
                TableSchema source = context.catalog().table(context.defaultDatabase(), like.source());
                int position =
                        like.position() + columns.size() - create.columns().size();
                if (source.isDeclared()) {
                    columns.addAll(position, Lists.map(source.columns(), column -> copy(source, column, like)));
                    copyElements(source, like);
                    collation = collation != null
                            ? collation
                            : TableOptions.of(source).collation();
                } else {
                    columns.addAll(position, described(source));
                }
            } else {
                elements.add(element);
            }
        }
        return new Definition.CreateTable(
                create.name(), create.ifNotExists(), columns, elements, create.comment(), create.onCommit(), collation);
    }

    /** The columns of a view or an inferred table, as CREATE TABLE AS would make them. */
    private List<ColumnDefinition> described(TableSchema source) {
        String query =
                Views.selectAll(source.name(), context.catalog().variables().mode());
        return Lists.map(
                context.sql().describeFromAllDocuments(query, context.defaultDatabase()),
                column -> TableCreation.columnFor(context, Name.exact(column.label()), column));
    }

    private ColumnDefinition copy(TableSchema source, ColumnSchema column, TableElement.Like like) {
        Set<Part> parts = like.including();
        StoredSql expression =
                parts.contains(column.isComputed() ? Part.GENERATED : Part.DEFAULTS) ? column.defaultValue() : null;

        if (expression != null) {
            expression = SequenceMentions.absolute(expression, source.name().database());
        }
        ColumnDefinition.Identity identity = null;
        if (column.isIdentity() && parts.contains(Part.IDENTITY)) {
            Sequence old = Objects.requireNonNull(new Sequences(context)
                    .find(source.name().database(), Name.exact(Objects.requireNonNull(column.sequence())), false));
            identity = new ColumnDefinition.Identity(
                    column.generatedAlways(),
                    new SequenceOptions(old.start(), old.increment(), old.min(), old.max(), old.cycle(), false, null));
        }
        return new ColumnDefinition(
                Name.exact(column.name()),
                ColumnTypes.exactly(column.type()),
                !column.nullable(),
                expression == null ? null : text(expression, like),
                identity,
                parts.contains(Part.COMMENTS) ? column.comment() : null,
                expression != null && column.isComputed(),
                parts.contains(Part.DEFAULTS) ? column.options().withDefaultName(null) : ColumnOptions.NONE);
    }

    /** Foreign keys are never copied. */
    private void copyElements(TableSchema source, TableElement.Like like) {
        boolean indexes = like.including().contains(Part.INDEXES);
        if (indexes && !source.primaryKey().isEmpty()) {
            elements.add(new TableElement.PrimaryKey(
                    null, Lists.map(source.primaryKey(), Name::exact), TableElement.KeyOptions.NONE));
        }
        for (Constraint constraint : source.constraints()) {
            if (constraint instanceof Constraint.Check check && like.including().contains(Part.CONSTRAINTS)) {
                elements.add(new TableElement.Check(Name.exact(check.name()), null, text(check.condition(), like)));
            } else if (constraint instanceof Constraint.ExpressionIndex index && indexes) {
                StoredSql where = index.where();
                elements.add(new TableElement.ExpressionIndex(
                        null,
                        index.unique(),
                        Lists.map(index.keys(), key -> text(key, like)),
                        where == null ? null : text(where, like),
                        null));
            } else if (constraint instanceof Constraint.Unique unique && indexes) {
                var options = new TableElement.KeyOptions(unique.prefixes(), unique.nullsEqual(), unique.deferral());
                List<Name> columns = Lists.map(unique.columns(), Name::exact);
                elements.add(
                        unique.primary()
                                ? new TableElement.PrimaryKey(null, columns, options)
                                : new TableElement.Unique(kept(unique.name()), columns, options));
            }
        }
        List<String> implied = Lists.map(source.constraints(), Constraint::name);
        for (IndexSchema index : source.indexes()) {
            if (indexes && !index.paths().isEmpty() && !implied.contains(index.name())) {
                elements.add(new TableElement.Index(
                        kept(index.name()),
                        Lists.map(index.paths(), path -> Lists.map(path, Name::exact)),
                        index.multi(),
                        TableOptions.of(source).prefixes().getOrDefault(index.name(), List.of())));
            }
        }
    }

    /** MySQL's copy of an index has the same name. */
    private @Nullable Name kept(String index) {
        return context.has(SqlMode.Choice.MYSQL_TABLES) ? Name.exact(index) : null;
    }

    private static SqlText text(StoredSql sql, TableElement.Like like) {
        return new SqlText(
                sql.text(), Objects.requireNonNull(like.source().name().position()), sql.mode());
    }
}
