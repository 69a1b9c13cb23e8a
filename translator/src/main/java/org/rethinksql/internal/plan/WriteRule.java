package org.rethinksql.internal.plan;

import com.rethinkdb.gen.proto.TermType;
import java.util.LinkedHashMap;
import java.util.Map;
import org.rethinksql.internal.bind.BoundChange;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.schema.ColumnSchema;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.syntax.Statement;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.tree.ExprText;
import org.rethinksql.internal.tree.Logic;
import org.rethinksql.internal.tree.Rel;
import org.rethinksql.internal.tree.Trees;
import org.rethinksql.internal.value.Casts;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.value.Storage;

/** An UPDATE or a DELETE of one table, whose conditions and values depend on the row alone, becomes one write. */
final class WriteRule {
    private WriteRule() {}

    static PushedWrite apply(BoundChange change, Rel rows, ReqlValues scope) {
        BoundChange.Action action = change.actions().get(0);
        Rel source = rows instanceof Rel.Filter filter ? filter.input() : rows;
        Expr where = rows instanceof Rel.Filter filter ? filter.condition() : Expr.TRUE;
        if (!(source instanceof Rel.Scan scan)
                || change.merge()
                || change.returning() != null
                || action.verb() == Statement.Verb.INSERT) {
            throw new NotPushable("it reads other rows than it writes, or returns them");
        } else if (Trees.hasSubquery(where) || action.values().values().stream().anyMatch(Trees::hasSubquery)) {
            throw new NotPushable("a write with a subquery is not atomic in ReQL");
        }
        // A failed write is rolled back and can be retried, so it may use guards.
        ReqlValues values = scope.blocking();
        FilterPushdownResult result = FilterRule.onTable(scan, Logic.conjuncts(where), values);
        if (!result.remaining().isEmpty()) {
            throw new NotPushable(result.reason());
        }
        Fragment selected = result.fragment();
        Term condition = where.equals(Expr.TRUE)
                ? null
                : Reql.func(
                        "row",
                        row -> values.over(selected.locations(), row)
                                .conditions()
                                .holds(where));
        Term fields = action.verb() == Statement.Verb.DELETE
                ? null
                : Reql.func("row", row -> fields(change.table(), action, values.over(selected.locations(), row)));
        return new PushedWrite(
                selected.term(), condition, fields, selected.reads().access());
    }

    private static Term fields(TableSchema table, BoundChange.Action action, ReqlValues values) {
        Map<String, Term> fields = new LinkedHashMap<>();
        action.values().forEach((column, value) -> {
            if (column.path().size() != 1 || column.path().get(0).equals(table.keyField())) {
                throw new NotPushable("it sets a key or a nested field");
            }
            Term datum = table.isDeclared() ? declared(table, column, value, values) : inferred(value, values);
            // A time is an object to ReQL, which would merge it into an old value that is one too.
            fields.put(
                    column.path().get(0),
                    (table.isDeclared() ? column.type() : value.type().shown())
                                    .kind()
                                    .hasDate()
                            ? Reql.op(TermType.LITERAL, datum)
                            : datum);
        });
        return Reql.object(fields);
    }

    private static Term inferred(Expr value, ReqlValues values) {
        if (!values.isOrdered(value) && !values.options().assumesTypes()) {
            throw new NotPushable("ReQL would merge " + ExprText.of(value) + " into the old value");
        }
        return values.nativeDatum(value).orNull();
    }

    private static Term declared(TableSchema table, ColumnSchema column, Expr value, ReqlValues values) {
        SqlType type = column.type();
        String where = "column \"" + column.name() + "\" of table " + table.name();
        ReqlOperand operand;
        if (!StoredValues.isComparable(type)) {
            throw NotPushable.inexact(value);
        } else if (value instanceof Expr.Const constant
                && (constant.value() == null || constant.type().equals(type))) {
            operand = ReqlOperand.plain(
                    Reql.expr(constant.value() == null ? null : Storage.encode(constant.value(), type)),
                    constant.value() == null);
        } else if (value.type().equals(type)
                || StoredValues.isUnchangedBy(new Expr.Cast(value, type, Casts.Mode.ASSIGNMENT))) {
            operand = value.type().kind() == type.kind() ? values.stored(value) : values.nativeDatum(value);
        } else {
            throw new NotPushable("ReQL cannot fit " + ExprText.of(value) + " to the " + type + " of " + where);
        }
        Term notNullError = Reql.raise(SqlState.NOT_NULL_VIOLATION, "NULL is not allowed in " + where);
        return column.nullable() || !operand.nullable()
                ? operand.orNull()
                : operand.term().orElse(notNullError);
    }
}
