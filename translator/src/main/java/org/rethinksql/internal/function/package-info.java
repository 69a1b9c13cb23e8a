/** SQL's functions and operators: one registry entry each, with its type rule, its local form and, if exact, its ReQL form. */
@NullMarked
package org.rethinksql.internal.function;

import org.jspecify.annotations.NullMarked;
