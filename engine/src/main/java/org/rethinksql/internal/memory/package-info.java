/** Estimates how much heap values take, and shares one budget among all the sessions of a process. */
@NullMarked
package org.rethinksql.internal.memory;

import org.jspecify.annotations.NullMarked;
