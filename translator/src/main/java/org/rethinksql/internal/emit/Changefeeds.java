package org.rethinksql.internal.emit;

import com.rethinkdb.gen.proto.TermType;
import java.util.LinkedHashMap;
import java.util.Map;
import org.rethinksql.internal.schema.TableName;

/** The ReQL behind {@code CHANGES(table)}. */
public final class Changefeeds {
    /** The field that a commit sets on a document while it is under way. */
    private static final String COMMIT_MARK = "_rethinksql_commit";

    private Changefeeds() {}

    /** A feed of {@code {type, row, old}}. If the server drops changes for a slow reader, it fails. */
    public static Term of(TableName table, boolean includeInitial) {
        return Reql.table(table.database(), table.name())
                .call(TermType.CHANGES)
                .with("include_initial", includeInitial)
                .call(
                        TermType.MAP,
                        Reql.func(
                                "change",
                                change -> Reql.branch(
                                        change.call(TermType.HAS_FIELDS, "error"),
                                        Reql.op(TermType.ERROR, change.field("error")),
                                        described(change))))
                .call(
                        TermType.FILTER,
                        Reql.func(
                                "change",
                                change -> change.field("type")
                                        .ne("update")
                                        .call(
                                                TermType.OR,
                                                unmarked(change.field("row")).ne(unmarked(change.field("old"))))));
    }

    private static Term described(Term change) {
        Map<String, Term> fields = new LinkedHashMap<>();
        fields.put(
                "type",
                Reql.op(
                        TermType.BRANCH,
                        change.call(TermType.KEYS)
                                .call(TermType.CONTAINS, "old_val")
                                .not(),
                        "initial",
                        change.field("old_val").eq(null),
                        "insert",
                        change.field("new_val").eq(null),
                        "delete",
                        "update"));
        fields.put("row", change.field("new_val").orElse(change.field("old_val")));
        fields.put("old", change.field("old_val").orElse(null));
        return Reql.object(fields);
    }

    private static Term unmarked(Term document) {
        return document.call(TermType.WITHOUT, COMMIT_MARK);
    }
}
