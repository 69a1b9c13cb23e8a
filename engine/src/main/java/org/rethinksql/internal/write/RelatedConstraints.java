package org.rethinksql.internal.write;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import org.rethinksql.internal.catalog.ServerCatalog;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.schema.ColumnSchema;
import org.rethinksql.internal.schema.Constraint;
import org.rethinksql.internal.schema.QualifiedName;
import org.rethinksql.internal.schema.StoredSql;
import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.schema.UniqueRemainder;
import org.rethinksql.internal.value.Storage;

/** Looks up the constraints that span several rows: UNIQUE, and foreign keys from and to a table. */
final class RelatedConstraints {
    private final ServerCatalog catalog;

    private final TableWriter.Expressions expressions;

    /** Parsing a key's expressions costs more than a small write, so each table's last keys are kept. */
    private final Map<TableName, Map.Entry<TableSchema, List<Unique>>> uniques = new HashMap<>();

    RelatedConstraints(ServerCatalog catalog, TableWriter.Expressions expressions) {
        this.catalog = catalog;
        this.expressions = expressions;
    }

    record Unique(Constraint declaration, KeyColumns key) {
        String name() {
            return declaration.name();
        }
    }

    record Reference(Constraint.ForeignKey declaration, KeyColumns child, KeyColumns parent) {
        boolean withinOneTable() {
            return child.table().name().equals(parent.table().name());
        }
    }

    List<Unique> uniques(TableSchema table) {
        if (table.constraints().stream()
                .noneMatch(each -> each instanceof Constraint.ExpressionIndex
                        || (each instanceof Constraint.Unique key
                                && (key.nullsEqual() || !key.prefixes().isEmpty())))) {
            return readUniques(table);
        }
        TableSchema definition = table.withEstimatedRows(0);
        Map.Entry<TableSchema, List<Unique>> known = uniques.get(table.name());
        if (known == null || !known.getKey().equals(definition)) {
            known = Map.entry(definition, readUniques(table));
            uniques.put(table.name(), known);
        }
        return known.getValue();
    }

    private List<Unique> readUniques(TableSchema table) {
        List<Unique> found = new ArrayList<>();
        KeyColumns primary = KeyColumns.primary(table);
        if (primary.isCollated()) {
            // RethinkDB takes keys that differ only in case for two.
            found.add(new Unique(new Constraint.Unique(catalog.primaryKeyName(table), table.primaryKey()), primary));
        }
        for (Constraint constraint : table.constraints()) {
            if (constraint instanceof Constraint.Unique unique) {
                found.add(new Unique(unique, new KeyColumns(table, unique.columns())));
                Constraint.ExpressionIndex remainder = UniqueRemainder.of(table, unique);
                if (remainder != null) {
                    found.add(new Unique(unique, new ExpressionKey(table, unique, remainder, expressions)));
                }
            } else if (constraint instanceof Constraint.ExpressionIndex index && index.unique()) {
                found.add(new Unique(index, new ExpressionKey(table, index, index, expressions)));
            }
        }
        return found;
    }

    /** False under MySQL's {@code foreign_key_checks = 0}. */
    boolean checksForeignKeys() {
        return catalog.variables().checksForeignKeys();
    }

    /** The foreign keys of a table. While they are not checked, one whose parent does not exist is left out. */
    List<Reference> from(TableSchema child) {
        List<Reference> found = new ArrayList<>();
        for (Constraint.ForeignKey key : enforced(child)) {
            if (checksForeignKeys()
                    || catalog.snapshots()
                            .recent(key.parent().database())
                            .names()
                            .contains(key.parent().name())) {
                found.add(reference(
                        key, child, catalog.table(key.parent().database(), QualifiedName.exact(key.parent()))));
            }
        }
        return found;
    }

    /** The foreign keys that point at a table. */
    List<Reference> to(TableSchema parent) {
        List<Reference> found = new ArrayList<>();
        for (TableSchema child : catalog.referrers(parent.name())) {
            for (Constraint.ForeignKey key : enforced(child)) {
                if (key.parent().equals(parent.name())) {
                    found.add(reference(key, child, parent));
                }
            }
        }
        return found;
    }

    /** Throws a {@link SerializationFailure} if DDL has since changed how a table's rows are stored or checked. */
    void requireCurrent(TableSchema table) {
        TableName name = table.name();
        try {
            if (!essentials(table).equals(essentials(catalog.table(name.database(), QualifiedName.exact(name))))) {
                throw new SerializationFailure("another client has altered table " + name);
            }
        } catch (SqlError e) {
            throw WriteQueries.isMissing(e)
                    ? new SerializationFailure("another client has dropped or renamed table " + name)
                    : e;
        }
    }

    private static List<Object> essentials(TableSchema table) {
        return table.isDeclared()
                ? List.of(table.keyField(), table.columns(), table.primaryKey(), table.constraints())
                : List.of(table.keyField());
    }

    /**
     * Whether writing a column needs the client: it has a key, identity, UNIQUE, CHECK or foreign key, feeds a computed column, or is reserved, or its table has ON UPDATE.
     */
    boolean involve(TableSchema table, ColumnSchema column) {
        String name = column.name();
        return column.path().get(0).equals(table.keyField())
                || column.path().get(0).equals(Storage.MARK_FIELD)
                || column.sequence() != null
                || table.columns().stream().anyMatch(other -> other.onUpdate() != null)
                || table.columns().stream()
                        .anyMatch(other -> other.isComputed()
                                && (other.name().equals(name)
                                        || mentions(Objects.requireNonNull(other.defaultValue()), name)))
                || table.primaryKey().contains(name)
                || table.constraints().stream().anyMatch(constraint -> mentions(constraint, name))
                || to(table).stream()
                        .anyMatch(reference -> reference.parent().names().contains(name));
    }

    /**
     * Whether a constraint involves a column. A CHECK is matched as text, which can give a false yes but no false no.
     */
    static boolean mentions(Constraint constraint, String column) {
        if (constraint instanceof Constraint.Unique unique) {
            return unique.columns().contains(column);
        } else if (constraint instanceof Constraint.ForeignKey key) {
            return !key.inferred() && key.columns().contains(column);
        } else if (constraint instanceof Constraint.ExpressionIndex index) {
            return index.unique() && index.expressions().stream().anyMatch(each -> mentions(each, column));
        }
        return mentions(((Constraint.Check) constraint).condition(), column);
    }

    static boolean mentions(StoredSql sql, String column) {
        return !column.matches("\\w+")
                || Pattern.compile("(?i)(?<!\\w)" + column + "(?!\\w)")
                        .matcher(sql.text())
                        .find();
    }

    private List<Constraint.ForeignKey> enforced(TableSchema table) {
        List<Constraint.ForeignKey> keys = new ArrayList<>();
        for (Constraint constraint : table.constraints()) {
            if (constraint instanceof Constraint.ForeignKey key && !key.inferred()) {
                keys.add(key);
            }
        }
        return keys;
    }

    private static Reference reference(Constraint.ForeignKey key, TableSchema child, TableSchema parent) {
        KeyColumns referred = new KeyColumns(parent, key.parentColumns());
        return new Reference(key, referred.referredBy(child, key.columns()), referred);
    }
}
