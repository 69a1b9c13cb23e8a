/** Decides what each table, column and constraint of a source becomes in a target. Nothing here writes. */
@NullMarked
package org.rethinksql.internal.migration.plan;

import org.jspecify.annotations.NullMarked;
