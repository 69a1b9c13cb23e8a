package org.rethinksql.internal.lock;

import com.rethinkdb.gen.proto.TermType;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.catalog.CatalogTable;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.wire.ReqlClient;

/**
 * The locks of one database. They are one document, so each change to them is atomic, and one read shows who waits
 * for whom. Every operation may be repeated.
 *
 * <p>The document's id is among those that release 1 reads before it writes. So that release finds the newer format
 * there and refuses, rather than write without locks.
 */
public final class LockTable {
    public static final List<String> ID = List.of("commit", "locks");
    public static final int FORMAT = 2;

    static final double LEASE_SECONDS = 4;

    /** An owner starts no write after its lease ends, and others wait this much longer for one that had started. */
    private static final double GRACE_SECONDS = 1;

    private static final Duration FAILOVER = Duration.ofSeconds(30);
    private static final Term NOW = Reql.op(TermType.NOW).call(TermType.TO_EPOCH_TIME);
    private static final Term LEASE_END = NOW.call(TermType.ADD, LEASE_SECONDS);

    private final ReqlClient client;
    private final String database;
    private final Runnable checkCancelled;

    LockTable(ReqlClient client, String database, Runnable checkCancelled) {
        this.client = client;
        this.database = database;
        this.checkCancelled = checkCancelled;
    }

    /** The entries at a moment of the server's clock. */
    record State(double now, List<LockEntry> entries) {
        @Nullable
        LockEntry entryOf(String owner) {
            return entries.stream()
                    .filter(entry -> entry.owner().equals(owner))
                    .findAny()
                    .orElse(null);
        }

        List<LockEntry> lapsed() {
            return Lists.filter(entries, entry -> entry.expires() + GRACE_SECONDS < now);
        }

        /** The tokens that other sessions wait for, ahead of any request that this one could make. */
        Stream<String> queuedAheadOf(String session) {
            List<LockEntry> own = Lists.filter(entries, entry -> entry.session().equals(session));
            return entries.stream()
                    .filter(entry -> own.stream().noneMatch(mine -> mine.blocks(entry)))
                    .flatMap(entry -> entry.waiting() == null
                            ? Stream.<String>empty()
                            : entry.waiting().request().takes().stream());
        }

        /** The tokens that other sessions hold. */
        Stream<String> heldApartFrom(String session) {
            return entries.stream()
                    .filter(entry -> !entry.session().equals(session))
                    .flatMap(entry -> entry.held().stream());
        }
    }

    /**
     * Who asks.
     *
     * @param listed whether the owner should have an entry already. If it has none, it has lost its locks.
     */
    record Applicant(String owner, String session, boolean brief, boolean listed) {}

    State read() {
        return run(document(database));
    }

    /** Grants a request, or else puts it in the queue if it {@code waits}. With {@code jumpsQueue}, only holders can block it. */
    State request(Applicant who, LockRequest request, boolean waits, boolean jumpsQueue) {
        Term takes = Reql.expr(List.copyOf(request.takes()));
        return change(entries -> Reql.expr(List.copyOf(request.conflicts()))
                .call(TermType.COERCE_TO, "array")
                .let(
                        "conflicts",
                        conflicts -> (who.listed() ? own(entries, who.owner()) : Reql.NULL).let("own", own -> {
                            Term held = who.listed() ? own.field("held").orElse(List.of()) : Reql.expr(List.of());
                            Term since = who.listed()
                                    ? own.field("waiting").field("since").orElse(NOW)
                                    : NOW;
                            Term waiting = Reql.object(Map.of("takes", takes, "conflicts", conflicts, "since", since));
                            Term entry = Reql.branch(
                                    isBlocked(entries, who.session(), conflicts, jumpsQueue ? null : since, held),
                                    entry(who, held, waits ? Map.of("waiting", waiting) : Map.of()),
                                    entry(who, held.call(TermType.SET_UNION, takes), Map.of()));
                            Term changed = without(entries, who.owner()).call(TermType.APPEND, entry);
                            return who.listed() ? Reql.branch(own.eq(null), entries, changed) : changed;
                        })));
    }

