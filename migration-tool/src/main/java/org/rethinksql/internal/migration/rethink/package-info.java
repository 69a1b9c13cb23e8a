/** A RethinkDB server or dump as a source, and a server as a target. */
@NullMarked
package org.rethinksql.internal.migration.rethink;

import org.jspecify.annotations.NullMarked;
