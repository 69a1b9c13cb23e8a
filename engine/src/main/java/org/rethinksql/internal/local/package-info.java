/** The local stage: the operators that finish, in the client, what ReQL does not do exactly or does slowly. */
@NullMarked
package org.rethinksql.internal.local;

import org.jspecify.annotations.NullMarked;
