/** Compiles and evaluates ReQL terms, one class for each family of terms. */
@NullMarked
package org.rethinksql.internal.embedded.query;

import org.jspecify.annotations.NullMarked;
