package org.rethinksql.internal.catalog.ddl;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.define.SqlText;
import org.rethinksql.internal.error.Position;
import org.rethinksql.internal.lex.Lexer;
import org.rethinksql.internal.lex.Token;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.schema.QualifiedName;
import org.rethinksql.internal.schema.StoredSql;
import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.value.SqlMode;

/** The tables that a query names. It can fix their meaning, which depends on the search path and the temporary tables. */
final class QueryNames {
    private final SqlText query;
    private final Map<QualifiedName, TableName> tables;

    QueryNames(DdlContext context, SqlText query, String current) {
        this.query = query;
        this.tables = query.read(sql -> context.sql().tables(sql, current));
    }

    /** The current database for the query of a view. In the native mode, a stored view starts from its own. */
    static String currentFor(DdlContext context, String viewDatabase) {
        return viewDatabase.equals(TableName.TEMPORARY) || context.has(SqlMode.Choice.PUBLIC_SCHEMA)
                ? context.defaultDatabase()
                : viewDatabase;
    }

    boolean readsTemporary() {
        return tables.values().stream().anyMatch(TableName::isTemporary);
    }

    /** The query with the database written before each table that is not in {@code own}. */
    SqlText qualifiedOutside(@Nullable String own) {
        Map<Position, String> before = new HashMap<>();
        Map<Position, String> instead = new HashMap<>();
        tables.forEach((name, table) -> {
            Name database = name.database();
            // The names in a view's text get a database that has no position.
            Position position = (database == null ? name.name() : database).position();
            if (position != null && !table.database().equals(own)) {
                (database == null ? before : instead).put(position, StoredSql.quoted(table.database(), query.mode()));
            }
        });
        StringBuilder text = new StringBuilder();
        int copied = 0;
        for (Token token : Lexer.tokenize(query.sql(), query.mode())) {
            if (before.containsKey(token.position())) {
                text.append(query.sql(), copied, token.start())
                        .append(before.get(token.position()))
                        .append('.');
                copied = token.start();
            } else if (instead.containsKey(token.position())
                    && token.toName().text().equals("public")) {
                text.append(query.sql(), copied, token.start()).append(instead.get(token.position()));
                copied = token.end();
            }
        }
        return new SqlText(text.append(query.sql().substring(copied)).toString(), query.position(), query.mode());
    }
}
