package org.rethinksql.internal.embedded.query;

import com.rethinkdb.gen.proto.TermType;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rethinksql.internal.embedded.datum.Binary;
import org.rethinksql.internal.embedded.datum.Datums;
import org.rethinksql.internal.embedded.datum.Obj;
import org.rethinksql.internal.embedded.datum.ReqlError;
import org.rethinksql.internal.embedded.store.Table;

/** Terms that transform a sequence or take a part of it. */
final class SequenceTerms {
    private SequenceTerms() {}

    static void define(Terms terms) {
        terms.add(TermType.RANGE, 0, 2, SequenceTerms::range);
        terms.add(TermType.MAP, 2, Terms.MANY, SequenceTerms::map);
        terms.add(TermType.FILTER, 2, 2, SequenceTerms::filter).options("default");
        terms.add(TermType.CONCAT_MAP, 2, 2, SequenceTerms::concatMap);
        terms.add(TermType.UNION, 0, Terms.MANY, SequenceTerms::union).options("interleave");
        terms.add(TermType.SLICE, 2, 3, SequenceTerms::slice).options("left_bound", "right_bound");
        terms.add(TermType.SKIP, 2, 2, SequenceTerms::slice);
        terms.add(TermType.LIMIT, 2, 2, SequenceTerms::limit);
        terms.add(TermType.NTH, 2, 2, call -> nth(call.seq(0), call.integer(1)));
        terms.add(TermType.IS_EMPTY, 1, 1, call -> call.seq(0).rows().next() == null);
        terms.add(TermType.OFFSETS_OF, 2, 2, SequenceTerms::offsetsOf);
        terms.add(TermType.SAMPLE, 2, 2, SequenceTerms::sample).effect(Definition.Effect.READS);
    }

    private static Object range(Call call) {
        AtomicLong next = new AtomicLong(call.count() == 2 ? call.integer(0) : 0);
        long end = call.count() == 0 ? Long.MAX_VALUE : call.integer(call.count() - 1);
        return new Seq(call.context(), call.count() == 0 ? Seq.Form.ENDLESS : Seq.Form.STREAM, () -> {
            Context.checkStopped();
            return next.get() < end ? Double.valueOf((double) next.getAndIncrement()) : null;
        });
    }

    private static Object map(Call call) {
        List<Seq> sources =
                IntStream.range(0, call.count() - 1).mapToObj(call::seq).toList();
        Func function = call.func(sources.size());
        if (sources.size() == 1) {
            return sources.get(0).map(function::datum);
        }
        boolean arrays = sources.stream().allMatch(Seq::isArray);
        return new Seq(call.context(), arrays ? Seq.Form.ARRAY : Seq.Form.STREAM, () -> {
                    Object[] row =
                            sources.stream().map(source -> source.rows().next()).toArray();
                    return Stream.of(row).anyMatch(Objects::isNull) ? null : function.datum(row);
                })
                .materializeArray();
    }

    private static Object filter(Call call) {
        Seq source = call.seq(0);
        Func predicate = call.funcOrConstant(1);
        boolean byExample =
                predicate.body().type() == TermType.MAKE_OBJ || predicate.body().type() == TermType.DATUM;
        return source.filter(row -> {
            try {
                Object result = predicate.datum(row);
                return (byExample && result instanceof Obj example) ? matches(example, row) : Datums.isTruthy(result);
            } catch (ReqlError e) {
                if (!e.isMissing()) {
                    throw e;
                }
                try {
                    return call.flag("default");
                } catch (ReqlError raised) {
                    throw raised.isEmpty() ? e : raised;
                }
            }
        });
    }

    private static boolean matches(Obj example, Object row) {
        if (ObjectTerms.isLiteral(example)) {
            return Datums.equal(example.get("value"), row);
        }
        for (int i = 0; i < example.size(); i++) {
            Object value = Datums.object(row).get(example.key(i));
            boolean same = (example.value(i) instanceof Obj inner && value instanceof Obj)
                    ? matches(inner, value)
                    : Datums.equal(example.value(i), value);
            if (!same) {
                return false;
            }
        }
        return true;
    }

    private static Object concatMap(Call call) {
        Seq source = call.seq(0);
        Func function = call.func(1);
        return source.derive(source.rows()
                .flatMap(row -> Values.seq(function.call(row), call.context()).all()));
    }

    private static Object union(Call call) {
        List<Seq> sources = IntStream.range(0, call.count()).mapToObj(call::seq).toList();
        if (call.has("interleave") && !(call.optionValue("interleave") instanceof Boolean)) {
            throw ReqlError.unsupported("`union` interleaved by a field or a function");
        } else if (sources.stream().anyMatch(source -> source.form() == Seq.Form.FEED)) {
            throw ReqlError.unsupported("`union` of changefeeds");
        }
        Seq.Form form = sources.stream()
                .map(source -> source.isArray() ? Seq.Form.ARRAY : source.form())
                .max(Comparator.naturalOrder())
                .orElse(Seq.Form.ARRAY);
        return new Seq(call.context(), form, Rows.of(sources).flatMap(source -> ((Seq) source).rows()))
                .materializeArray();
    }

