/** Runs scripts and the interactive shell, and prints their results. */
@NullMarked
package org.rethinksql.internal.shell;

import org.jspecify.annotations.NullMarked;
