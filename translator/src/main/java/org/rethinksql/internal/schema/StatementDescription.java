package org.rethinksql.internal.schema;

import java.util.List;
import org.rethinksql.internal.value.SqlType;

/** The types of a statement's parameters, and the columns of its result. A statement with no result has no columns. */
public record StatementDescription(List<SqlType> parameters, List<ResultColumn> columns) {}