    /**
     * Grants a new owner's request and then makes a write, or does neither and returns null. Waiters and lapsed leases are left to
     * {@link #request}, so that the server has little to evaluate.
     */
    @Nullable
    Object writeIfFree(Applicant who, LockRequest request, Term write) {
        Term needsCare = Reql.func(
                "other",
                other -> Reql.or(List.of(
                        other.call(TermType.HAS_FIELDS, "waiting"),
                        other.field("expires").call(TermType.LT, NOW),
                        overlap(other.field("held"), Reql.expr(List.copyOf(request.conflicts()))))));
        Term entry = entry(who, Reql.expr(List.copyOf(request.takes())), Map.of());
        Term grant = Reql.func(
                "locks",
                locks -> Reql.branch(
                        locks.field("format")
                                .ne(FORMAT)
                                .call(TermType.OR, locks.field("entries").call(TermType.CONTAINS, needsCare)),
                        Map.of(),
                        Reql.object(Map.of("entries", locks.field("entries").call(TermType.APPEND, entry)))));
        Term granted = document(database)
                .call(TermType.UPDATE, grant)
                .with("durability", "soft")
                .field("replaced")
                .eq(1);
        return client.runToEnd(Reql.branch(granted, write, null));
    }

    /** The ReQL form of {@link LockEntry#blocks} and {@link LockEntry#isAheadOf}. A null {@code since} skips the second. */
    private static Term isBlocked(Term entries, String session, Term conflicts, @Nullable Term since, Term held) {
        return entries.call(TermType.CONTAINS, Reql.func("other", other -> {
            Term blocks = overlap(other.field("held"), conflicts);
            if (since != null) {
                Term waiting = other.field("waiting");
                blocks = blocks.call(
                        TermType.OR,
                        Reql.and(List.of(
                                other.call(TermType.HAS_FIELDS, "waiting"),
                                waiting.field("since").call(TermType.LT, since),
                                overlap(waiting.field("takes"), conflicts),
                                overlap(waiting.field("conflicts"), held).not())));
            }
            return other.field("session").ne(session).call(TermType.AND, blocks);
        }));
    }

    private static Term overlap(Term a, Term b) {
        return a.call(TermType.SET_INTERSECTION, b).ne(List.of());
    }

    private static Term entry(Applicant who, Term held, Map<String, Term> more) {
        Map<String, Term> fields = new LinkedHashMap<>(more);
        fields.put("owner", Reql.expr(who.owner()));
        fields.put("session", Reql.expr(who.session()));
        fields.put("brief", Reql.expr(who.brief()));
        fields.put("expires", LEASE_END);
        fields.put("held", held);
        return Reql.object(fields);
    }

    /** Waits on a changefeed until the owner's request could be granted or its entry is gone, or until told to give up. */
    void awaitTurn(Applicant who, boolean jumpsQueue, BooleanSupplier givesUp) {
        Term isTurn = Reql.func(
                "change",
                change -> entriesOf(change.field("new_val"))
                        .let(
                                "entries",
                                entries -> own(entries, who.owner()).let("own", own -> {
                                    Term waiting = own.field("waiting");
                                    Term since = jumpsQueue ? null : waiting.field("since");
                                    return isBlocked(
                                                    entries,
                                                    who.session(),
                                                    waiting.field("conflicts"),
                                                    since,
                                                    own.field("held"))
                                            .not()
                                            .orElse(true);
                                })));
        Term feed = document(database).call(TermType.CHANGES).with("include_initial", true);
        try {
            client.awaitAside(
                    feed.call(TermType.FILTER, isTurn).call(TermType.MAP, Reql.func("change", change -> Reql.TRUE)),
                    givesUp);
        } catch (SqlError e) {
            // The request that follows waits out a failover, and reports any lasting fault.
            if (!isTransient(e)) {
                throw e;
            }
        }
    }

