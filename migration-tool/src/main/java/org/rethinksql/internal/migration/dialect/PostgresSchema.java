package org.rethinksql.internal.migration.dialect;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import org.rethinksql.internal.migration.model.Table;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.SqlType;

final class PostgresSchema extends SchemaReader {
    PostgresSchema(Connection connection) throws SQLException {
        super(connection);
    }

    /** Leaves out partitions, because their rows are read through the partitioned table. */
    @Override
    public List<String> tables() throws SQLException {
        return strings("""
                SELECT relname FROM pg_class c JOIN pg_namespace n ON n.oid = relnamespace
                WHERE nspname = current_schema() AND relkind IN ('r', 'p', 'f') AND NOT relispartition ORDER BY 1""");
    }

    @Override
    public List<String> notCopied() throws SQLException {
        return strings("""
                SELECT relname || ' is a view or a sequence, and is not copied'
                FROM pg_class c JOIN pg_namespace n ON n.oid = relnamespace
                WHERE nspname = current_schema() AND relkind IN ('v', 'm', 'S')
                    AND NOT EXISTS (SELECT 1 FROM pg_depend WHERE objid = c.oid AND deptype IN ('a', 'i', 'e'))
                UNION
                SELECT proname || ' is a function or a procedure, and is not copied'
                FROM pg_proc p JOIN pg_namespace n ON n.oid = pronamespace
                WHERE nspname = current_schema()
                  AND NOT EXISTS (SELECT 1 FROM pg_depend WHERE objid = p.oid AND deptype IN ('i', 'e'))
                UNION
                SELECT 'The schema ' || schemaname || ' is not copied. Choose it with currentSchema= in the URL'
                FROM pg_tables WHERE schemaname NOT IN (current_schema(), 'pg_catalog', 'information_schema')""");
    }

    /**
     * This includes inheritance: a query on a parent table also returns its children's rows, so they are copied twice.
     */
    @Override
    List<String> partsNotCopied(String table) throws SQLException {
        return strings("""
                SELECT part FROM (
                    SELECT tgrelid, 'the trigger ' || tgname FROM pg_trigger WHERE NOT tgisinternal
                    UNION ALL SELECT ev_class, 'the rule ' || rulename FROM pg_rewrite
                    UNION ALL SELECT polrelid, 'the policy ' || polname FROM pg_policy
                    UNION ALL SELECT conrelid, 'the exclusion constraint ' || conname FROM pg_constraint WHERE contype = 'x'
                    UNION ALL SELECT inhparent, 'its copy includes the rows of ' || relname || ', whose inheritance'
                    FROM pg_inherits JOIN pg_class c ON c.oid = inhrelid WHERE NOT relispartition
                ) parts (owner, part) WHERE owner = ?::regclass ORDER BY 1""", Name.quote(table));
    }

    @Override
    public long estimateRows(String table, Dialect dialect) throws SQLException {
        long known = Queries.number(
                connection, "SELECT reltuples::bigint FROM pg_class WHERE oid = ?::regclass", Name.quote(table));
        return known > 0 ? known : super.estimateRows(table, dialect);
    }

    @Override
    ColumnType typeOf(JdbcColumn column) throws SQLException {
        String name = strings(
                        "SELECT format_type(atttypid, atttypmod) FROM pg_attribute WHERE attrelid = ?::regclass AND attname = ?",
                        Name.quote(column.table()),
                        column.name())
                .get(0);
        SqlType type = switch (name.endsWith("[]") ? "json" : column.typeName()) {
            case "json", "jsonb" -> SqlType.JSON;
            case "uuid" -> SqlType.UUID;
            case "interval" -> SqlType.INTERVAL;
            case "timestamptz" -> new SqlType(Kind.TIMESTAMPTZ, column.digits(), SqlType.ANY);
            case "timetz", "money", "bit" -> SqlType.VARCHAR;
            default -> super.typeOf(column).type();
        };
        return new ColumnType(type, name);
    }

    @Override
    long nextValue(String table, String column) throws SQLException {
        return Queries.number(
                connection,
                "SELECT COALESCE(last_value + increment_by, start_value) FROM pg_sequences"
                        + " WHERE format('%I.%I', schemaname, sequencename) = pg_get_serial_sequence(?, ?)",
                Name.quote(table),
                column);
    }

    @Override
    List<Table.Index> indexes(String table) throws SQLException {
        String sql = """
                SELECT relname, indisunique, ARRAY(
                    SELECT CASE WHEN indpred IS NULL THEN COALESCE(attname::text, '') ELSE '' END
                    FROM unnest(indkey::int[]) WITH ORDINALITY k (number, place)
                    LEFT JOIN pg_attribute ON attrelid = indrelid AND attnum = number
                    WHERE place <= indnkeyatts ORDER BY place)
                FROM pg_index JOIN pg_class c ON c.oid = indexrelid WHERE indrelid = ?::regclass ORDER BY 1""";
        return Queries.list(
                connection,
                sql,
                row -> new Table.Index(
                        row.getString(1), List.of((String[]) row.getArray(3).getArray()), row.getBoolean(2)),
                Name.quote(table));
    }

    @Override
    List<Table.Check> checks(String table) throws SQLException {
        return checks(
                "SELECT conname, pg_get_expr(conbin, conrelid) FROM pg_constraint"
                        + " WHERE conrelid = ?::regclass AND contype = 'c' ORDER BY 1",
                Name.quote(table));
    }
}
