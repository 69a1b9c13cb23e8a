package org.rethinksql.internal.parse;

import org.rethinksql.internal.syntax.Node;

/**
 * Values that a {@link TokenRewrite} writes in place of words that JSqlParser lacks, and that a reader takes out again.
 * No SQL can spell one, because an unquoted name holds no space.
 */
final class Markers {
    static final Node NO_COLUMNS = marker("no columns");
    static final Node DISTINCT_SETS = marker("distinct sets");
    static final Node TOP_PERCENT = marker("top percent");
    static final Node TOP_TIES = marker("top ties");
    static final Node SIBLINGS = marker("order siblings");
    static final Node LAST_ITEM = marker("last item");
    static final Node DO_NOTHING = marker("do nothing");
    static final Node DEFAULT_VALUES = marker("default values");
    static final Node OVERRIDING_SYSTEM = marker("overriding system");
    static final Node OVERRIDING_USER = marker("overriding user");

    private Markers() {}

    private static Node marker(String words) {
        return Node.Call.of(words, null);
    }
}
