package org.rethinksql.internal.plan;

import java.util.List;
import org.rethinksql.internal.tree.Expr;

/**
 * What a rule made of conditions.
 *
 * @param remaining those that the client must still apply
 * @param reason why there are any
 */
record FilterPushdownResult(Fragment fragment, List<Expr> remaining, String reason) {}
