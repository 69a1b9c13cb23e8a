package org.rethinksql.benchmarks;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeoutException;

/** Times contenders in turn, so that they meet the same noise, and checks that they give one result. */
final class Race {
    static final int REPEATS = 3;
    static final double SLOW_SECONDS = 8;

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
        return run(SLOW_SECONDS, contenders);
    }

    /** A contender that takes longer than {@code slowSeconds} runs only once. */
    static List<Time> run(double slowSeconds, Preparation... contenders) throws Exception {
        List<Time> times = new ArrayList<>();
        String expected = null;
        for (Preparation contender : contenders) {
            try {
                Lap lap = lap(contender, true);
                String result = String.valueOf(lap.result().call());
                expected = expected == null ? result : expected;
                times.add(
                        result.equals(expected)
                                ? new Time(lap.seconds(), "")
                                : new Time(Double.NaN, "WRONG: " + result + ", not " + expected));
            } catch (TimeoutException e) {
                times.add(new Time(Double.NaN, "hung"));
            }
        }
        for (int i = 0; i < REPEATS * contenders.length; i++) {
            int turn = i % contenders.length;
            double best = times.get(turn).seconds();
            try {
                if (best <= slowSeconds) {
                    times.set(
                            turn,
                            new Time(Math.min(best, lap(contenders[turn], false).seconds()), ""));
                }
            } catch (TimeoutException e) {
                System.err.println("A contender hung on a repeat; its earlier time stands");
            }
        }
        return times;
    }

    /** The best of as many runs however slow they are, so that it compares with the time of smaller work. */
    static Time best(Preparation contender) throws Exception {
        double best = Double.POSITIVE_INFINITY;
        for (int i = 0; i <= REPEATS; i++) {
            best = Math.min(best, lap(contender, false).seconds());
        }
        return new Time(best, "");
    }

    private record Lap(double seconds, Callable<?> result) {}

    private static Lap lap(Preparation contender, boolean checked) throws Exception {
        Work work = contender.prepare();
        System.gc();
        long start = System.nanoTime();
        Callable<?> result = work.run(checked);
        return new Lap((System.nanoTime() - start) / 1e9, result);
    }
}
