/** Streams the tables of a {@code rethinkdb dump} archive or an export folder. */
@NullMarked
package org.rethinksql.internal.embedded.dump;

import org.jspecify.annotations.NullMarked;
