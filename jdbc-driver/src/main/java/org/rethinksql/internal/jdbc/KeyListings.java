package org.rethinksql.internal.jdbc;

import java.sql.DatabaseMetaData;
import java.sql.ResultSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.catalog.Metadata;
import org.rethinksql.internal.schema.Constraint;
import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.value.Product;

/** Primary and foreign keys, with the columns and the order that JDBC specifies. */
final class KeyListings {
    private KeyListings() {}

    static ResultSet primaryKeys(Namespaces names, Metadata metadata, List<TableSchema> tables) {
        Listing listing = new Listing("TABLE_CAT TABLE_SCHEM TABLE_NAME COLUMN_NAME KEY_SEQ:short PK_NAME");
        for (TableSchema table : tables) {
            int position = 0;
            for (String column : metadata.primaryKey(table).parts()) {
                listing.add(
                        names.catalog(table.name().database()),
                        names.schema(table.name().database()),
                        table.name().name(),
                        column,
                        ++position,
                        primaryKeyName(names, metadata, table));
            }
        }
        return listing.sortedBy(names.product() == Product.POSTGRESQL ? "KEY_SEQ" : "COLUMN_NAME");
    }

    static String primaryKeyName(Namespaces names, Metadata metadata, TableSchema table) {
        return names.product() == Product.MYSQL
                ? "PRIMARY"
                : metadata.primaryKey(table).name();
    }

    static ResultSet imported(Namespaces names, Metadata metadata, List<TableSchema> children) {
        return foreignKeys(names, metadata, children, parent -> true)
                .sortedBy("PKTABLE_SCHEM", "PKTABLE_NAME", "FK_NAME", "KEY_SEQ");
    }

    static ResultSet between(
            Namespaces names, Metadata metadata, List<TableSchema> parents, List<TableSchema> children) {
        Set<TableName> wanted = parents.stream().map(TableSchema::name).collect(Collectors.toSet());
        return foreignKeys(names, metadata, children, wanted::contains)
                .sortedBy("FKTABLE_SCHEM", "FKTABLE_NAME", "FK_NAME", "KEY_SEQ");
    }

    /** A foreign key stays within its database. */
    static ResultSet exported(Namespaces names, Metadata metadata, List<TableSchema> parents) {
        List<TableSchema> children = parents.stream()
                .map(parent -> parent.name().database())
                .distinct()
                .flatMap(database -> metadata.tables(database).stream())
                .toList();
        return between(names, metadata, parents, children);
    }

    private static Listing foreignKeys(
            Namespaces names, Metadata metadata, List<TableSchema> children, Predicate<TableName> wantedParent) {
        Listing listing = new Listing("""
                PKTABLE_CAT PKTABLE_SCHEM PKTABLE_NAME PKCOLUMN_NAME FKTABLE_CAT FKTABLE_SCHEM FKTABLE_NAME
                FKCOLUMN_NAME KEY_SEQ:short UPDATE_RULE:short DELETE_RULE:short FK_NAME PK_NAME DEFERRABILITY:short""");
        for (TableSchema child : children) {
            for (Constraint.ForeignKey key : metadata.foreignKeys(child)) {
                if (!wantedParent.test(key.parent())) {
                    continue;
                }
                String parentKey = parentKeyName(names, metadata, key);
                for (int index = 0; index < key.columns().size(); index++) {
                    listing.add(
                            names.catalog(key.parent().database()),
                            names.schema(key.parent().database()),
                            key.parent().name(),
                            key.parentColumns().get(index),
                            names.catalog(child.name().database()),
                            names.schema(child.name().database()),
                            child.name().name(),
                            key.columns().get(index),
                            index + 1,
                            rule(key.onUpdate(), names.product()),
                            rule(key.onDelete(), names.product()),
                            key.name(),
                            parentKey,
                            switch (key.deferral()) {
                                case NONE -> DatabaseMetaData.importedKeyNotDeferrable;
                                case IMMEDIATE -> DatabaseMetaData.importedKeyInitiallyImmediate;
                                case DEFERRED -> DatabaseMetaData.importedKeyInitiallyDeferred;
                            });
                }
            }
        }
        return listing;
    }

    private static @Nullable String parentKeyName(Namespaces names, Metadata metadata, Constraint.ForeignKey key) {
        Set<String> columns = Set.copyOf(key.parentColumns());
        NameFilter database = NameFilter.exact(key.parent().database());
        for (TableSchema parent : new TableSelector(metadata)
                .tables(database, NameFilter.exact(key.parent().name()))) {
            if (columns.equals(Set.copyOf(parent.primaryKey()))) {
                return primaryKeyName(names, metadata, parent);
            }
            for (Constraint constraint : parent.constraints()) {
                if (constraint instanceof Constraint.Unique unique && columns.equals(Set.copyOf(unique.columns()))) {
                    return unique.name();
                }
            }
        }
        return null;
    }

    private static int rule(Constraint.Action action, Product product) {
        return switch (action) {
            case NO_ACTION ->
                product == Product.MYSQL ? DatabaseMetaData.importedKeyRestrict : DatabaseMetaData.importedKeyNoAction;
            case RESTRICT -> DatabaseMetaData.importedKeyRestrict;
            case CASCADE -> DatabaseMetaData.importedKeyCascade;
            case SET_NULL -> DatabaseMetaData.importedKeySetNull;
            case SET_DEFAULT -> DatabaseMetaData.importedKeySetDefault;
        };
    }
}
