/** Sorts more than memory holds. */
@NullMarked
package org.rethinksql.internal.migration.sort;

import org.jspecify.annotations.NullMarked;
