/** The commands of the command line, and its conventions for streams, errors and exit statuses. */
@NullMarked
package org.rethinksql.internal.cli;

import org.jspecify.annotations.NullMarked;
