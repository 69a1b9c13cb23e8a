/** Describes a server's tables, from their declarations or by sampling, and keeps the declarations. */
@NullMarked
package org.rethinksql.internal.catalog;

import org.jspecify.annotations.NullMarked;
