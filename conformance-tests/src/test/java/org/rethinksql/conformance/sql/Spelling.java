package org.rethinksql.conformance.sql;

import java.util.stream.Stream;

/** A statement as we accept it, and as PostgreSQL spells it. */
record Spelling(String ours, String postgres) {
    /** A statement to a line. An indented line gives PostgreSQL's spelling of the line above, where that differs. */
    static Stream<Spelling> list(String text) {
        return Stream.of(text.strip().split("\n(?! )")).map(entry -> {
            String[] lines = entry.split("\n +");
            return new Spelling(lines[0], lines[lines.length - 1]);
        });
    }

    @Override
    public String toString() {
        return ours;
    }
}
