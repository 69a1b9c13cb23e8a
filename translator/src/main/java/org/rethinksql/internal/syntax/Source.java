package org.rethinksql.internal.syntax;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.schema.QualifiedName;
import org.rethinksql.internal.value.SqlType;

/** Something that FROM reads. */
public sealed interface Source {
    record Table(QualifiedName name, @Nullable Alias alias) implements Source {}

    record Sampled(Table table, Sample sample) implements Source {}

    /** A TABLESAMPLE clause. {@code seed} is the argument of REPEATABLE. */
    record Sample(Name method, Node percentage, @Nullable Node seed) {}

    record Derived(Query query, boolean lateral, @Nullable Alias alias) implements Source {}

    /** {@code columnTypes} is empty unless the alias gives a type with each column. */
    record TableFunction(
            Node.Call call,
            boolean withOrdinality,
            @Nullable Alias alias,
            List<SqlType> columnTypes) implements Source {}

    /** {@code usingAlias} is a name for the columns of USING alone. */
    record Join(
            JoinKind kind,
            Source left,
            Source right,
            @Nullable Node on,
            List<Name> using,
            @Nullable Name usingAlias,
            boolean natural)
            implements Source {
        public static Join cross(Source left, Source right) {
            return new Join(JoinKind.INNER, left, right, null, List.of(), null, false);
        }
    }

    /** A parenthesised join that has a name of its own. */
    record Renamed(Source source, Alias alias) implements Source {}

    /** The whole FROM clause of a query whose WHERE marks outer joins with Oracle's {@code (+)}. */
    record Marked(Source source) implements Source {}

    /** The whole FROM clause of a query with Oracle's CONNECT BY, and the keys of its ORDER SIBLINGS BY. */
    record Hierarchy(
            Source source, @Nullable Node startWith, Node connectBy, boolean noCycle, List<Query.Ordering> siblings)
            implements Source {}

    record Alias(Name name, List<Name> columns) {}
}
