package org.rethinksql.internal.plan;

import java.util.List;
import org.rethinksql.internal.tree.Expr;

/**
 * The result of pushing conditions down to the server.
 *
 * @param remaining the conditions that the client must still apply
 * @param reason why the remaining conditions were not pushed, for EXPLAIN
 */
record FilterPushdownResult(Fragment fragment, List<Expr> remaining, String reason) {}
