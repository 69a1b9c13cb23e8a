package org.rethinksql.conformance.writes;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;
import org.rethinksql.conformance.Leases;
import org.rethinksql.conformance.TestDatabase;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;

/** Runs several clients one query at a time, in a random order, and puts faults between their queries. */
final class Scheduler {
    private static final int MOST_STEPS = 20_000;

    enum Fault {
        /** The client's connection closes. */
        KILL,
        /** The client stops for a while, and the leases end. */
        STALL,
        /** The write is made, and the client is told that its outcome is unknown. */
        LOST_REPLY,
        /** The client is told that the write's outcome is unknown, and the server gets the write later. */
        LATE_WRITE
    }

    /** A client, with the thread that runs its work. */
    final class Actor {
        private final SteppedClient client;
        private final Semaphore turn = new Semaphore(0);
        private final CompletableFuture<Void> done = new CompletableFuture<>();
        private SteppedClient.Step next;
        private Fault fault;
        private int wakesAt;
        private boolean dead;
        private boolean lostAReply;

        private Actor(SteppedClient client) {
            this.client = client;
        }

        boolean isDead() {
            return dead;
        }

        boolean lostAReply() {
            return lostAReply;
        }

        private Object carry(SteppedClient.Step step) {
            next = step;
            paused.release();
            turn.acquireUninterruptibly();
            if (fault == Fault.LOST_REPLY || fault == Fault.LATE_WRITE) {
                lostAReply = true;
                if (fault == Fault.LOST_REPLY) {
                    step.send().get();
                }
                throw new SqlError(SqlState.OUTCOME_UNKNOWN, "The reply was lost");
            }
            // A waiter asks again at its next turn.
            return step.waits() ? null : step.send().get();
        }
    }

    private record Event(int step, Runnable action) {}

    private final Random random;
    private final List<TestDatabase> databases;
    private final List<Actor> actors = new ArrayList<>();
    private final List<Event> events = new ArrayList<>();
    private final Semaphore paused = new Semaphore(0);
    private int faultsLeft;
    private int now;

    Scheduler(Random random, List<TestDatabase> databases, int faults) {
        this.random = random;
        this.databases = databases;
        this.faultsLeft = faults;
    }

    /** Starts a client's work, which stops before its first query. */
    void start(SteppedClient client, Consumer<Actor> work) {
        Actor actor = new Actor(client);
        actors.add(actor);
        client.connectThrough(actor::carry);
        Thread thread = new Thread(() -> {
            try {
                work.accept(actor);
                actor.done.complete(null);
            } catch (RuntimeException | Error e) {
                actor.done.completeExceptionally(e);
            }
            paused.release();
        });
        thread.setDaemon(true);
        thread.start();
        paused.acquireUninterruptibly();
    }

    /** Runs until all work is done, and calls {@code afterWrite} between steps. */
    void run(Runnable afterWrite) {
        Actor actor = null;
        for (; actors.stream().anyMatch(each -> !each.done.isDone()); now++) {
            if (now > MOST_STEPS) {
                throw new AssertionError("The clients make no progress");
            }
            runEventsUpTo(now);
            List<Actor> ready = actors.stream()
                    .filter(each -> !each.done.isDone() && each.wakesAt <= now)
                    .toList();
            if (!ready.isEmpty()) {
                // Long runs of one client reach orders that a fresh choice at each step would hardly ever give.
                actor = ready.contains(actor) && random.nextInt(3) > 0
                        ? actor
                        : ready.get(random.nextInt(ready.size()));
                boolean writes = actor.next.writes();
                step(actor);
                if (writes) {
                    afterWrite.run();
                }
            }
        }
        runEventsUpTo(Integer.MAX_VALUE);
        actors.forEach(each -> each.done.join());
    }

    private void step(Actor actor) {
        SteppedClient.Step step = actor.next;
        actor.fault = null;
        if (faultsLeft > 0 && !actor.dead && random.nextInt(step.writes() ? 7 : 40) == 0) {
            faultsLeft--;
            actor.fault = step.writes()
                    ? Fault.values()[random.nextInt(Fault.values().length)]
                    : (random.nextInt(4) == 0 ? Fault.KILL : Fault.STALL);
            inject(actor);
        }
        if (actor.fault != Fault.STALL) {
            actor.turn.release();
            paused.acquireUninterruptibly();
        }
        if (step.waits()) {
            actor.wakesAt = Math.max(actor.wakesAt, now + random.nextInt(20));
        }
    }

    private void inject(Actor actor) {
        Term query = actor.next.query();
        switch (actor.fault) {
            case KILL -> {
                actor.dead = true;
                actor.client.die();
                if (actor.next.writes() && random.nextBoolean()) {
                    actor.fault = Fault.LATE_WRITE;
                    inject(actor);
                }
                endLeasesWithin(20);
            }
            case STALL -> {
                actor.wakesAt = now + 1 + random.nextInt(120);
                endLeasesWithin(20);
            }
            case LATE_WRITE -> within(60, () -> sendLate(query));
            case LOST_REPLY -> {}
        }
    }

    /** Each database has its own moment, as an owner has a lease in each. */
    private void endLeasesWithin(int steps) {
        databases.forEach(database -> within(steps, () -> Leases.end(database)));
    }

    private void sendLate(Term write) {
        try {
            databases.get(0).server().run(write);
            // It may have taken a lock that its client will never give up.
            endLeasesWithin(20);
        } catch (SqlError e) {
            if (e.state() != SqlState.LOCKS_LOST) {
                throw e;
            }
        }
    }

    private void within(int steps, Runnable action) {
        events.add(new Event(now + 1 + random.nextInt(steps), action));
    }

    private void runEventsUpTo(int step) {
        List<Event> due = events.stream().filter(event -> event.step() <= step).toList();
        events.removeAll(due);
        due.forEach(event -> event.action().run());
    }
}
