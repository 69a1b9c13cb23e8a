package org.rethinksql.internal.tree;

import java.util.List;
import java.util.function.Function;
import org.rethinksql.internal.emit.Term;

/**
 * A filter of a whole table that the client applies, though ReQL could. The server still judges each document whose
 * values the client cannot read or test, so that a stray value does no more than it would do there.
 *
 * @param columns those that the condition reads
 * @param recheck makes the query for those of some primary keys' documents that pass
 */
public record ResidualFilter(
        Term table, String keyField, Expr condition, List<Rel.Column> columns, Function<List<Object>, Term> recheck) {}
