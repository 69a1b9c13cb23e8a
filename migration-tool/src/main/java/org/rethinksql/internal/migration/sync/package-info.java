/** Keeps a relational target up to date with a RethinkDB database that is in use. */
@NullMarked
package org.rethinksql.internal.migration.sync;

import org.jspecify.annotations.NullMarked;
