package org.rethinksql.conformance.logic;

import java.util.List;
import java.util.stream.Stream;

/** What became of some records. A refusal is an SQLException; anything else that is unexpected is wrong. */
record Tally(int passed, List<Failure> failures) {
    record Failure(boolean refused, String file, LogicRecord record, String what) {
        @Override
        public String toString() {
            return "%s %s:%d %s%n%s%n"
                    .formatted(refused ? "REFUSED" : "WRONG", file, record.line(), what, record.sql());
        }
    }

    static final Tally NONE = new Tally(0, List.of());

    List<Failure> wrong() {
        return failures.stream().filter(failure -> !failure.refused()).toList();
    }

    int total() {
        return passed + failures.size();
    }

    Tally plus(Tally other) {
        return new Tally(
                passed + other.passed,
                Stream.concat(failures.stream(), other.failures.stream()).toList());
    }

    @Override
    public String toString() {
        int wrong = wrong().size();
        return "passed %6d  refused %5d  wrong %5d".formatted(passed, failures.size() - wrong, wrong);
    }
}
