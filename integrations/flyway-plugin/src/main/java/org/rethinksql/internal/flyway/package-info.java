/** Teaches Flyway the {@code jdbc:rethinkdb:} URL. Flyway finds it as a service. */
@NullMarked
package org.rethinksql.internal.flyway;

import org.jspecify.annotations.NullMarked;
