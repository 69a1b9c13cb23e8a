package org.rethinksql.internal.tree;

import java.util.List;
import java.util.function.Function;
import org.rethinksql.internal.emit.Term;

/**
 * A filter of a table scan that the client applies because that is faster, although ReQL could do it.
 *
 * <p>If the client cannot decode or test a document's values, it asks the server to test that document. So a value of
 * the wrong type has the same effect as it has when the server filters.
 *
 * @param scan the query that is sent: the table, filtered by the conditions that stay on the server
 * @param condition the conditions that the client tests
 * @param columns the columns that {@code condition} reads
 * @param recheck given primary keys, makes the query for those of their documents that meet all the conditions
 */
public record ResidualFilter(
        Term scan, String keyField, Expr condition, List<Rel.Column> columns, Function<List<Object>, Term> recheck) {}
