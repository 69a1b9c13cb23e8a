package org.rethinksql.internal.catalog;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.rethinksql.internal.error.Position;
import org.rethinksql.internal.lex.Lexer;
import org.rethinksql.internal.lex.Token;
import org.rethinksql.internal.parse.Parser;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.schema.StoredSql;
import org.rethinksql.internal.syntax.Node;
import org.rethinksql.internal.value.Lists;

/**
 * Finds the column references in a stored condition. It parses the text, because a keyword or a type can be spelt like
 * a column.
 */
public final class ColumnReferences {

    private final StoredSql stored;
    private final String table;
    private final List<String> columns;
    private final Map<Position, String> columnAt = new HashMap<>();

    public ColumnReferences(StoredSql stored, String table, List<String> columns) {
        this.stored = stored;
        this.table = table;
        this.columns = columns;
        Deque<Node> unseen = new ArrayDeque<>(List.of(Parser.expression(stored.text(), stored.mode())));
        while (!unseen.isEmpty()) {
            Node node = unseen.pop();
            if (node instanceof Node.Identifier identifier) {
                note(identifier.parts());
            }
            unseen.addAll(operands(node));
        }
    }

    /** The columns that it reads, in the table's order. */
    public List<String> read() {
        return columns.stream().filter(columnAt::containsValue).toList();
    }

    /** The condition with one column renamed. */
    public StoredSql renamed(String from, String to) {
        String sql = stored.text();
        StringBuilder text = new StringBuilder();
        int copied = 0;
        for (Token token : Lexer.tokenize(sql, stored.mode())) {
            if (from.equals(columnAt.get(token.position()))) {
                text.append(sql, copied, token.start()).append(StoredSql.quoted(to, stored.mode()));
                copied = token.end();
            }
        }
        return stored.withText(text.append(sql, copied, sql.length()).toString());
    }

    /**
     * Records the column that an identifier names. A database and table may precede it, and nested fields follow it.
     */
    private void note(List<Name> parts) {
        for (int i = Math.min(2, parts.size() - 1); i >= 0; i--) {
            Name name = parts.get(i);
            List<String> meant = name.matches(columns, Function.identity());
            if (meant.size() == 1 && (i == 0 || isTable(parts.get(i - 1)))) {
                columnAt.put(Objects.requireNonNull(name.position()), meant.get(0));
                return;
            }
        }
    }

    private boolean isTable(Name name) {
        return !name.matches(List.of(table), Function.identity()).isEmpty();
    }

    /** A condition holds no subquery, aggregate or window, so those are not entered. */
    private static List<Node> operands(Node node) {
        if (node instanceof Node.Call call) {
            return call.arguments()
                    .subList(call.unit() == null ? 0 : 1, call.arguments().size());
        } else if (node instanceof Node.And and) {
            return and.operands();
        } else if (node instanceof Node.Or or) {
            return or.operands();
        } else if (node instanceof Node.Not not) {
            return List.of(not.operand());
        } else if (node instanceof Node.Compare compare) {
            return List.of(compare.left(), compare.right());
        } else if (node instanceof Node.IsNull isNull) {
            return List.of(isNull.operand());
        } else if (node instanceof Node.In in) {
            return Lists.concat(List.of(in.operand()), in.candidates());
        } else if (node instanceof Node.Quantified quantified) {
            return List.of(quantified.candidates());
        } else if (node instanceof Node.Case choice) {
            List<Node> branches = Lists.concat(choice.conditions(), choice.results());
            return Lists.concat(branches, Stream.ofNullable(choice.otherwise()).toList());
        } else if (node instanceof Node.Cast cast) {
            return List.of(cast.operand());
        } else if (node instanceof Node.ColumnOrArray either) {
            return List.of(either.column(), either.array());
        } else if (node instanceof Node.RowCast cast) {
            return List.of(cast.operand());
        } else if (node instanceof Node.Row row) {
            return row.items();
        }
        return node instanceof Node.Field field ? List.of(field.operand()) : List.of();
    }
}
