/** Compares two databases value by value. It has its own readers and conversions, so that it cannot share a fault with copy. */
@NullMarked
package org.rethinksql.internal.migration.verify;

import org.jspecify.annotations.NullMarked;
