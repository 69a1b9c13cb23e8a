/** The connection to a server: handshake, frames, cursors and errors. */
@NullMarked
package org.rethinksql.internal.wire;

import org.jspecify.annotations.NullMarked;
