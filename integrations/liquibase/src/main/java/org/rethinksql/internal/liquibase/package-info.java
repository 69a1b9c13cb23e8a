/** Lets Liquibase find the driver's class from a URL, and a dialect for the native mode. */
@NullMarked
package org.rethinksql.internal.liquibase;

import org.jspecify.annotations.NullMarked;
