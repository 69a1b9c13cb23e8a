/** What differs between databases: names, types, DDL, and how schemas and values are read. */
@NullMarked
package org.rethinksql.internal.migration.dialect;

import org.jspecify.annotations.NullMarked;
