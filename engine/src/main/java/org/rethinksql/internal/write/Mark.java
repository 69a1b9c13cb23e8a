package org.rethinksql.internal.write;

import com.rethinkdb.gen.proto.TermType;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.schema.ColumnSchema;
import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.value.Storage;

/**
 * A row lock that also carries the pending change. A commit stores it in a hidden field of each row that it writes. An
 * updated or deleted row keeps its old values beside the mark, so the commit can still be undone. Removing a mark
 * checks, in the same atomic write, that it belongs to this commit, so doing that twice or late is harmless.
 *
 * <p>Only clients of this driver respect marks, and only when they write. Readers see an inserted row as soon as it is
 * marked, and ReQL applications see the field itself.
 *
 * @param database where the commit's intent record is
 */
public record Mark(String database, String commit) {
    public static final String FIELD = Storage.MARK_FIELD;

    static @Nullable Mark on(@Nullable Map<String, @Nullable Object> document) {
        if (document == null || document.get(FIELD) == null) {
            return null;
        }
        if (document.get(FIELD) instanceof Map<?, ?> mark) {
            SystemTable.requireKnownFormat(Datums.object(mark), "The mark of a commit on a row");
            if (mark.get("database") instanceof String database && mark.get("commit") instanceof String commit) {
                return new Mark(database, commit);
            }
        }
        throw new SqlError(
                SqlState.DATA_EXCEPTION,
                "A row has the reserved field " + FIELD + ", but not from this driver. Remove it with ReQL: "
                        + Datums.show(document));
    }

    static Map<String, @Nullable Object> strip(Map<String, @Nullable Object> document) {
        if (on(document) == null) {
            return document;
        }
        Map<String, @Nullable Object> copy = new LinkedHashMap<>(document);
        copy.remove(FIELD);
        return copy;
    }

    /** Whether a commit in progress could still change this row's existence, or its values in these columns. */
    static boolean isUndecided(Map<String, @Nullable Object> document, List<ColumnSchema> columns) {
        Map<String, @Nullable Object> mark = on(document) == null ? null : Datums.object(document.get(FIELD));
        if (mark == null || !"update".equals(mark.get("op"))) {
            return mark != null;
        }
        Map<String, @Nullable Object> set = Datums.object(mark.get("set"));
        List<?> unset = Datums.list(mark.get("unset"));
        return columns.stream()
                .map(column -> column.path().get(0))
                .anyMatch(field -> set.containsKey(field) || unset.contains(field));
    }

    /** The write that puts this mark on a change's row. */
    Change place(Change change) {
        Map<String, @Nullable Object> before = change.before();
        Map<String, @Nullable Object> after = change.after();
        Map<String, @Nullable Object> mark =
                new HashMap<>(Map.of("format", (double) SystemTable.FORMAT, "database", database, "commit", commit));
        mark.put("op", before == null ? "insert" : after == null ? "delete" : "update");
        if (before != null && after != null) {
            mark.putAll(Patch.between(before, after));
        }
        Map<String, @Nullable Object> marked =
                new LinkedHashMap<>(Objects.requireNonNull(before == null ? after : before));
        marked.put(FIELD, mark);
        return new Change(change.table(), before, marked);
    }

    /** The write that removes this mark from those of the rows that have it. It applies their changes if committed. */
    Term unmark(TableName table, List<?> keys, boolean committed) {
        UnaryOperator<Term> isOurs =
                row -> row.field(FIELD).field("commit").eq(commit).orElse(false);
        Term replacement = Reql.func("row", row -> {
            Term op = row.field(FIELD).field("op");
            Term plain = row.call(TermType.WITHOUT, FIELD);
            Term kept = committed ? Reql.branch(op.eq("update"), Patch.apply(plain, row.field(FIELD)), plain) : plain;
            return Reql.op(
                    TermType.BRANCH, isOurs.apply(row).not(), row, op.eq(committed ? "delete" : "insert"), null, kept);
        });
        return WriteQueries.getAll(table, Reql.expr(keys))
                .call(TermType.FILTER, Reql.func("row", isOurs))
                .call(TermType.REPLACE, replacement);
    }
}
