package org.rethinksql.benchmarks;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;

/**
 * Times several contenders for one line of a table, and gives the median time of each.
 *
 * <p>Each contender first runs once untimed, to warm up and to have its result checked. Then they take turns, one run
 * each to a round, so that they all meet the same noise and run equally often.
 */
final class Race {
    /** The timed work. It returns a way to get its result afterwards, which is used only if {@code checked}. */
    interface Work {
        Callable<?> run(boolean checked) throws Exception;
    }

    /** The untimed work before each run. */
    interface Preparation {
        Work prepare() throws Exception;
    }

    /**
     * A contender's outcome.
     *
     * @param seconds the median of the timed runs, or NaN if there were none
     * @param fault what went wrong, or ""
     */
    record Time(double seconds, int runs, String fault) {
        static Time none(String reason) {
            return new Time(Double.NaN, 0, reason);
        }

        double over(Time other) {
            return seconds / other.seconds;
        }

        @Override
        public String toString() {
            if (runs == 0) {
                return fault;
            }
            return "%.3f".formatted(seconds) + (fault.isEmpty() ? "" : " (%s after %d runs)".formatted(fault, runs));
        }
    }

    private static final String HUNG = "hung";

    private final int mostRuns;
    private final double secondsPerLine;

    /** The first round always runs. No other starts once the rounds have taken {@code secondsPerLine} in all. */
    Race(int mostRuns, double secondsPerLine) {
        this.mostRuns = mostRuns;
        this.secondsPerLine = secondsPerLine;
    }

    /** A contender that needs no preparation and has its result when it ends. */
    static Preparation timing(Callable<?> work) {
        return () -> checked -> {
            Object result = work.call();
            return () -> result;
        };
    }

    /** Times contenders that do the same work. One whose result differs from the first one's gets no time. */
    List<Time> run(Preparation... contenders) throws Exception {
        List<Contender> all = Stream.of(contenders).map(Contender::new).toList();
        String expected = null;
        for (Contender contender : all) {
            try {
                String result =
                        String.valueOf(contender.work.prepare().run(true).call());
                expected = expected == null ? result : expected;
                contender.fault = result.equals(expected) ? "" : "WRONG: " + result + ", not " + expected;
            } catch (TimeoutException e) {
                contender.fault = HUNG;
            }
        }
        return timeInRounds(all);
    }

    /** Times contenders whose results are not comparable, such as one query over tables of two sizes. */
    List<Time> runUnchecked(Preparation... contenders) throws Exception {
        for (Preparation contender : contenders) {
            contender.prepare().run(false);
        }
        return timeInRounds(Stream.of(contenders).map(Contender::new).toList());
    }

    private List<Time> timeInRounds(List<Contender> contenders) throws Exception {
        long start = System.nanoTime();
        int rounds = 0;
        do {
            for (Contender contender : contenders) {
                contender.timeOnce();
            }
        } while (++rounds < mostRuns && secondsSince(start) < secondsPerLine);
        return contenders.stream().map(Contender::median).toList();
    }

    static double secondsSince(long startNanos) {
        return (System.nanoTime() - startNanos) / 1e9;
    }

    private static final class Contender {
        private final Preparation work;
        private final List<Double> seconds = new ArrayList<>();
        private String fault = "";

        Contender(Preparation work) {
            this.work = work;
        }

        /** Does nothing once the contender has hung or given a wrong result. */
        void timeOnce() throws Exception {
            if (!fault.isEmpty()) {
                return;
            }
            Work prepared = work.prepare();
            System.gc();
            long start = System.nanoTime();
            try {
                prepared.run(false);
                seconds.add(secondsSince(start));
            } catch (TimeoutException e) {
                fault = HUNG;
            }
        }

        Time median() {
            List<Double> sorted = seconds.stream().sorted().toList();
            int runs = sorted.size();
            return runs == 0
                    ? Time.none(fault)
                    : new Time((sorted.get((runs - 1) / 2) + sorted.get(runs / 2)) / 2, runs, fault);
        }
    }
}