    private static Object slice(Call call) {
        long from = call.integer(1);
        long to = call.count() == 3 ? call.integer(2) : -1;
        int pastLeft = call.isClosed("left_bound") ? 0 : 1;
        int pastRight = call.count() == 2 || call.isClosed("right_bound") ? 1 : 0;
        IntFunction<int[]> bounds = size -> {
            int start = clamp((from < 0 ? size + from : from) + pastLeft, 0, size);
            return new int[] {start, clamp((to < 0 ? size + to : to) + pastRight, start, size)};
        };
        Object value = call.value(0);
        if (value instanceof String text) {
            int[] range = bounds.apply(text.codePointCount(0, text.length()));
            return text.substring(text.offsetByCodePoints(0, range[0]), text.offsetByCodePoints(0, range[1]));
        } else if (value instanceof Binary binary) {
            int[] range = bounds.apply(binary.octets().length());
            return new Binary(binary.octets().substring(range[0], range[1]));
        } else if (!Values.isSequence(value)) {
            throw ReqlError.logic("Expected ARRAY, BINARY, or STRING, but found " + Values.typeName(value) + ".");
        }
        Seq source = call.seq(0);
        if (source.isArray() && source.table() == null) {
            List<Object> items = source.toList();
            int[] range = bounds.apply(items.size());
            return items.subList(range[0], range[1]);
        } else if (from < 0) {
            throw ReqlError.logic("Cannot use a negative left index on a stream.");
        } else if (to < -1) {
            throw ReqlError.logic("Cannot use a right index < -1 on a stream.");
        } else if (to == -1 && pastRight == 0) {
            throw ReqlError.logic("Cannot slice to an open right index of -1 on a stream.");
        }
        return to == -1
                ? source.select(source.form(), source.rows().slice(from + pastLeft, Long.MAX_VALUE))
                : part(source, from + pastLeft, to + pastRight);
    }

    private static int clamp(long value, int min, int max) {
        return (int) Math.max(min, Math.min(max, value));
    }

    private static Object limit(Call call) {
        Seq source = call.seq(0);
        long count = call.integer(1);
        if (count < 0) {
            throw ReqlError.logic("LIMIT takes a non-negative argument (got " + count + ")");
        }
        return part(source, 0, count);
    }

    private static Object part(Seq source, long from, long to) {
        return source.select(
                source.form() == Seq.Form.ENDLESS ? Seq.Form.STREAM : source.form(),
                source.rows().slice(from, to));
    }

    static Object nth(Seq source, long index) {
        Object found = null;
        if (index >= 0) {
            found = source.rows().slice(index, index + 1).next();
        } else if (source.isArray() && source.table() == null) {
            List<Object> items = source.toList();
            found = items.get(ArrayTerms.position(index, items.size()));
        } else if (index == -1) {
            for (Object row = source.all().next();
                    row != null;
                    row = source.rows().next()) {
                found = row;
            }
        } else {
            throw ReqlError.logic("Cannot use an index < -1 (" + index + ") on a stream.");
        }
        if (found == null) {
            throw ReqlError.missing("Index out of bounds.");
        }
        Table table = source.table();
        return table == null ? found : Row.of(table, found);
    }

    /** Makes a predicate from a function, or from a datum that the row must equal. */
    static Predicate<Object> test(Object value) {
        if (value instanceof Func function) {
            return row -> Datums.isTruthy(function.datum(row));
        }
        Object wanted = Values.datum(value);
        return row -> Datums.equal(row, wanted);
    }

    private static Object offsetsOf(Call call) {
        Seq source = call.seq(0);
        Predicate<Object> test = test(call.value(1));
        AtomicLong read = new AtomicLong();
        return source.derive(source.rows()
                .filter(row -> read.incrementAndGet() > 0 && test.test(row))
                .map(row -> read.get() - 1.0));
    }

    private static Object sample(Call call) {
        Seq source = call.seq(0);
        long count = call.integer(1);
        if (count < 0) {
            throw ReqlError.logic("Number of items to sample must be non-negative, got `" + count + "`.");
        }
        List<Object> reservoir = new ArrayList<>();
        AtomicLong seen = new AtomicLong();
        source.all().forEach(row -> {
            long slot = ThreadLocalRandom.current().nextLong(seen.incrementAndGet());
            if (reservoir.size() < count) {
                reservoir.add(row);
            } else if (slot < count) {
                reservoir.set((int) slot, row);
            }
        });
        Collections.shuffle(reservoir);
        return source.select(Seq.Form.ARRAY, Rows.of(call.context().limited(reservoir)));
    }
}
