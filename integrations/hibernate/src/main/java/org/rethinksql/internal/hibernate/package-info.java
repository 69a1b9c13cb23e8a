/** Lets Hibernate find a dialect for the native mode. */
@NullMarked
package org.rethinksql.internal.hibernate;

import org.jspecify.annotations.NullMarked;
