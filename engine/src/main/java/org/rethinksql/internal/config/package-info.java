/** Connection URLs and their options. */
@NullMarked
package org.rethinksql.internal.config;

import org.jspecify.annotations.NullMarked;
