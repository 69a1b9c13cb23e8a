package org.rethinksql.internal.plan;

import com.rethinkdb.gen.proto.TermType;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.schema.IndexSchema;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.value.Bytes;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.LongKeys;

/** A table's primary key, or a secondary index whose definition the driver understands. */
record Index(TableSchema table, String name, List<List<String>> paths, boolean compound, boolean primary) {
    /** An upper bound on the key size of a number, a time or a boolean. */
    static final int NUMBER_KEY_BYTES = 48;

    static final Term MIN = Reql.op(TermType.MINVAL);
    static final Term MAX = Reql.op(TermType.MAXVAL);

    private static final int MAX_PRIMARY_KEY_BYTES = LongKeys.MOST_SHORT_BYTES;

    /** The indexes with one entry for a document, the primary key first. */
    static List<Index> of(TableSchema table) {
        boolean composite = table.isDeclared() && table.primaryKey().size() > 1;
        List<List<String>> key = composite
                ? Lists.map(table.primaryKey(), column -> table.column(column).path())
                : List.of(List.of(table.keyField()));
        List<Index> indexes = new ArrayList<>(List.of(new Index(table, table.keyField(), key, composite, true)));
        for (IndexSchema index : table.indexes()) {
            if (index.usable() && !index.multi() && index.paths().stream().noneMatch(table::mayHoldHash)) {
                indexes.add(new Index(table, index.name(), index.paths(), index.compound(), false));
            }
        }
        return indexes;
    }

    /** The index on exactly this field, if there is one. */
    static @Nullable Index on(TableSchema table, List<String> path) {
        for (Index index : of(table)) {
            if (!index.compound() && index.paths().get(0).equals(path)) {
                return index;
            }
        }
        return null;
    }

    /**
     * Whether its keys always equal the fields' values. That is not so for a nested field: if the parent is an array,
     * ReQL reads the field from each element.
     */
    boolean isExact() {
        return paths.stream().allMatch(path -> path.size() == 1);
    }

    static Term tableTerm(TableSchema table) {
        return Reql.table(table.name().database(), table.name().name());
    }

    /** Whether the server takes this datum as a key. */
    boolean accepts(Object datum) {
        int size = size(datum);
        return size >= 0 && (!primary || size <= MAX_PRIMARY_KEY_BYTES);
    }

    /** Whether {@link #getAll} takes this datum. */
    boolean finds(Object datum) {
        return accepts(datum) || (hashesLongKeys() && (LongKeys.isShort(datum) || LongKeys.isLong(datum)));
    }

    private boolean hashesLongKeys() {
        return primary && table.isDeclared();
    }

    /** The key under which the index has a value. */
    Object stored(Object key) {
        return hashesLongKeys() && !(key instanceof Term) ? LongKeys.stored(key) : key;
    }

    /** The rows with a long key that starts with these parts, in no order. No range of short keys has them. */
    Term longKeys(List<Object> firstParts) {
        String prefix = LongKeys.prefix(firstParts);
        String end = prefix + LongKeys.END;
        return compound ? between(prefix, false, end, false) : between(List.of(prefix), false, List.of(end), false);
    }

    boolean hasLongKeys() {
        return primary && table.hasLongKeys();
    }

    /** An upper bound on the size of a datum's key in bytes, or -1 if the datum cannot be a key. */
    private static int size(Object datum) {
        if (datum instanceof List<?> parts) {
            return parts.stream().anyMatch(part -> size(part) < 0)
                    ? -1
                    : 2 + parts.stream().mapToInt(part -> size(part) + 1).sum();
        } else if (datum instanceof String text) {
            return text.indexOf('\0') >= 0 ? -1 : 1 + text.getBytes(StandardCharsets.UTF_8).length;
        }
        return datum instanceof Bytes bytes ? 8 + 2 * bytes.array().length : NUMBER_KEY_BYTES;
    }

    Term getAll(List<?> keys) {
        return using(tableTerm(table)
                .call(TermType.GET_ALL, Lists.map(keys, this::stored).toArray()));
    }

    /**
     * Turns computed text into a key. Text that the server rejects as a key becomes null, as no document can have it.
     */
    ReqlOperand asKey(ReqlOperand text) {
        UnaryOperator<Term> isRefused = key -> key.call(TermType.MATCH, "\\x00")
                .ne(null)
                .call(
                        TermType.OR,
                        key.call(TermType.COERCE_TO, "binary")
                                .call(TermType.COUNT)
                                .call(TermType.GT, MAX_PRIMARY_KEY_BYTES));
        return primary
                ? ReqlOperand.plain(text.term().let("key", key -> Reql.branch(isRefused.apply(key), null, key)), true)
                : text;
    }

    /** The documents with a key that is computed on the server, and may be null. */
    Term lookUp(ReqlOperand key) {
        return key.nullable()
                ? key.orNull().let("key", value -> Reql.branch(value.eq(null), List.of(), getAll(List.of(value))))
                : getAll(List.of(key.term()));
    }

    /** A term that tests whether every key in the index has the ReQL type that stores this kind. */
    Term holdsOnly(Kind kind) {
        if (kind.isNumeric()) {
            return isEmpty(between(MIN, false, -Double.MAX_VALUE, false))
                    .call(TermType.AND, isEmpty(between(Double.MAX_VALUE, true, MAX, false)));
        } else if (kind.hasDate()) {
            return isEmpty(between(MIN, false, Double.MAX_VALUE, true))
                    .call(TermType.AND, isEmpty(between("", false, MAX, false)));
        }
        return isEmpty(between(MIN, false, "", false));
    }

    private static Term isEmpty(Term range) {
        return range.call(TermType.IS_EMPTY);
    }

    Term between(Object low, boolean lowOpen, Object high, boolean highClosed) {
        Term range = using(tableTerm(table).call(TermType.BETWEEN, low, high));
        range = lowOpen ? range.with("left_bound", "open") : range;
        return highClosed ? range.with("right_bound", "closed") : range;
    }

    Term using(Term operation) {
        return primary ? operation : operation.with("index", name);
    }

    @Override
    public String toString() {
        return (primary ? "primary key" : "index " + name) + " of " + table.name();
    }
}
