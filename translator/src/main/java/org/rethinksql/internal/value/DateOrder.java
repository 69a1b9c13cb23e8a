package org.rethinksql.internal.value;

/** The order of the fields in a date such as {@code 1/2/03}, as PostgreSQL's setting DateStyle gives it. */
public enum DateOrder {
    /** No order is assumed, so a date that could be read in two ways is refused. */
    NONE,
    MDY,
    DMY,
    YMD
}
