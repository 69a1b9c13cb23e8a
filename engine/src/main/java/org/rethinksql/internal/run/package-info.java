/** Runs statements: the part of a connection that knows nothing of {@code java.sql}. */
@NullMarked
package org.rethinksql.internal.run;

import org.jspecify.annotations.NullMarked;
