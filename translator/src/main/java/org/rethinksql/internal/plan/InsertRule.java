package org.rethinksql.internal.plan;

import com.rethinkdb.gen.proto.TermType;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.rethinksql.internal.bind.BoundChange;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.Storage;

/**
 * Writes an INSERT as one ReQL query, for display only. When the driver runs an INSERT, the client adds keys and
 * defaults and checks constraints.
 */
final class InsertRule {
    private InsertRule() {}

    static Term apply(BoundChange change, ReqlValues scope) {
        if (change.conflict() != null || change.returning() != null) {
            throw new NotPushable("the client resolves conflicts and returns rows");
        }
        Term table = Index.tableTerm(change.table());
        if (change.literalRows()) {
            List<Term> documents = Lists.map(change.actions(), action -> document(change.table(), action, scope));
            return table.call(TermType.INSERT, documents.size() == 1 ? documents.get(0) : Reql.array(documents));
        }
        Fragment rows = scope.subquery(change.rows());
        BoundChange.Action action = change.actions().get(0);
        return table.call(
                TermType.INSERT,
                rows.term()
                        .call(
                                TermType.MAP,
                                Reql.func(
                                        "row",
                                        row -> document(change.table(), action, scope.over(rows.locations(), row)))));
    }

    private static Term document(TableSchema table, BoundChange.Action action, ReqlValues values) {
        Map<String, Term> fields = new LinkedHashMap<>();
        action.values()
                .forEach((column, value) -> put(
                        fields,
                        column.path(),
                        value instanceof Expr.Const constant && constant.value() != null
                                ? Reql.expr(
                                        table.isDeclared()
                                                ? Storage.encode(constant.value(), constant.type())
                                                : Storage.encodeInferred(constant.value(), constant.type()))
                                : values.stored(value).orNull()));
        return Reql.object(fields);
    }

    private static void put(Map<String, Term> fields, List<String> path, Term value) {
        if (path.size() == 1) {
            fields.put(path.get(0), value);
        } else if (fields.computeIfAbsent(path.get(0), name -> Reql.object(new LinkedHashMap<>()))
                instanceof Term.Obj nested) {
            put(nested.fields(), path.subList(1, path.size()), value);
        }
    }
}
