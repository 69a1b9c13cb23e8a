/** Matches two inputs by key, using temporary files where memory is short. */
@NullMarked
package org.rethinksql.internal.migration.sort;

import org.jspecify.annotations.NullMarked;
