/** What a copy maps to what, and how far it has come. These records are stored in the target as JSON, so their component names are a released format. */
@NullMarked
package org.rethinksql.internal.migration.model;

import org.jspecify.annotations.NullMarked;
