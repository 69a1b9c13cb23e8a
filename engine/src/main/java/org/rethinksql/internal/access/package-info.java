/**
 * What tools may use of the engine besides SQL. The migration tool reads and writes whole documents through {@link
 * org.rethinksql.internal.access.DocumentAccess}, and the Flyway plug-in uses {@link
 * org.rethinksql.internal.access.SchemaAccess}. A JDBC connection gives both from {@code unwrap}. So neither tool knows
 * ReQL or the catalog's stored format.
 */
@NullMarked
package org.rethinksql.internal.access;

import org.jspecify.annotations.NullMarked;
