/** Describes documents as tables, with no server: columns, child tables and the relations that names suggest. */
@NullMarked
package org.rethinksql.internal.catalog.infer;

import org.jspecify.annotations.NullMarked;
