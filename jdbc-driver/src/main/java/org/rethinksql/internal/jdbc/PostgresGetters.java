package org.rethinksql.internal.jdbc;

import org.rethinksql.internal.value.CastSettings;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.value.Variant;

/** The getters of PostgreSQL's driver, where they differ from ours. */
final class PostgresGetters extends Getters {
    PostgresGetters(CastSettings casts) {
        super(casts);
    }

    @Override
    long whole(Object value, SqlType type, long min, long max) {
        return value instanceof String && type.kind() == Kind.VARCHAR && type.precision() != SqlType.ANY
                ? super.whole(decimal(value, type), SqlType.DECIMAL, min, max)
                : super.whole(value, type, min, max);
    }

    @Override
    Object object(Object value, SqlType type) {
        if (type.variant() == Variant.BIT && value instanceof String bits && bits.length() == 1) {
            return bits.equals("1");
        }
        return PgjdbcObjects.classOf(type) == null
                ? super.object(value, type)
                : PgjdbcObjects.create(type, text(value, type));
    }

    @Override
    <T> T as(Object value, SqlType type, Class<T> wanted) {
        if (PgjdbcObjects.isOne(wanted)) {
            Object object = PgjdbcObjects.create(type, text(value, type));
            if (!wanted.isInstance(object)) {
                throw cannotRead(value, type, wanted);
            }
            return wanted.cast(object);
        }
        return super.as(value, type, wanted);
    }
}
