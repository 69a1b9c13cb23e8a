/** Takes one statement through the stages: bind, plan, run, and retry if that can help. */
@NullMarked
package org.rethinksql.internal.run;

import org.jspecify.annotations.NullMarked;
