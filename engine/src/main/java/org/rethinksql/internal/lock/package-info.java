/** Locks between the clients of this driver, kept in each database's {@code _rethinksql} table. */
@NullMarked
package org.rethinksql.internal.lock;

import org.jspecify.annotations.NullMarked;
