package org.rethinksql.internal.migration.convert;

import org.jspecify.annotations.Nullable;

/** A row of the source table of one of a mapping's pairs, or for its target table. */
@SuppressWarnings("ArrayRecordComponent") // Millions are made, and none is compared.
public record Row(int pair, @Nullable Object[] values) {}
