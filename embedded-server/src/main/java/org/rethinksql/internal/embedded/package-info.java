/** An in-memory server that speaks RethinkDB's wire protocol. */
@NullMarked
package org.rethinksql.internal.embedded;

import org.jspecify.annotations.NullMarked;
