package org.rethinksql.benchmarks;

import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;

/** Times contenders in turn, so that they meet the same noise, and checks that they give one result. */
final class Race {
    static final int MOST_RUNS = 10;

    /** A contender is not run again once its runs have taken this long. */
    static final double BUDGET_SECONDS = 20;

    /** The timed work. What it returns gives its result afterwards, and is called only if {@code checked}. */
    interface Work {
        Callable<?> run(boolean checked) throws Exception;
    }

    /** The untimed work before each run. */
    interface Preparation {
        Work prepare() throws Exception;
    }

    /** Seconds, or NaN and what went wrong. */
    record Time(double seconds, String fault) {
        double over(Time other) {
            return seconds / other.seconds;
        }

        @Override
        public String toString() {
            return fault.isEmpty() ? "%.3f".formatted(seconds) : fault;
        }
    }

    private Race() {}

    /** A contender that needs no preparation and has its result when it ends. */
    static Preparation timing(Callable<?> work) {
        return () -> checked -> {
            Object result = work.call();
            return () -> result;
        };
    }

    /** The best time of each. One whose result is not the first contender's gets no time. */
    static List<Time> run(Preparation... contenders) throws Exception {
        return run(BUDGET_SECONDS, contenders);
    }

    static List<Time> run(double budgetSeconds, Preparation... contenders) throws Exception {
        List<Runner> runners = Stream.of(contenders).map(Runner::new).toList();
        String expected = null;
        for (Runner runner : runners) {
            try {
                String result = String.valueOf(runner.lap(true).call());
                expected = expected == null ? result : expected;
                runner.fault = result.equals(expected) ? "" : "WRONG: " + result + ", not " + expected;
            } catch (TimeoutException e) {
                runner.fault = "hung";
            }
        }
        for (int run = 1; run < MOST_RUNS; run++) {
            for (Runner runner : runners) {
                try {
                    if (runner.fault.isEmpty() && runner.spent < budgetSeconds) {
                        runner.lap(false);
                    }
                } catch (TimeoutException e) {
                    System.err.println("A contender hung on a repeat; its earlier time stands");
                    runner.spent = budgetSeconds;
                }
            }
        }
        return runners.stream().map(Runner::time).toList();
    }

    /** The best times of work at two sizes. Each runs equally often, since more runs would favour the smaller. */
    static List<Time> atTwoSizes(Preparation small, Preparation large) throws Exception {
        Runner few = new Runner(small);
        Runner many = new Runner(large);
        for (int run = 0; run < MOST_RUNS && many.spent < BUDGET_SECONDS; run++) {
            few.lap(false);
            many.lap(false);
        }
        return List.of(few.time(), many.time());
    }

    private static final class Runner {
        private final Preparation contender;
        private double best = Double.POSITIVE_INFINITY;
        private double spent;
        private String fault = "";

        Runner(Preparation contender) {
            this.contender = contender;
        }

        Callable<?> lap(boolean checked) throws Exception {
            Work work = contender.prepare();
            System.gc();
            long start = System.nanoTime();
            Callable<?> result = work.run(checked);
            double seconds = (System.nanoTime() - start) / 1e9;
            best = Math.min(best, seconds);
            spent += seconds;
            return result;
        }

        Time time() {
            return new Time(fault.isEmpty() ? best : Double.NaN, fault);
        }
    }
}
