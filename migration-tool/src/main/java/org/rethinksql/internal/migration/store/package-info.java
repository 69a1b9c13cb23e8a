/** The interfaces of a source and a target, and the connections and threads that both use. */
@NullMarked
package org.rethinksql.internal.migration.store;

import org.jspecify.annotations.NullMarked;
