package org.rethinksql.internal.migration.store;

/** Hears how a run is going. Any thread may call it. */
public interface Observer {
    /** Something that the user should know about the result. It also goes in the report. */
    void warn(String message);

    /** A step of the run. */
    void note(String message);

    /** Starts a long piece of work. The total is a guess, and 0 if there is none. */
    Meter meter(String label, long done, long total);

    /** For planning whose warnings would be about a copy that is not being made. */
    default Observer withoutWarnings() {
        Observer outer = this;
        return new Observer() {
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
