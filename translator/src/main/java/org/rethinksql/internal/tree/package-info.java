/** The relational tree that a statement is bound into, and that the planner rewrites. */
@NullMarked
package org.rethinksql.internal.tree;

import org.jspecify.annotations.NullMarked;
