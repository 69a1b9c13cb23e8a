package org.rethinksql.internal.lock;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * One owner's part of a {@link LockTable}.
 *
 * @param session the owner's connection. A session's owners never wait for each other.
 * @param expires the end of its lease, by the server's clock
 * @param brief whether it is a running statement or commit, which nobody may take over
 * @param commit set from just before its commit is decided
 * @param waiting the request that it waits with
 */
record LockEntry(
        String owner,
        String session,
        double expires,
        boolean brief,
        Set<String> held,
        @Nullable CommitId commit,
        @Nullable Waiting waiting) {
    record Waiting(LockRequest request, double since) {}

    static LockEntry of(Map<?, ?> fields) {
        CommitId commit = fields.get("commit") instanceof Map<?, ?> id
                ? new CommitId(text(id, "database"), text(id, "id"))
                : null;
        Waiting waiting = fields.get("waiting") instanceof Map<?, ?> wait
                ? new Waiting(new LockRequest(tokens(wait, "takes"), tokens(wait, "conflicts")), number(wait, "since"))
                : null;
        return new LockEntry(
                text(fields, "owner"),
                text(fields, "session"),
                number(fields, "expires"),
                Boolean.TRUE.equals(fields.get("brief")),
                tokens(fields, "held"),
                commit,
                waiting);
    }

    private static String text(Map<?, ?> fields, String name) {
        return (String) Objects.requireNonNull(fields.get(name));
    }

    static double number(Map<?, ?> fields, String name) {
        return ((Number) Objects.requireNonNull(fields.get(name))).doubleValue();
    }

    private static Set<String> tokens(Map<?, ?> fields, String name) {
        return ((List<?>) Objects.requireNonNull(fields.get(name)))
                .stream().map(String.class::cast).collect(Collectors.toSet());
    }

    /** This entry as it would be in the queue. */
    LockEntry waitingFor(LockRequest request, double since) {
        return new LockEntry(owner, session, expires, brief, held, commit, new Waiting(request, since));
    }

    /** Whether this entry holds a lock that the other one waits for. */
    boolean blocks(LockEntry other) {
        return other.waiting != null
                && !session.equals(other.session)
                && !Collections.disjoint(other.waiting.request().conflicts(), held);
    }

    /** Whether this entry waits ahead of the other one, for a lock that would block it. */
    boolean isAheadOf(LockEntry other) {
        return waiting != null
                && other.waiting != null
                && !session.equals(other.session)
                && waiting.since() < other.waiting.since()
                && !Collections.disjoint(
                        other.waiting.request().conflicts(), waiting.request().takes())
                && !other.blocks(this);
    }
}
