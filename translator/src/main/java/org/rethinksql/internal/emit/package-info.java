/** ReQL as a term tree, and its renderings: wire JSON for the server and source text for people. */
@NullMarked
package org.rethinksql.internal.emit;

import org.jspecify.annotations.NullMarked;
