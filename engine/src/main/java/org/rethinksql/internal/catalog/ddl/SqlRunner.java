package org.rethinksql.internal.catalog.ddl;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.schema.QualifiedName;
import org.rethinksql.internal.schema.ResultColumn;
import org.rethinksql.internal.schema.StoredSql;
import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.value.TypedValue;

/** Lets DDL check and run the SQL that it contains: queries, defaults and conditions. */
public interface SqlRunner {
    /** The columns of a query, which is checked but not run. */
    List<ResultColumn> describe(String sql, String database);

    /** The same columns, with the types of inferred fields taken from every document and not from a sample. */
    List<ResultColumn> describeFromAllDocuments(String sql, String database);

    /** The table that each name of a query means, with those of the views that it reads. */
    Map<QualifiedName, TableName> tables(String sql, String database);

    /** The table that each name in a view's own text means. */
    Map<QualifiedName, TableName> tablesOfView(StoredSql query, String database);

    /** Checks a query as if one table had this definition. */
    void checkAgainst(String sql, TableSchema changed);

    long update(String sql, String database);

    /** An expression as a function of a document. The table may not exist yet; an unknown column is an error. */
    Function<Map<String, @Nullable Object>, TypedValue> expression(TableSchema table, StoredSql sql);

    /** The type of an expression whose value depends on the row alone. Any other is an error, which names {@code user}. */
    SqlType immutableType(TableSchema table, StoredSql sql, String user);
}
