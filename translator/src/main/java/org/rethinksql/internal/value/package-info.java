/** SQL's types and values, and how they are stored. A <em>datum</em> is a value as RethinkDB holds it: null, Boolean, Double, String, OffsetDateTime, {@link org.rethinksql.internal.value.Bytes}, or a List or a Map of datums. Geometry is a Map that keeps its {@code $reql_type$} key. */
@NullMarked
package org.rethinksql.internal.value;

import org.jspecify.annotations.NullMarked;
