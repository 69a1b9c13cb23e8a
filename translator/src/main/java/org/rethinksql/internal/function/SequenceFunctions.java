package org.rethinksql.internal.function;

/** Functions of sequences. */
final class SequenceFunctions {
    private SequenceFunctions() {}

    static void define(Registry registry) {
        registry.scalar("nextval")
                .nonDeterministic()
                .form("text -> bigint", c -> sequences(c).next(c.text(0)));
        registry.scalar("currval")
                .nonDeterministic()
                .form("text -> bigint", c -> sequences(c).current(c.text(0)));
        registry.scalar("lastval")
                .nonDeterministic()
                .form("-> bigint", c -> sequences(c).current(null));
        registry.scalar("setval").nonDeterministic().form("text, bigint, bool? -> bigint", SequenceFunctions::set);
        registry.scalar("pg_get_serial_sequence")
                .nonDeterministic()
                .form("text, text -> text", c -> sequences(c).of(c.text(0), c.text(1)));
    }

    private static SequenceAccess sequences(Call call) {
        return call.environment().sequences();
    }

    private static long set(Call call) {
        long value = call.integer(1, 0);
        sequences(call).set(call.text(0), value, !Boolean.FALSE.equals(call.orNull(2)));
        return value;
    }
}
