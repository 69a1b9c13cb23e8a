/** Writes a target's schema as Flyway migrations, and applies them. */
@NullMarked
package org.rethinksql.internal.migration.schema;

import org.jspecify.annotations.NullMarked;
