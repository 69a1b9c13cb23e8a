/** The errors that a migration reports to its user, and the wording that its messages share. */
@NullMarked
package org.rethinksql.internal.migration.message;

import org.jspecify.annotations.NullMarked;
