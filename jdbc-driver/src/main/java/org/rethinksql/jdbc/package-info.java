/** The JDBC driver for RethinkDB, and its data source. */
@NullMarked
package org.rethinksql.jdbc;

import org.jspecify.annotations.NullMarked;
