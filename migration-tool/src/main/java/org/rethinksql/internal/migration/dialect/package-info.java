/** What differs between stores: names, types, DDL, and the reading of schemas and values. */
@NullMarked
package org.rethinksql.internal.migration.dialect;

import org.jspecify.annotations.NullMarked;
