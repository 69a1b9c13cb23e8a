package org.rethinksql.internal.migration.store;

/** Receives a run's progress and warnings. Any thread may call it. */
public interface ProgressListener {
    /** Reports something that the user should know about the result. It also goes in the report. */
    void warn(String message);

    /** Reports a step of the run. */
    void note(String message);

    /** Starts a long piece of work. The total is a guess, and 0 if there is none. */
    Meter meter(String label, long done, long total);

    /** A listener that drops warnings, for a plan that is made only to be compared and not to be run. */
    default ProgressListener withoutWarnings() {
        ProgressListener outer = this;
        return new ProgressListener() {
            @Override
            public void warn(String message) {}

            @Override
            public void note(String message) {
                outer.note(message);
            }

            @Override
            public Meter meter(String label, long done, long total) {
                return outer.meter(label, done, total);
            }
        };
    }

    interface Meter extends AutoCloseable {
        void add(long rows);

        @Override
        void close();
    }
}
