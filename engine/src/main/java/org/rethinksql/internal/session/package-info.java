/** The engine's entry point. A front end opens a {@link org.rethinksql.internal.session.Session}. */
@NullMarked
package org.rethinksql.internal.session;

import org.jspecify.annotations.NullMarked;
