/** The one error type that every stage throws. */
@NullMarked
package org.rethinksql.internal.error;

import org.jspecify.annotations.NullMarked;
