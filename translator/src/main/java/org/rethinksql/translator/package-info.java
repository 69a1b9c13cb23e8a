/** SQL to ReQL as a library, with no connection. */
@NullMarked
package org.rethinksql.translator;

import org.jspecify.annotations.NullMarked;
