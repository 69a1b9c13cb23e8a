package org.rethinksql.internal.bind;

import java.time.OffsetDateTime;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.function.ScalarFunction;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.syntax.Node;
import org.rethinksql.internal.syntax.Source;
import org.rethinksql.internal.tree.Binding;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.tree.Rel;
import org.rethinksql.internal.tree.Slot;
import org.rethinksql.internal.tree.Trees;
import org.rethinksql.internal.value.Json;
import org.rethinksql.internal.value.SqlType;

/**
 * Binds TABLESAMPLE as a filter. A row is kept if a hash of its primary key and the seed is small enough, so the sample
 * does not depend on the order of the scan. There are no pages, so SYSTEM is the same as BERNOULLI.
 */
final class TableSamples {
    private static final ScalarFunction IN_SAMPLE = LocalCalls.function(
            "in_sample",
            true,
            arguments -> fraction(arguments[0], seed(arguments[2])) * 100 < percentage(arguments[1]));

    private TableSamples() {}

    static From bind(Binder binder, From table, Source.Sample sample, Scope scope) {
        Name method = sample.method();
        Relation relation = table.relations().get(0);
        Slot document = relation.document();
        if (method.matches(List.of("bernoulli", "system"), String::valueOf).isEmpty()) {
            throw new SqlError(
                            SqlState.UNKNOWN_OBJECT,
                            "There is no sampling method " + method + "; use BERNOULLI or SYSTEM")
                    .at(method.position());
        } else if (document == null) {
            throw SqlError.unsupported("TABLESAMPLE on anything but a stored table")
                    .at(method.position());
        }
        Expr percentage = argument(binder, sample.percentage(), scope, TableSamples::percentage);
        Expr seed;
        if (sample.seed() == null) {
            binder.noteUnrepeatable();
            seed = new Expr.Const(ThreadLocalRandom.current().nextDouble(), SqlType.DOUBLE);
        } else {
            seed = argument(binder, sample.seed(), scope, TableSamples::seed);
        }
        Expr key = new Expr.Field(
                document.ref(), List.of(Objects.requireNonNull(relation.table()).keyField()));
        return new From(
                table.rel().filter(LocalCalls.call(IN_SAMPLE, SqlType.BOOLEAN, key, percentage, seed)),
                table.relations());
    }

    /** A constant is checked now, so that an empty table does not hide the mistake. */
    private static Expr argument(Binder binder, Node node, Scope scope, Consumer<@Nullable Object> check) {
        Expr given = binder.expressions.bind(node, scope);
        if (Trees.isVolatile(given)) {
            // A subquery is evaluated once, not for each row.
            given = new Expr.Scalar(new Rel.Project(Rel.unit(), List.of(Binding.of("argument", given))));
        }
        Expr value = binder.coercions.cast(given, SqlType.DOUBLE);
        if (value instanceof Expr.Const constant && !binder.isPlaceholder(given)) {
            check.accept(constant.value());
        }
        return value;
    }

    private static double percentage(@Nullable Object value) {
        if (value instanceof Double number && number >= 0 && number <= 100) {
            return number;
        }
        throw new SqlError(SqlState.INVALID_SAMPLE_ARGUMENT, "The percentage of TABLESAMPLE must be from 0 to 100");
    }

    private static double seed(@Nullable Object value) {
        if (value instanceof Double number) {
            return number + 0.0;
        }
        throw new SqlError(SqlState.INVALID_SAMPLE_SEED, "The seed of REPEATABLE must not be NULL");
    }

    /** A number from 0 up to 1 that looks random, and depends only on the key and the seed. */
    private static double fraction(@Nullable Object key, double seed) {
        return new SplittableRandom(hash(key, Double.doubleToLongBits(seed))).nextDouble();
    }

    private static long hash(@Nullable Object key, long start) {
        long hash = new SplittableRandom(start).nextLong();
        if (key instanceof Json json) {
            return hash(json.datum(), start);
        } else if (key instanceof List<?> parts) {
            for (Object part : parts) {
                hash = hash(part, hash);
            }
            return hash;
        } else if (key instanceof Number number) {
            return hash ^ Double.doubleToLongBits(number.doubleValue() + 0.0);
        }
        return hash ^ (key instanceof OffsetDateTime time ? time.toInstant().toEpochMilli() : Objects.hashCode(key));
    }
}
