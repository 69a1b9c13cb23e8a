/**
 * PostgreSQL 15's {@code pg_catalog}, computed from a {@link org.rethinksql.internal.catalog.pg.CatalogSource}. To add a
 * table, give {@code PgTable} its columns and a method that makes its rows.
 */
@NullMarked
package org.rethinksql.internal.catalog.pg;

import org.jspecify.annotations.NullMarked;
