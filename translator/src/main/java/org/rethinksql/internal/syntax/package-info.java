/** A statement as it was written, before any name is resolved. */
@NullMarked
package org.rethinksql.internal.syntax;

import org.jspecify.annotations.NullMarked;
