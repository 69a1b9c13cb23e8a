package org.rethinksql.internal.run;

import com.rethinkdb.gen.proto.TermType;
import java.util.function.LongSupplier;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.wire.ReqlClient;

/**
 * Measures the link. The server builds a text of 256 kB, and the time to send it is compared with the time to send a
 * one-word reply about it.
 */
final class LinkSpeed {
    private static final int PROBES = 3;

    /** Above this speed, in bytes per microsecond, the link is no bottleneck, so one probe is enough. */
    private static final double FAST = 150;

    private final ReqlClient client;
    private final LongSupplier nanoClock;

    LinkSpeed(ReqlClient client, LongSupplier nanoClock) {
        this.client = client;
        this.nanoClock = nanoClock;
    }

    double bytesPerMicro() {
        Term text = Reql.expr("x".repeat(64));
        for (int i = 0; i < 6; i++) {
            text = text.let("part", part -> part.call(TermType.ADD, part, part, part));
        }
        // Noise can only add time, so the minimum of each measurement is used.
        long without = Long.MAX_VALUE;
        long with = Long.MAX_VALUE;
        double speed = 0;
        for (int i = 0; i < PROBES && speed < FAST; i++) {
            without = Math.min(without, nanos(text.eq("")));
            long before = client.bytesRead();
            with = Math.min(with, nanos(text));
            speed = (client.bytesRead() - before) * 1000.0 / (double) Math.max(with - without, with / 4);
        }
        return speed;
    }

    private long nanos(Term query) {
        long start = nanoClock.getAsLong();
        client.open(query, parser -> true).toList();
        return nanoClock.getAsLong() - start;
    }
}
