/** Resolves a statement's names and types, giving a relational tree. */
@NullMarked
package org.rethinksql.internal.bind;

import org.jspecify.annotations.NullMarked;
