/** Databases, tables and indexes, held in memory. */
@NullMarked
package org.rethinksql.internal.embedded.store;

import org.jspecify.annotations.NullMarked;
