package org.rethinksql.internal.embedded.datum;

/** The datums that have no Java counterpart. ReQL's null is one, which leaves Java's null to mean "absent". */
public enum Special {
    NULL,
    MINVAL,
    MAXVAL
}
