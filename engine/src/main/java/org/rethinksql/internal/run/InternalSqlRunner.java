package org.rethinksql.internal.run;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.bind.BindContext;
import org.rethinksql.internal.bind.Binder;
import org.rethinksql.internal.catalog.ddl.SqlRunner;
import org.rethinksql.internal.eval.Decoding;
import org.rethinksql.internal.eval.Evaluator;
import org.rethinksql.internal.function.Environment;
import org.rethinksql.internal.parse.Parser;
import org.rethinksql.internal.plan.PlannerOptions;
import org.rethinksql.internal.plan.Pushdown;
import org.rethinksql.internal.schema.Catalog;
import org.rethinksql.internal.schema.ColumnSchema;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.schema.QualifiedName;
import org.rethinksql.internal.schema.ResultColumn;
import org.rethinksql.internal.schema.StoredSql;
import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.syntax.Node;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.tree.Rel;
import org.rethinksql.internal.value.EnumType;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.SqlMode;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.value.TypedValue;

/** Runs the SQL that DDL, constraints and tools hold as text. */
final class InternalSqlRunner implements SqlRunner {
    private final SessionState session;

    InternalSqlRunner(SessionState session) {
        this.session = session;
    }

    @Override
    public List<ResultColumn> describe(String sql, String database) {
        return session.prepare(sql).describe(database).columns();
    }

    @Override
    public List<ResultColumn> describeFromAllDocuments(String sql, String database) {
        Binder binder = new Attempt(session, database, null, session.plannerOptions()).binder;
        binder.query(Parser.query(sql, session.mode()));
        session.catalog().analyzeInferred(binder.tables());

        return describe(sql, database);
    }

    @Override
    public Map<QualifiedName, TableName> tables(String sql, String database) {
        Map<QualifiedName, TableName> tables = new HashMap<>();
        bind(new StoredSql(sql, session.mode()), database, (defaultDatabase, name) -> {
            TableSchema table = session.catalog().table(defaultDatabase, name);
            tables.put(name, table.name());
            return table;
        });
        return tables;
    }

    @Override
    public Map<QualifiedName, TableName> tablesOfView(StoredSql query, String database) {
        Map<QualifiedName, TableName> tables = new HashMap<>();
        bind(query, database, (defaultDatabase, name) -> {
            Name written = name.database();
            TableSchema table = session.catalog()
                    .table(
                            defaultDatabase,
                            written == null ? new QualifiedName(Name.exact(database), name.name()) : name);
            // The names in the text of another view get a database that has no position.
            if (written == null || written.position() != null) {
                tables.put(name, table.name());
            }
            return table;
        });
        return tables;
    }

    @Override
    public void checkAgainst(String sql, TableSchema changed) {
        bind(new StoredSql(sql, session.mode()), session.database(), (defaultDatabase, name) -> {
            TableSchema table = session.catalog().table(defaultDatabase, name);
            return table.name().equals(changed.name()) ? changed : table;
        });
    }

    /** Binds a query, and finds its tables in the given way. */
    private void bind(StoredSql query, String database, BiFunction<String, QualifiedName, TableSchema> find) {
        Catalog catalog = new Catalog() {
            @Override
            public TableSchema table(String defaultDatabase, QualifiedName name) {
                return find.apply(defaultDatabase, name);
            }

            @Override
            public @Nullable EnumType enumType(String defaultDatabase, QualifiedName name) {
                return session.catalog().enumType(defaultDatabase, name);
            }

            @Override
            public @Nullable ColumnSchema findMissedColumn(TableSchema table, Name column) {
                return session.catalog().findMissedColumn(table, column);
            }

            @Override
            public SqlType usualType(TableSchema table, ColumnSchema column) {
                return session.catalog().usualType(table, column);
            }
        };
        BindContext context =
                new BindContext(catalog, session.environment(database).inMode(query.mode()), null, table -> Map.of());
        new Attempt(session, context, session.plannerOptions()).binder.query(Parser.query(query.text(), query.mode()));
    }

    @Override
    public long update(String sql, String database) {
        PlannerOptions cheapest =
                new PlannerOptions(Pushdown.AUTO, true, session.plannerOptions().statistics(), false);
        return ((Outcome.Count) session.prepare(sql).execute(List.of(), RunOptions.PLAIN, database, cheapest)).rows();
    }

    @Override
    public Function<Map<String, @Nullable Object>, TypedValue> expression(TableSchema table, StoredSql sql) {
        Node node = Parser.expression(sql.text(), sql.mode());
        Function<Map<String, @Nullable Object>, TypedValue> first = compile(table, node, sql.mode());
        Map<Long, Function<Map<String, @Nullable Object>, TypedValue>> byStatement =
                new HashMap<>(Map.of(session.statementNumber(), first));
        // The caller may keep this function. Compile it again for each statement, so that now() stays current.
        return document -> {
            if (!byStatement.containsKey(session.statementNumber())) {
                byStatement.clear();
            }
            return byStatement
                    .computeIfAbsent(session.statementNumber(), number -> compile(table, node, sql.mode()))
                    .apply(document);
        };
    }

    @Override
    public SqlType immutableType(TableSchema table, StoredSql sql, String user) {
        Node node = Parser.expression(sql.text(), sql.mode());
        Environment here = environment(table, sql.mode());
        Expr value = new Binder(context(here)).expression(table, node).value();
        Immutability.require(
                sql,
                value,
                new Binder(context(Immutability.elsewhere(here)))
                        .expression(table, node)
                        .value(),
                user);
        return value.type();
    }

    private Environment environment(TableSchema table, SqlMode mode) {
        return session.environmentOf(table.name()).inMode(mode);
    }

    private BindContext context(Environment environment) {
        return new BindContext(session.catalog(), environment, List.of(), session.transaction()::pending);
    }

    private Function<Map<String, @Nullable Object>, TypedValue> compile(TableSchema table, Node node, SqlMode mode) {
        Environment environment = environment(table, mode);
        Binder.DocumentExpression bound = new Binder(context(environment).forStoredSql(mode)).expression(table, node);
        Evaluator value =
                session.stage(environment).compile(bound.value(), Lists.map(bound.columns(), Rel.Column::slot));
        return document -> new TypedValue(
                value.evaluate(Decoding.row(document, bound.columns())),
                bound.value().type());
    }
}
