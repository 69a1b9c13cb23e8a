/** What the translator knows about tables. */
@NullMarked
package org.rethinksql.internal.schema;

import org.jspecify.annotations.NullMarked;
