package org.rethinksql.internal.function;

import java.time.Instant;
import java.time.ZoneId;
import java.util.function.ToLongFunction;

/**
 * What a statement's functions know beyond their arguments.
 *
 * @param now when the statement began
 * @param nextValue draws from the sequence with the given name
 */
public record Environment(ZoneId zone, Instant now, String database, String user, ToLongFunction<String> nextValue) {}
