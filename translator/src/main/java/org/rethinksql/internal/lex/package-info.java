/** SQL text as tokens, and the small pieces of syntax that every parser shares. */
@NullMarked
package org.rethinksql.internal.lex;

import org.jspecify.annotations.NullMarked;
