package org.rethinksql.conformance;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.logging.Handler;
import java.util.logging.Level;
import java.util.logging.LogRecord;
import java.util.logging.Logger;

/** Collects what the product logs until it is closed. FINE is the JDK's name for DEBUG, and FINER for TRACE. */
public final class CapturedLog extends Handler implements AutoCloseable {
    private final Logger logger = Logger.getLogger("org.rethinksql");
    private final Level before = logger.getLevel();
    private final List<String> entries = new CopyOnWriteArrayList<>();

    public CapturedLog(Level level) {
        logger.setLevel(level);
        logger.addHandler(this);
    }

    /** Each entry as {@code topic: message}, without the connection's number. */
    public List<String> entries() {
        return entries;
    }

    @Override
    public void publish(LogRecord entry) {
        entries.add(entry.getLoggerName().replace("org.rethinksql.", "") + ": "
                + entry.getMessage().replaceFirst("^\\[\\d+] ", ""));
    }

    @Override
    public void flush() {}

    @Override
    public void close() {
        logger.removeHandler(this);
        logger.setLevel(before);
    }
}
