package org.rethinksql.internal.value;

/** A span of time in PostgreSQL's three parts, since months and days vary in length. */
public record Interval(int months, int days, long micros) {}