    /** Extends the owner's lease, and sets these fields of its entry. */
    State renew(String owner, Map<String, Term> fields, boolean durable) {
        Map<String, Term> all = new LinkedHashMap<>(fields);
        all.putIfAbsent("expires", LEASE_END);
        return change(
                entries -> edit(entries, isOf(owner), entry -> entry.call(TermType.MERGE, Reql.object(all))), durable);
    }

    /** Leaves the queue, and gives up all locks but these. */
    State keep(String owner, Collection<String> tokens) {
        return change(entries -> edit(
                entries,
                isOf(owner),
                entry -> withHeld(
                        entry.call(TermType.WITHOUT, "waiting"),
                        entry.field("held").call(TermType.SET_INTERSECTION, List.copyOf(tokens)))));
    }

    /** The write that removes an owner's entry. */
    static Term release(String database, String owner) {
        return document(database)
                .call(
                        TermType.UPDATE,
                        Reql.func(
                                "locks",
                                locks -> Reql.object(Map.of("entries", without(locks.field("entries"), owner)))))
                .with("durability", "soft");
    }

    void release(String owner) {
        client.runAside(release(database, owner));
    }

    /** Removes an entry if its lease has lapsed and it has not begun another commit than this one. */
    void removeLapsed(LockEntry lapsed) {
        change(entries -> reject(
                entries,
                entry -> Reql.and(List.of(
                        isOf(lapsed.owner()).apply(entry), hasLapsed(entry), isCommitting(entry, lapsed.commit())))));
    }

    /** Takes an open transaction's locks away. If {@code only} has tokens, it loses just those. */
    void takeOver(String owner, List<String> only) {
        UnaryOperator<Term> isOpen = entry ->
                isOf(owner).apply(entry).call(TermType.AND, entry.field("brief").not());
        change(entries -> only.isEmpty()
                ? reject(entries, isOpen)
                : edit(
                        entries,
                        isOpen,
                        entry -> withHeld(entry, entry.field("held").call(TermType.SET_DIFFERENCE, only))));
    }

    /** Makes the applicant the owner of a commit's entry, unless that has a live owner. A missing entry is made anew. */
    State adopt(Applicant who, CommitId commit) {
        return change(entries -> entries.call(TermType.FILTER, Reql.func("entry", entry -> isCommitting(entry, commit)))
                .call(TermType.NTH, 0)
                .orElse(null)
                .let(
                        "old",
                        old -> Reql.branch(
                                hasLapsed(old).orElse(true),
                                reject(entries, entry -> isCommitting(entry, commit))
                                        .call(
                                                TermType.APPEND,
                                                entry(
                                                        who,
                                                        old.field("held").orElse(List.of()),
                                                        Map.of("commit", datum(commit)))),
                                entries)));
    }

    static Term datum(CommitId commit) {
        return Reql.expr(Map.of("database", commit.database(), "id", commit.id()));
    }

    /** Makes a write fail unless the owner has its entry and its lease. */
    static Term whileHeld(String database, String owner, Term write) {
        Term holds = entriesOf(document(database))
                .call(
                        TermType.CONTAINS,
                        Reql.func(
                                "entry",
                                entry -> isOf(owner)
                                        .apply(entry)
                                        .call(
                                                TermType.AND,
                                                entry.field("expires").call(TermType.GT, NOW))));
        return Reql.branch(holds, write, Reql.raise(SqlState.LOCKS_LOST, "the lease on its locks has run out"));
    }

    private static Term hasLapsed(Term entry) {
        return entry.field("expires").call(TermType.ADD, GRACE_SECONDS).call(TermType.LT, NOW);
    }

    private static Term isCommitting(Term entry, @Nullable CommitId commit) {
        return entry.field("commit").field("id").orElse(null).eq(commit == null ? null : commit.id());
    }

