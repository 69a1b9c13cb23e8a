package org.rethinksql.internal.syntax;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.schema.QualifiedName;

/** A query: its body, and the clauses that apply to the body as a whole. */
public record Query(
        @Override With with,
        Body body,
        List<Ordering> orderBy,
        Paging paging,
        @Nullable List<RowLock> rowLocks) implements Statement {
    public boolean forUpdate() {
        return rowLocks != null;
    }

    public static Query of(Body body) {
        return new Query(With.NONE, body, List.of(), Paging.NONE, null);
    }

    /** The query that counts this one's rows on all pages. */
    public Query counted() {
        Query all = new Query(With.NONE, body, List.of(), Paging.NONE, null);
        Item count = new Item(Node.Call.of("count", null, new Node.Star(List.of())), null);
        Source rows = new Source.Derived(all, false, new Source.Alias(Name.exact("counted"), List.of()));
        return new Query(
                with,
                new Select(null, List.of(count), rows, null, null, null, List.of()),
                List.of(),
                Paging.NONE,
                null);
    }

    public sealed interface Body {}

    /** A SELECT. {@code distinctOn} is null without DISTINCT, and empty for a plain one. */
    public record Select(
            @Nullable List<Node> distinctOn,
            List<Item> items,
            @Nullable Source from,
            @Nullable Node where,
            @Nullable List<Node> groupBy,
            @Nullable Node having,
            List<NamedWindow> windows)
            implements Body {}

    /** A set operation. A UNION may have more than two operands, because generated SQL can chain thousands. */
    public record Combined(Combination combination, boolean all, List<Query> operands) implements Body {}

    public record Rows(List<List<Node>> rows) implements Body {}

    public record Nested(Query query) implements Body {}

    public enum Combination {
        UNION,
        INTERSECT,
        EXCEPT
    }

    public record Item(Node value, @Nullable Name alias) {}

    public record Ordering(Node value, boolean descending, boolean nullsFirst) {}

    /** {@code countsAll} is MySQL's SQL_CALC_FOUND_ROWS: the session notes how many rows there are on all pages. */
    public record Paging(@Nullable Node limit, @Nullable Node offset, boolean withTies, boolean countsAll) {
        public static final Paging NONE = new Paging(null, null, false);

        public Paging(@Nullable Node limit, @Nullable Node offset, boolean withTies) {
            this(limit, offset, withTies, false);
        }
    }

    /** {@code locks} are those that hints in a change ask for. Each is on a whole table, and is taken before the change reads. */
    public record With(boolean recursive, List<Definition> definitions, List<TableLock> locks) {
        public static final With NONE = new With(false, List.of());

        public With(boolean recursive, List<Definition> definitions) {
            this(recursive, definitions, List.of());
        }

        public boolean changesRows() {
            for (Definition definition : definitions) {
                if (definition.body() instanceof Statement.Change) {
                    return true;
                }
            }
            return false;
        }
    }

    public record TableLock(QualifiedName table, RowLock lock) {}

    /** An item of WITH. Its body is a query or a change. */
    public record Definition(
            Source.Alias alias,
            Statement body,
            @Nullable Search search,
            @Nullable Cycle cycle) {}

    /** {@code SEARCH DEPTH|BREADTH FIRST BY columns SET sequence}. */
    public record Search(boolean breadthFirst, List<Name> columns, Name sequence) {}

    /** {@code CYCLE columns SET mark TO marked DEFAULT unmarked USING path}. */
    public record Cycle(List<Name> columns, Name mark, Node marked, Node unmarked, Name path) {}

    public record NamedWindow(Name name, WindowSpec spec) {}
}
