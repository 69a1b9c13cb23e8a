/** What every command shares: its streams, its messages, and the reading of files that people write. */
@NullMarked
package org.rethinksql.internal.console;

import org.jspecify.annotations.NullMarked;
