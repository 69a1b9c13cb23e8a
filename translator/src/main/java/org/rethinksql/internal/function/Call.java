package org.rethinksql.internal.function;

import java.math.BigDecimal;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.value.Bytes;
import org.rethinksql.internal.value.Interval;
import org.rethinksql.internal.value.Json;
import org.rethinksql.internal.value.Numbers;
import org.rethinksql.internal.value.PaddedText;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.value.Times;

/**
 * One call site of a scalar function. It gives typed access to the current arguments, and caches a value across rows.
 */
final class Call {
    private final Signature signature;
    private final Environment environment;
    private @Nullable Object[] values = {};
    private @Nullable Object cachedKey;
    private @Nullable Object cached;

    Call(Signature signature, Environment environment) {
        this.signature = signature;
        this.environment = environment;
    }

    Call with(@Nullable Object[] arguments) {
        values = arguments;
        return this;
    }

    Environment environment() {
        return environment;
    }

    ZoneId zone() {
        return environment.zone();
    }

    SqlType type(int index) {
        return signature.parameters().get(index);
    }

    SqlType resultType() {
        return signature.result();
    }

    int count() {
        return signature.parameters().size();
    }

    /** The arguments from this one on, NULLs included. */
    List<@Nullable Object> from(int index) {
        return Arrays.asList(values).subList(index, count());
    }

    @Nullable
    Object orNull(int index) {
        return index < count() ? values[index] : null;
    }

    Object value(int index) {
        return Objects.requireNonNull(values[index]);
    }

    String text(int index) {
        return (String) PaddedText.strip(value(index));
    }

    String text(int index, String ifAbsent) {
        return index < count() ? text(index) : ifAbsent;
    }

    long integer(int index) {
        return (Long) value(index);
    }

    long integer(int index, long ifAbsent) {
        return index < count() ? integer(index) : ifAbsent;
    }

    double real(int index) {
        return (Double) value(index);
    }

    BigDecimal decimal(int index) {
        return Numbers.decimal((Number) value(index));
    }

    byte[] bytes(int index) {
        return ((Bytes) value(index)).array();
    }

    Interval interval(int index) {
        return (Interval) value(index);
    }

    /** A DATE, TIMESTAMP or TIMESTAMPTZ argument as a local time in the session's zone. */
    LocalDateTime local(int index) {
        return Times.local(value(index), zone());
    }

    /** A JSON argument's {@linkplain Json#exact exact} datum. */
    @Nullable
    Object json(int index) {
        return ((Json) value(index)).exact();
    }

    /** Caches a value, such as a compiled pattern, for as long as the key stays the same from row to row. */
    @SuppressWarnings("unchecked")
    <K, T> T cached(K key, Function<K, T> make) {
        if (cached == null || !key.equals(cachedKey)) {
            cached = make.apply(key);
            cachedKey = key;
        }
        return (T) cached;
    }

    static SqlError invalid(String reason) {
        return new SqlError(SqlState.INVALID_ARGUMENT, reason);
    }
}
