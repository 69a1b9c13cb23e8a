package org.rethinksql.internal.value;

import org.jspecify.annotations.Nullable;

/** A value with its type, as a statement's parameter is given. */
public record TypedValue(@Nullable Object value, SqlType type) {}
