/** Runs DDL so that each statement happens whole or not at all, and no row is lost if its client dies. */
@NullMarked
package org.rethinksql.internal.catalog.ddl;

import org.jspecify.annotations.NullMarked;
