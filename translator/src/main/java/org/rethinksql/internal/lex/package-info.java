/** Splits SQL text into tokens, and reads the names, lists and types that all the parsers need. */
@NullMarked
package org.rethinksql.internal.lex;

import org.jspecify.annotations.NullMarked;
