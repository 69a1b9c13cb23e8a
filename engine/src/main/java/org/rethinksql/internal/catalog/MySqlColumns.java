package org.rethinksql.internal.catalog;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.parse.MySqlDefaults;
import org.rethinksql.internal.schema.ColumnSchema;
import org.rethinksql.internal.schema.StoredSql;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.value.Collation;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.MySqlType;
import org.rethinksql.internal.value.SqlMode;
import org.rethinksql.internal.value.SqlType;

/** Describes a column in MySQL's words. */
public final class MySqlColumns {
    private MySqlColumns() {}

    public static String key(TableSchema table, ColumnSchema column) {
        return MySqlKey.mark(table, MySqlKey.of(table), column.name());
    }

    /** The collation of a column of text, or null. */
    public static @Nullable Collation collation(TableSchema table, ColumnSchema column) {
        SqlType type = column.type().shown();
        if (type.kind() != Kind.VARCHAR && type.kind() != Kind.UUID && type.kind() != Kind.MIXED) {
            return null;
        }
        return Objects.requireNonNullElse(
                type.collation(), table.isDeclared() ? Collation.CODE_POINTS : Collation.MYSQL_DEFAULT);
    }

    public static String extra(ColumnSchema column) {
        if (column.sequence() != null) {
            return "auto_increment";
        } else if (column.isComputed()) {
            return column.virtual() ? "VIRTUAL GENERATED" : "STORED GENERATED";
        }
        StoredSql onUpdate = column.onUpdate();
        boolean computesDefault = defaultText(column) != null && !MySqlDefaults.isConstant(column);
        return ((computesDefault ? "DEFAULT_GENERATED " : "")
                        + (onUpdate == null ? "" : "on update " + MySqlDefaults.expression(onUpdate)))
                .strip();
    }

    public static @Nullable String defaultText(ColumnSchema column) {
        return MySqlDefaults.text(column);
    }

    /** A column's line in SHOW CREATE TABLE. */
    static String definition(TableSchema table, ColumnSchema column, Collation ofTable) {
        MySqlType.Base base = MySqlType.of(column.type()).base();
        StringBuilder line = new StringBuilder(
                StoredSql.quoted(column.name(), SqlMode.MYSQL) + " " + MySqlType.columnType(column.type()));
        Collation collation = collation(table, column);
        if (collation != null && collation != ofTable) {
            line.append(" CHARACTER SET ")
                    .append(collation.characterSet())
                    .append(" COLLATE ")
                    .append(collation.sqlName());
        }
        if (column.isComputed()) {
            line.append(" GENERATED ALWAYS AS (")
                    .append(column.defaultValue())
                    .append(column.virtual() ? ") VIRTUAL" : ") STORED");
        }
        line.append(column.nullable() ? (base == MySqlType.Base.TIMESTAMP ? " NULL" : "") : " NOT NULL");
        String value = defaultText(column);
        if (value != null && MySqlDefaults.isConstant(column)) {
            line.append(" DEFAULT ").append(base == MySqlType.Base.BIT ? value : MySqlType.literal(value));
        } else if (value != null) {
            line.append(" DEFAULT ").append(MySqlDefaults.isNow(value) ? value : "(" + value + ")");
        } else if (column.nullable() && !column.isComputed() && !base.isLarge()) {
            line.append(" DEFAULT NULL");
        }
        StoredSql onUpdate = column.onUpdate();
        String comment = column.comment();
        return line
                + (onUpdate == null ? "" : " ON UPDATE " + MySqlDefaults.expression(onUpdate))
                + (column.sequence() == null ? "" : " AUTO_INCREMENT")
                + (comment == null ? "" : " COMMENT " + MySqlType.literal(comment));
    }
}
