/** Opens what the user names: databases by their JDBC URL, and text files in any common encoding. */
@NullMarked
package org.rethinksql.internal.migration.input;

import org.jspecify.annotations.NullMarked;
