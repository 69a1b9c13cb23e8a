/** Turns documents into rows and rows into documents. A value that would change is rejected. */
@NullMarked
package org.rethinksql.internal.migration.convert;

import org.jspecify.annotations.NullMarked;
