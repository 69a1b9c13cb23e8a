/** Changes documents: constraints, sequences, and transactions over a server that has none. */
@NullMarked
package org.rethinksql.internal.write;

import org.jspecify.annotations.NullMarked;
