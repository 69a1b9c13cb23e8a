/** Lets Spring Boot find the driver's class from a URL. */
@NullMarked
package org.rethinksql.internal.springboot;

import org.jspecify.annotations.NullMarked;
