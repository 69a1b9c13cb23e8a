/** Turns documents into rows and rows into documents, exactly or not at all. */
@NullMarked
package org.rethinksql.internal.migration.convert;

import org.jspecify.annotations.NullMarked;
