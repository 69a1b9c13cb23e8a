/** Runs a copy: checks the target, moves the rows, and keeps what it needs to resume. */
@NullMarked
package org.rethinksql.internal.migration.copy;

import org.jspecify.annotations.NullMarked;
