package org.rethinksql.internal.migration.dialect;

import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.SQLException;
import java.util.List;
import org.rethinksql.internal.migration.model.Table;
import org.rethinksql.internal.schema.Constraint;
import org.rethinksql.internal.value.SqlType;

final class H2Schema extends SchemaReader {
    H2Schema(Connection connection) throws SQLException {
        super(connection);
    }

    @Override
    public List<String> notCopied() throws SQLException {
        return strings("""
                SELECT TABLE_NAME || ' is a view, and is not copied' FROM INFORMATION_SCHEMA.VIEWS
                WHERE TABLE_SCHEMA = CURRENT_SCHEMA
                UNION SELECT SEQUENCE_NAME || ' is a sequence, and is not copied' FROM INFORMATION_SCHEMA.SEQUENCES
                WHERE SEQUENCE_SCHEMA = CURRENT_SCHEMA
                UNION SELECT ROUTINE_NAME || ' is a function or a procedure, and is not copied'
                FROM INFORMATION_SCHEMA.ROUTINES WHERE ROUTINE_SCHEMA = CURRENT_SCHEMA
                UNION SELECT 'The schema ' || TABLE_SCHEMA || ' is not copied. Choose it with ;SCHEMA= in the URL'
                FROM INFORMATION_SCHEMA.TABLES
                WHERE TABLE_SCHEMA <> CURRENT_SCHEMA AND UPPER(TABLE_SCHEMA) NOT IN ('INFORMATION_SCHEMA', 'PG_CATALOG')""");
    }

    /** This includes invisible columns, because the driver's metadata does not list them. */
    @Override
    List<String> partsNotCopied(String table) throws SQLException {
        return strings("""
                SELECT 'the trigger ' || TRIGGER_NAME FROM INFORMATION_SCHEMA.TRIGGERS
                WHERE EVENT_OBJECT_SCHEMA = CURRENT_SCHEMA AND EVENT_OBJECT_TABLE = ?1
                UNION SELECT 'the ON UPDATE default of ' || COLUMN_NAME FROM INFORMATION_SCHEMA.COLUMNS
                WHERE TABLE_SCHEMA = CURRENT_SCHEMA AND TABLE_NAME = ?1 AND COLUMN_ON_UPDATE IS NOT NULL
                UNION SELECT 'the invisible column ' || COLUMN_NAME FROM INFORMATION_SCHEMA.COLUMNS
                WHERE TABLE_SCHEMA = CURRENT_SCHEMA AND TABLE_NAME = ?1 AND NOT IS_VISIBLE
                ORDER BY 1""", table);
    }

    @Override
    ColumnType typeOf(JdbcColumn column) throws SQLException {
        SqlType type = switch (column.typeName().endsWith("ARRAY") ? "JSON" : column.typeName()) {
            case "JSON" -> SqlType.JSON;
            case "UUID" -> SqlType.UUID;
            case "DECFLOAT" -> SqlType.DECIMAL;
            case "JAVA_OBJECT" -> SqlType.VARBINARY;
            default -> super.typeOf(column).type();
        };
        return new ColumnType(type, column.typeName());
    }

    @Override
    long nextValue(String table, String column) throws SQLException {
        return Queries.number(
                connection,
                "SELECT IDENTITY_BASE FROM INFORMATION_SCHEMA.COLUMNS"
                        + " WHERE TABLE_SCHEMA = CURRENT_SCHEMA AND TABLE_NAME = ? AND COLUMN_NAME = ?",
                table,
                column);
    }

    /** H2 reports RESTRICT where nothing was declared, and treats the two alike. */
    @Override
    Constraint.Action action(int rule) {
        return rule == DatabaseMetaData.importedKeyRestrict ? Constraint.Action.NO_ACTION : super.action(rule);
    }

    @Override
    List<Table.Check> checks(String table) throws SQLException {
        return checks("""
                SELECT c.CONSTRAINT_NAME, CHECK_CLAUSE FROM INFORMATION_SCHEMA.CHECK_CONSTRAINTS c
                JOIN INFORMATION_SCHEMA.TABLE_CONSTRAINTS t USING (CONSTRAINT_SCHEMA, CONSTRAINT_NAME)
                WHERE TABLE_SCHEMA = CURRENT_SCHEMA AND TABLE_NAME = ? ORDER BY 1""", table);
    }
}
