package org.rethinksql.internal.function;

import java.util.List;
import org.rethinksql.internal.value.SqlType;

/** The types that a call's arguments are cast to, one for each, and the type of its result. */
public record Signature(List<SqlType> parameters, SqlType result) {}
