package org.rethinksql.internal.catalog.ddl;

import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.rethinksql.internal.catalog.Declaration;
import org.rethinksql.internal.error.Position;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.lex.Lexer;
import org.rethinksql.internal.lex.Token;
import org.rethinksql.internal.parse.Parser;
import org.rethinksql.internal.schema.StoredSql;
import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.value.SqlMode;

/**
 * Protects the views that read a table or a view, in a mode that does. It sees those of the same database, and the
 * session's temporary ones.
 */
final class DependentViews {
    private final DdlContext context;
    private final TableName read;
    private final Map<TableName, Declaration.View> views = new LinkedHashMap<>();

    DependentViews(DdlContext context, TableName read) {
        this.context = context;
        this.read = read;
        if (context.has(SqlMode.Choice.POSTGRESQL_TABLES)) {
            collect(read.database());
            if (!read.isTemporary() && context.client().temporaryStore() != null) {
                collect(TableName.TEMPORARY);
            }
        }
    }

    private void collect(String database) {
        context.snapshots().recent(database).declarations().byName().forEach((name, declaration) -> {
            TableName each = new TableName(database, name);
            if (declaration instanceof Declaration.View view
                    && !each.equals(read)
                    && Views.mentions(view, read.name())
                    && reads(each)) {
                views.put(each, view);
            }
        });
    }

    /** A view that is broken already is not protected. */
    private boolean reads(TableName view) {
        try {
            return context.sql()
                    .tables(Views.selectAll(view, context.catalog().variables().mode()), view.database())
                    .containsValue(read);
        } catch (SqlError e) {
            if (e.state().code().startsWith("42")) {
                return false;
            }
            throw e;
        }
    }

    void requireNoneBut(Collection<TableName> dropped) {
        for (TableName view : views.keySet()) {
            if (!dropped.contains(view)) {
                throw needed(view, read.toString());
            }
        }
    }

    /** Fails if a view reads a column that the changed table lacks. */
    void requireColumnsIn(TableSchema changed) {
        for (TableName view : views.keySet()) {
            try {
                context.sql()
                        .checkAgainst(
                                Views.selectAll(
                                        view, context.catalog().variables().mode()),
                                changed);
            } catch (SqlError e) {
                throw e.state() == SqlState.UNKNOWN_COLUMN ? needed(view, "that column of " + read) : e;
            }
        }
    }

    private static SqlError needed(TableName view, String what) {
        return new SqlError(
                SqlState.DEPENDENT_OBJECTS_EXIST,
                "View " + view + " reads " + what + ". Drop the view first, or add CASCADE");
    }

    /** The step that makes the views follow a rename. It must be prepared before the rename, and run after it. */
    Runnable following(String newName) {
        Map<TableName, Declaration.View> changed = new LinkedHashMap<>();
        views.forEach((name, view) -> changed.put(
                name, new Declaration.View(renamed(name, view.query(), newName), view.columns(), view.comment())));
        return () -> changed.forEach((name, view) -> context.swap(name, Objects.requireNonNull(views.get(name)), view));
    }

    private StoredSql renamed(TableName view, StoredSql query, String newName) {
        Set<Position> places = new HashSet<>();
        context.sql().tablesOfView(query, view.database()).forEach((name, table) -> {
            if (table.equals(read)) {
                places.add(name.name().position());
            }
        });
        String text = query.text();
        List<Token> tokens = Lexer.tokenize(text, query.mode());
        for (int i = tokens.size() - 1; i >= 0; i--) {
            Token token = tokens.get(i);
            if (places.contains(token.position())) {
                String head = text.substring(0, token.start()) + StoredSql.quoted(newName, query.mode());
                String tail = text.substring(token.end());
                // The old name stays as an alias, unless there is one.
                String aliased = head + " AS " + StoredSql.quoted(read.name(), query.mode()) + tail;
                text = parses(query.withText(aliased)) ? aliased : head + tail;
            }
        }
        return query.withText(text);
    }

    private static boolean parses(StoredSql query) {
        try {
            Parser.query(query.text(), query.mode());
            return true;
        } catch (SqlError e) {
            return false;
        }
    }
}
