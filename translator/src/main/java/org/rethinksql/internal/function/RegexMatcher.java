package org.rethinksql.internal.function;

import org.jspecify.annotations.Nullable;

/** Finds the matches of one regular expression in one text. The other methods describe the last match found. */
interface RegexMatcher {
    /** Looks for the first match that begins at this index or later. */
    boolean find(int from);

    /** The index at which a group's text begins, or -1 if it took no part in the match. */
    int start(int group);

    int end(int group);

    int groupCount();

    /** What a group captured, or null if it took no part in the match. Group 0 is the whole match. */
    @Nullable
    String group(int number);
}
