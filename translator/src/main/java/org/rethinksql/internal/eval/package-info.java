/** Computes expressions in the client: constants while binding, and rows in the local stage. */
@NullMarked
package org.rethinksql.internal.eval;

import org.jspecify.annotations.NullMarked;
