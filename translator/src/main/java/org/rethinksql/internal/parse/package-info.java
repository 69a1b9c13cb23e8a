/** SQL text to syntax tree. JSqlParser's types stay inside this package. */
@NullMarked
package org.rethinksql.internal.parse;

import org.jspecify.annotations.NullMarked;
