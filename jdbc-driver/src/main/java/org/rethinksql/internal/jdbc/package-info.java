/** The {@code java.sql} interfaces over a session. This is the only layer that makes SQLExceptions. */
@NullMarked
package org.rethinksql.internal.jdbc;

import org.jspecify.annotations.NullMarked;
