/** Lets Spring Data JDBC find a dialect for the native mode. */
@NullMarked
package org.rethinksql.internal.springdata;

import org.jspecify.annotations.NullMarked;
