package org.rethinksql.internal.log;

import java.util.Locale;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;

/**
 * One connection's entries in the {@link System.Logger} log. Each starts with the connection's number.
 *
 * <p>DEBUG entries hold SQL text and names, but no parameter and no stored value. Those appear only at TRACE.
 */
public final class ConnectionLog {
    /** A batch or a script can be megabytes long, so entries are cut here. */
    private static final int LONGEST_ENTRY = 8000;

    private static final AtomicLong CONNECTIONS = new AtomicLong();

    private final String prefix = "[" + CONNECTIONS.incrementAndGet() + "] ";

    /** Each topic has a logger, named {@code org.rethinksql.} and the topic in lower case. */
    @SuppressWarnings("ImmutableEnumChecker") // Loggers are thread-safe.
    public enum Topic {
        /** Statements, their results and their retries. */
        SQL,
        /** The queries that are sent to the server. */
        REQL,
        /** The steps of commits, and waits for other writers. */
        COMMIT;

        private final System.Logger logger = System.getLogger("org.rethinksql." + name().toLowerCase(Locale.ROOT));

        public boolean isDebugOn() {
            return logger.isLoggable(System.Logger.Level.DEBUG);
        }

        public boolean isTraceOn() {
            return logger.isLoggable(System.Logger.Level.TRACE);
        }
    }

    public void warn(Topic topic, String message) {
        topic.logger.log(System.Logger.Level.WARNING, entry(message));
    }

    public void debug(Topic topic, Supplier<String> message) {
        if (topic.isDebugOn()) {
            topic.logger.log(System.Logger.Level.DEBUG, entry(message.get()));
        }
    }

    public void trace(Topic topic, Supplier<String> message) {
        if (topic.isTraceOn()) {
            topic.logger.log(System.Logger.Level.TRACE, entry(message.get()));
        }
    }

    /** An entry is one line, so that a user's text cannot pass for another entry. */
    private String entry(String message) {
        String start = message.length() > LONGEST_ENTRY ? message.substring(0, LONGEST_ENTRY) + "..." : message;
        return prefix + start.replaceAll("[\\p{Cc}\\u2028\\u2029]+ *", " ");
    }
}
