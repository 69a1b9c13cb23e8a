/** The two ends of a copy, and what the stores on either side have in common. */
@NullMarked
package org.rethinksql.internal.migration.store;

import org.jspecify.annotations.NullMarked;
