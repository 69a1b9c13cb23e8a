package org.rethinksql.conformance.docs;

import java.util.List;

/**
 * A fenced block of a page.
 *
 * @param place the page and the line, for messages
 * @param tag the word after the language, which readers do not see, or ""
 * @param output the lines of a {@code text} block that follows at once, which shows what this one prints
 */
record Block(String place, String language, String tag, String text, List<String> output) {
    @Override
    public String toString() {
        return place;
    }
}
