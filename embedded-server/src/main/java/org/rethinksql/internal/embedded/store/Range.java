package org.rethinksql.internal.embedded.store;

import org.rethinksql.internal.embedded.datum.Datums;
import org.rethinksql.internal.embedded.datum.Special;

/** The keys between two bounds. */
public record Range(Object low, boolean lowClosed, Object high, boolean highClosed) {
    public static final Range ALL = new Range(Special.MINVAL, true, Special.MAXVAL, true);

    public static Range only(Object key) {
        return new Range(key, true, key, true);
    }

    public boolean contains(Object key) {
        return Datums.compare(low, key) < (lowClosed ? 1 : 0) && Datums.compare(key, high) < (highClosed ? 1 : 0);
    }
}
