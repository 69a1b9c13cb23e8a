/** ReQL's values: their types, order and JSON form. */
@NullMarked
package org.rethinksql.internal.embedded.datum;

import org.jspecify.annotations.NullMarked;
