/** Temporary files for the rows that do not fit in memory. */
@NullMarked
package org.rethinksql.internal.spill;

import org.jspecify.annotations.NullMarked;
