package org.rethinksql.internal.catalog.pg;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.lex.Lexer;
import org.rethinksql.internal.lex.Token;
import org.rethinksql.internal.schema.ColumnSchema;
import org.rethinksql.internal.schema.Constraint;
import org.rethinksql.internal.schema.IndexSchema;
import org.rethinksql.internal.schema.StoredSql;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.value.Lists;

/**
 * An index as PostgreSQL would have it: one for each key and each CREATE INDEX, whichever RethinkDB indexes serve them.
 *
 * @param key the primary or unique key that it enforces, or null
 * @param where the condition of a partial index
 */
record IndexShape(
        String name,
        List<Part> parts,
        boolean unique,
        Constraint.@Nullable Unique key,
        @Nullable String where) {
    /** A column's name, or an expression. */
    record Part(String text, boolean isColumn) {
        String sql() {
            return isColumn ? StoredSql.written(text) : text;
        }
    }

    boolean isPrimary() {
        return key != null && key.primary();
    }

    boolean isOn(List<String> columns) {
        return where == null
                && parts.size() == columns.size()
                && Set.copyOf(columns(columns)).equals(Set.copyOf(parts));
    }

    /** The primary key, if there is one, and the other constraints. */
    static List<Constraint> constraints(Relation.Table table) {
        List<String> key = table.schema().primaryKey();
        List<Constraint> all = new ArrayList<>(table.schema().constraints());
        if (!key.isEmpty()) {
            all.add(0, new Constraint.Unique(table.keyName(), key, List.of(), false, Constraint.Deferral.NONE, true));
        }
        return all;
    }

    static List<IndexShape> of(Relation.Table table) {
        List<IndexShape> shapes = new ArrayList<>();
        Set<String> named = new HashSet<>();
        for (Constraint constraint : constraints(table)) {
            named.add(constraint.name());
            if (constraint instanceof Constraint.Unique key) {
                shapes.add(new IndexShape(key.name(), columns(key.columns()), true, key, null));
            } else if (constraint instanceof Constraint.ExpressionIndex index) {
                List<Part> parts = Lists.map(index.keys(), key -> part(table.schema(), key));
                shapes.add(new IndexShape(
                        index.name(), parts, index.unique(), null, Objects.toString(index.where(), null)));
            }
        }
        for (IndexSchema index : table.schema().indexes()) {
            if (!named.contains(index.name())
                    && !index.name().startsWith("_rethinksql")
                    && !index.paths().isEmpty()) {
                shapes.add(new IndexShape(
                        index.name(), Lists.map(index.paths(), path -> part(table.schema(), path)), false, null, null));
            }
        }
        return shapes;
    }

    private static List<Part> columns(List<String> names) {
        return Lists.map(names, name -> new Part(name, true));
    }

    private static Part part(TableSchema table, StoredSql key) {
        List<Token> tokens =
                Lists.filter(Lexer.tokenize(key.text(), key.mode()), token -> token.type() != Token.Type.END);
        ColumnSchema column = tokens.size() == 1 && tokens.get(0).isName()
                ? tokens.get(0).toName().find(table.columns(), ColumnSchema::name)
                : null;
        return column == null ? new Part(key.text(), false) : new Part(column.name(), true);
    }

    private static Part part(TableSchema table, List<String> path) {
        return table.columns().stream()
                .filter(column -> column.path().equals(path))
                .map(column -> new Part(column.name(), true))
                .findFirst()
                .orElseGet(() -> new Part(String.join(".", path), path.size() == 1));
    }
}
