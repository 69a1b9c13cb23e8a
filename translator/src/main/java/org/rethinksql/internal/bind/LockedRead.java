package org.rethinksql.internal.bind;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.function.ScalarFunction;
import org.rethinksql.internal.function.Signature;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.syntax.RowLock;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.value.SqlType;

/**
 * One table of a FOR UPDATE or FOR SHARE. It gathers the documents that the query reads, so that the engine can lock them
 * all at once.
 */
public final class LockedRead {
    private final TableSchema table;
    private final RowLock lock;
    private final List<Map<String, @Nullable Object>> documents = new ArrayList<>();
    private Supplier<Predicate<Object>> lockedKeys = () -> key -> false;
    private @Nullable Predicate<Object> isLocked;
    private @Nullable Set<String> fieldsRead;

    LockedRead(TableSchema table, RowLock lock) {
        this.table = table;
        this.lock = lock;
    }

    public TableSchema table() {
        return table;
    }

    public RowLock lock() {
        return lock;
    }

    /** The top-level fields that the statement reads, or null if it may read all. */
    public @Nullable Set<String> fieldsRead() {
        return fieldsRead;
    }

    public void readsOnly(@Nullable Set<String> fields) {
        fieldsRead = fields;
    }

    /** Starts a run of the query. SKIP LOCKED asks once, at its first row, which keys others have locked. */
    public void begin(Supplier<Predicate<Object>> keysToSkip) {
        documents.clear();
        lockedKeys = keysToSkip;
        isLocked = null;
    }

    /** Notes a row's document. It is null on the optional side of an outer join. */
    @SuppressWarnings("unchecked")
    public void add(@Nullable Object document) {
        if (document != null) {
            documents.add((Map<String, @Nullable Object>) document);
        }
    }

    /** The documents since the last call. */
    public List<Map<String, @Nullable Object>> takeDocuments() {
        List<Map<String, @Nullable Object>> taken = List.copyOf(documents);
        documents.clear();
        return taken;
    }

    /** A condition that notes a document, and is always true. */
    Expr noting(Expr document) {
        return test("lock_row", document, value -> {
            add(value);
            return true;
        });
    }

    /** The condition that no other client has locked a document. */
    Expr isFree(Expr document) {
        return test("is_not_locked", document, value -> {
            if (isLocked == null) {
                isLocked = lockedKeys.get();
            }
            return !(value instanceof Map<?, ?> fields
                    && isLocked.test(Objects.requireNonNull(fields.get(table.keyField()))));
        });
    }

    private static Expr test(String name, Expr document, Predicate<@Nullable Object> test) {
        Signature signature = new Signature(List.of(SqlType.MIXED), SqlType.BOOLEAN);
        ScalarFunction function = new ScalarFunction(
                name,
                List.of(),
                types -> signature,
                (bound, environment) -> arguments -> test.test(arguments[0]),
                null,
                false,
                false);
        return new Expr.Call(function, signature, List.of(document));
    }
}
