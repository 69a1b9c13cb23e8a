/** Decides what ReQL does and what the client does. */
@NullMarked
package org.rethinksql.internal.plan;

import org.jspecify.annotations.NullMarked;
