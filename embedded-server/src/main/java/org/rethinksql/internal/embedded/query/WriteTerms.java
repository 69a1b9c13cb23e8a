package org.rethinksql.internal.embedded.query;

import com.rethinkdb.gen.proto.TermType;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.rethinksql.internal.embedded.datum.DatumText;
import org.rethinksql.internal.embedded.datum.Datums;
import org.rethinksql.internal.embedded.datum.Obj;
import org.rethinksql.internal.embedded.datum.ReqlError;
import org.rethinksql.internal.embedded.datum.Special;
import org.rethinksql.internal.embedded.store.Keys;
import org.rethinksql.internal.embedded.store.Table;

/** Terms that change documents. */
final class WriteTerms {
    private WriteTerms() {}

    static void define(Terms terms) {
        write(terms, TermType.INSERT, 2, "conflict", WriteTerms::insert);
        write(terms, TermType.UPDATE, 2, "non_atomic", WriteTerms::update);
        write(terms, TermType.REPLACE, 2, "non_atomic", WriteTerms::replace);
        write(terms, TermType.DELETE, 1, "non_atomic", call -> change(call, true, document -> Special.NULL));
        terms.add(TermType.FOR_EACH, 2, 2, WriteTerms::forEach);
    }

    private static void write(Terms terms, TermType type, int arguments, String option, Function<Call, Object> write) {
        terms.add(type, arguments, arguments, write)
                .options(option, "durability", "return_changes", "ignore_write_hook")
                .effect(Definition.Effect.WRITES);
    }

    /** The argument is evaluated for each document even if it is not a function, so each gets its own UUID. */
    private static Object update(Call call) {
        return change(call, isAtomic(call), document -> {
            Object changes =
                    document == Special.NULL ? document : call.funcOrConstant(1).datum(document);
            return changes == Special.NULL ? document : ObjectTerms.mergeWhole(document, changes);
        });
    }

    private static Object replace(Call call) {
        boolean atomic = isAtomic(call);
        return change(call, atomic, call.funcOrConstant(1)::datum);
    }

    /** Whether the argument is deterministic, and so can run under the table's lock. If not, non_atomic is required. */
    private static boolean isAtomic(Call call) {
        boolean deterministic = call.term(1).isAtMost(Definition.Effect.CLOCK);
        if (!deterministic && !call.flag("non_atomic")) {
            throw ReqlError.logic(
                    "Could not prove argument deterministic.  Maybe you want to use the non_atomic flag?");
        }
        return deterministic;
    }

    private static Object change(Call call, boolean atomic, UnaryOperator<Object> change) {
        Object target = call.value(0);
        Table table = target instanceof Row row
                ? row.table()
                : target instanceof Slice slice ? slice.table() : target instanceof Seq seq ? seq.table() : null;
        if (table == null) {
            throw Values.mismatch("SELECTION", target);
        }
        WriteResult result = new WriteResult(table, call);
        BiConsumer<Object, Object> write = (key, seen) -> {
            if (atomic) {
                result.write(key, change);
            } else {
                result.attempt(() -> {
                    Object replacement = change.apply(seen);
                    result.write(key, current -> replacement);
                });
            }
        };
        if (target instanceof Row row) {
            write.accept(row.key(), row.document());
        } else {
            call.seq(0)
                    .rows()
                    .forEach(document -> write.accept(Datums.object(document).get(table.primaryKey()), document));
        }
        return result.toDatum();
    }

    private static Object insert(Call call) {
        Table table = call.table(0);
        BinaryOperator<Object> onConflict = conflictRule(call, table);
        WriteResult result = new WriteResult(table, call);
        Object source = call.value(1);
        Object single = source instanceof Row row ? row.document() : source;
        // Read the source first, since it may be this table.
        List<Object> documents = new ArrayList<>();
        (single instanceof Obj
                        ? Rows.of(List.of(single))
                        : Values.seq(source, call.context()).all())
                .forEach(documents::add);
        for (Object item : documents) {
            result.attempt(() -> {
                Obj given = Datums.object(item);
                Obj document = given.find(table.primaryKey()) == null
                        ? given.with(table.primaryKey(), result.generateKey())
                        : given;
                result.write(
                        Keys.requirePrimary(document.get(table.primaryKey())),
                        current -> current == Special.NULL ? document : onConflict.apply(current, document));
            });
        }
        return result.toDatum();
    }

    private static BinaryOperator<Object> conflictRule(Call call, Table table) {
        if (call.optionValue("conflict") instanceof Func function) {
            if (!function.term().isAtMost(Definition.Effect.CLOCK)) {
                throw ReqlError.logic("The conflict function passed to `insert` must be deterministic.");
            }
            // The manual says that the first argument is the key, but the real server passes the key's name.
            return (current, document) -> function.datum(table.primaryKey(), current, document);
        }
        String rule = call.text("conflict", "error");
        return switch (rule) {
            case "replace" -> (current, document) -> document;
            case "update" -> ObjectTerms::mergeWhole;
            case "error" ->
                (current, document) -> {
                    throw ReqlError.failed("Duplicate primary key `" + table.primaryKey() + "`:\n"
                            + DatumText.pretty(current) + "\n" + DatumText.pretty(document));
                };
            default ->
                throw ReqlError.logic("Conflict option `" + rule
                        + "` unrecognized (options are \"error\", \"replace\" and \"update\").");
        };
    }

    private static Object forEach(Call call) {
        Rows rows = call.seq(0).rows();
        Func function = call.funcOrConstant(1);
        var totals = Obj.fields();
        rows.forEach(row -> {
            Object result = function.datum(row);
            for (Object part : result instanceof List ? Datums.array(result) : List.of(result)) {
                if (!(part instanceof Obj counts)) {
                    throw ReqlError.wrongType(
                            part,
                            "FOR_EACH expects one or more basic write queries.  Expected type ARRAY but found "
                                    + Datums.typeName(part) + ".");
                }
                counts.toFields().forEach((name, value) -> totals.merge(name, value, WriteTerms::sum));
            }
        });
        return Obj.from(totals);
    }

    private static Object sum(Object a, Object b) {
        if (a instanceof List) {
            return ArrayTerms.concat(Datums.array(a), Datums.array(b));
        }
        return a instanceof String ? a : Datums.number(a) + Datums.number(b);
    }
}