    private static UnaryOperator<Term> isOf(String owner) {
        return entry -> entry.field("owner").eq(owner);
    }

    private static Term own(Term entries, String owner) {
        return entries.call(TermType.FILTER, Reql.func("entry", isOf(owner)))
                .call(TermType.NTH, 0)
                .orElse(null);
    }

    private static Term without(Term entries, String owner) {
        return reject(entries, isOf(owner));
    }

    private static Term reject(Term entries, UnaryOperator<Term> test) {
        return entries.call(
                TermType.FILTER, Reql.func("entry", entry -> test.apply(entry).not()));
    }

    private static Term edit(Term entries, UnaryOperator<Term> test, UnaryOperator<Term> edit) {
        return entries.call(
                TermType.MAP, Reql.func("entry", entry -> Reql.branch(test.apply(entry), edit.apply(entry), entry)));
    }

    private static Term withHeld(Term entry, Term held) {
        return entry.call(TermType.MERGE, Reql.object(Map.of("held", held)));
    }

    private static Term document(String database) {
        return CatalogTable.term(database).call(TermType.GET, ID);
    }

    private static Term entriesOf(Term document) {
        return document.field("entries").orElse(List.of());
    }

    private State change(UnaryOperator<Term> change) {
        return change(change, false);
    }

    /** Locks need not reach the disk, since a server's crash ends every connection that held one. */
    private State change(UnaryOperator<Term> change, boolean durable) {
        Term replacement = Reql.func(
                "locks",
                locks -> Reql.branch(
                        locks.field("format").orElse(FORMAT).ne(FORMAT),
                        locks,
                        entriesOf(locks)
                                .let(
                                        "entries",
                                        entries -> Reql.object(Map.of(
                                                "id",
                                                Reql.expr(ID),
                                                "format",
                                                Reql.expr(FORMAT),
                                                "entries",
                                                change.apply(entries))))));
        Term write = document(database)
                .call(TermType.REPLACE, replacement)
                .with("durability", durable ? "hard" : "soft")
                .with("return_changes", "always");
        return run(write.let(
                "result",
                result -> Reql.branch(
                        result.field("errors").eq(0),
                        result.field("changes").call(TermType.NTH, 0).field("new_val"),
                        Reql.op(TermType.ERROR, result.field("first_error")))));
    }

    private State run(Term document) {
        List<?> reply = (List<?>) Objects.requireNonNull(throughFailover(Reql.array(List.of(NOW, document))));
        List<LockEntry> entries = new ArrayList<>();
        if (reply.get(1) instanceof Map<?, ?> fields) {
            if (LockEntry.number(fields, "format") != FORMAT) {
                throw new SqlError(
                        SqlState.NEWER_FORMAT,
                        "The locks of database " + database + " are in a format after " + FORMAT
                                + ". Upgrade the driver");
            }
            ((List<?>) Objects.requireNonNull(fields.get("entries")))
                    .forEach(entry -> entries.add(LockEntry.of((Map<?, ?>) entry)));
        }
        return new State(((Number) reply.get(0)).doubleValue(), entries);
    }

    private @Nullable Object throughFailover(Term query) {
        long start = System.nanoTime();
        while (true) {
            try {
                return client.runAside(query);
            } catch (SqlError e) {
                if (!isTransient(e) || System.nanoTime() - start > FAILOVER.toNanos()) {
                    throw e.state() == SqlState.OUTCOME_UNKNOWN ? new SqlError(SqlState.UNAVAILABLE, e.reason(), e) : e;
                }
                checkCancelled.run();
                LockSupport.parkNanos(Duration.ofMillis(100).toNanos());
            }
        }
    }

    private static boolean isTransient(SqlError error) {
        return error.state() == SqlState.UNAVAILABLE || error.state() == SqlState.OUTCOME_UNKNOWN;
    }
}
