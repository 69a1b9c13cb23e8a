package org.rethinksql.internal.cli;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.rethinksql.internal.migration.message.Messages;
import org.rethinksql.internal.migration.store.ProgressListener;
import org.rethinksql.internal.shell.Streams;

/** Shows a run on standard error: bars that are redrawn on a terminal, and a plain line now and then elsewhere. */
final class Progress implements ProgressListener, AutoCloseable {
    private static final int BAR = 16;
    private static final int MAX_LINE_LENGTH = 79;
    private static final long STALE_SECONDS = 2;
    private static final long PLAIN_MILLIS = 5000;
    private static final long TERMINAL_MILLIS = 200;

    private final Streams streams;
    private final boolean terminal;
    private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
    private final List<Task> tasks = new ArrayList<>();
    private final Set<String> warnings = new LinkedHashSet<>();
    private String status = "";
    private long statusAt;
    private int linesDrawn;

    @SuppressWarnings("FutureReturnValueIgnored") // Closing the timer ends it.
    Progress(Streams streams) {
        this.streams = streams;
        terminal = streams.errorIsTerminal()
                && !"dumb".equals(streams.environment().get("TERM"));
        long period = terminal ? TERMINAL_MILLIS : PLAIN_MILLIS;
        timer.scheduleWithFixedDelay(this::draw, period, period, TimeUnit.MILLISECONDS);
    }

    synchronized List<String> warnings() {
        return List.copyOf(warnings);
    }

    @Override
    public synchronized void warn(String message) {
        if (warnings.add(Messages.withoutPasswords(message))) {
            note("Warning: " + message);
        }
    }

    @Override
    public synchronized void note(String message) {
        erase();
        streams.tell(Messages.printable(message));
    }

    /** Sets the status line, which is shown when there are no bars. If it is not updated, "Catching up" replaces it. */
    synchronized void status(String line) {
        status = line;
        statusAt = System.nanoTime();
    }

    @Override
    public synchronized Meter meter(String label, long done, long total) {
        Task task = new Task(Messages.printable(label), done, total);
        tasks.add(task);
        return task;
    }

    private synchronized void draw() {
        List<String> lines = new ArrayList<>(tasks.stream().map(Task::line).toList());
        if (lines.isEmpty() && !status.isEmpty()) {
            long age = TimeUnit.NANOSECONDS.toSeconds(System.nanoTime() - statusAt);
            lines.add(age < STALE_SECONDS ? status : "Catching up, for " + age + " s so far");
        }
        erase();
        // Lines are cut to the terminal's usual width, because erase() cannot remove a line that has wrapped.
        lines.forEach(line ->
                streams.tell(terminal ? line.substring(0, Math.min(line.length(), MAX_LINE_LENGTH)) : line));
        linesDrawn = terminal ? lines.size() : 0;
    }

    private void erase() {
        if (linesDrawn > 0) {
            streams.err().print("\r\033[" + linesDrawn + "A\033[J");
            streams.err().flush();
            linesDrawn = 0;
        }
    }

    @Override
    public synchronized void close() {
        timer.shutdownNow();
        tasks.clear();
        status = "";
        erase();
    }

    private final class Task implements Meter {
        private final String label;
        private final long before;
        private final long total;
        private final long began = System.nanoTime();
        private final AtomicLong added = new AtomicLong();

        Task(String label, long before, long total) {
            this.label = label;
            this.before = before;
            this.total = total;
        }

        @Override
        public void add(long rows) {
            added.addAndGet(rows);
        }

        String line() {
            long done = before + added.get();
            long rate = (long) (added.get() * 1e9 / Math.max(1, System.nanoTime() - began));
            String figures = Messages.count(done, "row") + ", " + Messages.number(rate) + "/s";
            if (total <= done) {
                return label + ": " + figures;
            }
            long left = (total - done) / Math.max(1, rate);
            figures += rate == 0 ? "" : String.format(Locale.ROOT, ", %d:%02d left", left / 60, left % 60);
            int filled = (int) (BAR * done / total);
            return terminal
                    ? String.format(
                            Locale.ROOT,
                            "%-20.20s [%s%s] %s",
                            label,
                            "#".repeat(filled),
                            ".".repeat(BAR - filled),
                            figures)
                    : label + ": " + 100 * done / total + "%, " + figures;
        }

        @Override
        public void close() {
            synchronized (Progress.this) {
                tasks.remove(this);
            }
        }
    }
}
