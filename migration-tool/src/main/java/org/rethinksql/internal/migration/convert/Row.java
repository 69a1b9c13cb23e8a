package org.rethinksql.internal.migration.convert;

import org.jspecify.annotations.Nullable;

/** One row's values. {@code pair} is the index, in the mapping, of the pair of tables that the row belongs to. */
@SuppressWarnings("ArrayRecordComponent") // Millions are made, and none is compared.
public record Row(int pair, @Nullable Object[] values) {}
