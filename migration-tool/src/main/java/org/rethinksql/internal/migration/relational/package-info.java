/** A relational database as a source and as a target. */
@NullMarked
package org.rethinksql.internal.migration.relational;

import org.jspecify.annotations.NullMarked;
