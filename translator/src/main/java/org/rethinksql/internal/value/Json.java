package org.rethinksql.internal.value;

import org.jspecify.annotations.Nullable;

/** A JSON value, held as a datum. A null datum is JSON's {@code null}, not SQL's. */
public record Json(@Nullable Object datum) {}
