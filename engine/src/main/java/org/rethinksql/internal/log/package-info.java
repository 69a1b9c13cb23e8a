/** What the engine logs, and what it keeps out of the log. */
@NullMarked
package org.rethinksql.internal.log;

import org.jspecify.annotations.NullMarked;
