/** Reads the statements that define databases, tables, indexes, views and sequences, and those that list them. */
@NullMarked
package org.rethinksql.internal.define;

import org.jspecify.annotations.NullMarked;
