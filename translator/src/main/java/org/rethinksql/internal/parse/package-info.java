/** Turns SQL text into a syntax tree. No other package uses JSqlParser's types. */
@NullMarked
package org.rethinksql.internal.parse;

import org.jspecify.annotations.NullMarked;
