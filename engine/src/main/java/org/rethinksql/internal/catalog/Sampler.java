package org.rethinksql.internal.catalog;

import com.rethinkdb.gen.proto.TermType;
import java.nio.charset.StandardCharsets;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.catalog.infer.Inference;
import org.rethinksql.internal.define.DefinitionTerms;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.schema.ColumnSchema;
import org.rethinksql.internal.schema.Constraint;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.schema.Origin;
import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.value.Cursor;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.Storage;
import org.rethinksql.internal.wire.DatumReader;
import org.rethinksql.internal.wire.ReqlClient;

/** Reads a table's documents for schema inference: a sample, a full scan, or a search for one field. */
public final class Sampler {
    private static final long MAX_BYTES_PER_END = 32L << 20;
    private static final int DOCUMENTS_FOR_A_TYPE = 100;
    private static final int DOCUMENTS_FOR_A_RELATION = 200;
    private static final int MAX_KEY_BYTES = 120;
    private static final Pattern LAST_PLAIN_RUN = Pattern.compile("[A-Za-z0-9]+$");

    private final ReqlClient client;

    public Sampler(ReqlClient client) {
        this.client = client;
    }

    /** Reads the documents that a query selects. */
    @SuppressWarnings("unchecked")
    public Cursor<Map<String, @Nullable Object>> documents(Term query) {
        return client.open(
                query, parser -> (Map<String, @Nullable Object>) Objects.requireNonNull(DatumReader.read(parser)));
    }

    /** Reads every document, and returns their number. */
    public long scan(TableName table, Inference into) {
        AtomicLong count = new AtomicLong();
        documents(DefinitionTerms.table(table)).drain(document -> {
            into.add(document);
            count.incrementAndGet();
        });
        return count.get();
    }

    /**
     * Reads documents from both ends of the primary key, and returns whether that covered the whole table. Unlike
     * ReQL's {@code sample}, this reads nothing else and gives the same documents each time. With ascending keys it
     * sees the oldest and the newest.
     */
    boolean sample(StoredTable table, int size, Inference into) {
        Set<Object> keys = new HashSet<>();
        int first = size - size / 2;
        return readEnd(table, TermType.ASC, first, keys, into)
                || readEnd(table, TermType.DESC, size - first + 1, keys, into);
    }

    private boolean readEnd(StoredTable table, TermType direction, int limit, Set<Object> keys, Inference into) {
        Term query = DefinitionTerms.table(table.name())
                .call(TermType.ORDER_BY)
                .with("index", Reql.op(direction, table.keyField()))
                .call(TermType.LIMIT, limit);
        long start = client.bytesRead();
        try (Cursor<Map<String, @Nullable Object>> documents = documents(query)) {
            for (int i = 0; i < limit && client.bytesRead() - start < MAX_BYTES_PER_END; i++) {
                Map<String, @Nullable Object> document = documents.next();
                if (document == null || !keys.add(Objects.requireNonNull(document.get(table.keyField())))) {
                    return true;
                }
                into.add(document);
            }
        }
        return false;
    }

    /** Searches on the server for up to 100 documents that would give this table or child table the named column. */
    List<Map<String, @Nullable Object>> documentsWith(TableSchema table, Name column) {
        String flags = column.quoted() ? "" : "(?i)";
        String whole = flags + "^" + literal(column.text()) + "$";
        int depth = (int) Math.min(
                Inference.MAX_PATH, column.text().chars().filter(c -> c == '_').count() + 1);
        Matcher ending = LAST_PLAIN_RUN.matcher(column.text());
        String hint = flags + (ending.find() ? ending.group() : "") + "\":";
        boolean isElement = !arrays(table).isEmpty() && column.text().equalsIgnoreCase(Inference.ELEMENT);
        Term test = Reql.func("document", document -> {
            // One match over the text rules out nearly every document far more cheaply than walking its fields.
            Term mayHave = document.call(TermType.TO_JSON_STRING)
                    .call(TermType.MATCH, hint)
                    .ne(null);
            Term has = anyRow(
                    document,
                    arrays(table),
                    row -> columnNames(row, depth)
                            .call(
                                    TermType.CONTAINS,
                                    Reql.func(
                                            "name",
                                            name -> name.call(TermType.MATCH, whole)
                                                    .ne(null))));
            Term hasField = Reql.and(List.of(mayHave, has));
            return isElement
                    ? hasField.call(
                            TermType.OR,
                            anyRow(
                                    document,
                                    arrays(table),
                                    row -> is(row, "OBJECT").not()))
                    : hasField;
        });
        return search(table, test);
    }

    /** Searches on the server for up to 100 documents in which this column holds an array with elements. */
    List<Map<String, @Nullable Object>> documentsWithArray(TableSchema table, ColumnSchema column) {
        List<List<String>> arrays = Lists.concat(arrays(table), List.of(column.path()));
        return search(table, Reql.func("document", document -> anyRow(document, arrays, element -> Reql.expr(true))));
    }

    private List<Map<String, @Nullable Object>> search(TableSchema table, Term test) {
        return documents(source(table).call(TermType.FILTER, test).call(TermType.LIMIT, DOCUMENTS_FOR_A_TYPE))
                .toList();
    }

    private static String literal(String text) {
        return text.codePoints()
                .mapToObj(c -> "\\x{" + Integer.toHexString(c) + "}")
                .collect(Collectors.joining());
    }

    static Term anyRow(Term value, List<List<String>> arrays, UnaryOperator<Term> test) {
        if (arrays.isEmpty()) {
            return test.apply(value);
        }
        Term inner = value;
        for (String field : arrays.get(0)) {
            inner = inner.let(
                    "object",
                    object -> Reql.branch(
                            is(object, "OBJECT"), object.field(field).orElse(null), null));
        }
        Term each = Reql.func("element", element -> anyRow(element, arrays.subList(1, arrays.size()), test));
        return inner.let("array", array -> Reql.branch(is(array, "ARRAY"), array.call(TermType.CONTAINS, each), false));
    }

    /** The paths of an object's fields, down to this depth, joined with underscores. */
    private static Term columnNames(Term value, int depth) {
        return value.let("object", object -> {
            Term names = object.call(TermType.KEYS);
            if (depth > 1) {
                names = names.call(TermType.CONCAT_MAP, Reql.func("key", key -> {
                    Term below = columnNames(object.call(TermType.BRACKET, key), depth - 1);
                    return below.call(TermType.MAP, Reql.func("name", name -> key.call(TermType.ADD, "_", name)))
                            .call(TermType.APPEND, key);
                }));
            }
            return Reql.branch(is(object, "OBJECT"), names, List.of());
        });
    }

    static Term is(Term value, String type) {
        return value.call(TermType.TYPE_OF).eq(type);
    }

    /**
     * Keeps each suggested key for which more than half of the sampled distinct values exist in the parent table. A
     * column keeps only its first such key.
     */
    List<Constraint.ForeignKey> confirm(TableSchema table, List<Constraint.ForeignKey> suggested) {
        Map<String, Constraint.ForeignKey> confirmed = new LinkedHashMap<>();
        for (Constraint.ForeignKey key : suggested) {
            ColumnSchema column = table.column(key.columns().get(0));
            if (!confirmed.containsKey(column.name())) {
                List<Object> values = values(table, column);
                List<Term> keys = values.stream()
                        .filter(Sampler::canBeKey)
                        .map(Reql::expr)
                        .toList();
                if (!keys.isEmpty() && 2 * count(key.parent(), keys) > values.size()) {
                    confirmed.put(column.name(), key);
                }
            }
        }
        return List.copyOf(confirmed.values());
    }

    private List<Object> values(TableSchema table, ColumnSchema column) {
        String field = topField(table, column);

        Term holding = source(table)
                .call(TermType.LIMIT, DOCUMENTS_FOR_A_RELATION * 10)
                .call(TermType.HAS_FIELDS, field)
                .call(TermType.LIMIT, DOCUMENTS_FOR_A_RELATION)
                .call(TermType.PLUCK, field);
        return values(documents(holding).toList(), table, column)
                .distinct()
                .limit(DOCUMENTS_FOR_A_RELATION)
                .toList();
    }

    /** The field of the document that holds a column of a table or a child table. */
    static String topField(TableSchema table, ColumnSchema column) {
        List<List<String>> arrays = arrays(table);
        return (arrays.isEmpty() ? column.path() : arrays.get(0)).get(0);
    }

    /** A column's values in these documents, without nulls. */
    static Stream<Object> values(List<?> documents, TableSchema table, ColumnSchema column) {
        Stream<?> rows = documents.stream();
        for (List<String> path : arrays(table)) {
            rows = rows.flatMap(
                    row -> Storage.read(row, path) instanceof List<?> array ? array.stream() : Stream.empty());
        }
        return rows.flatMap(row -> Stream.ofNullable(Storage.read(row, column.path())));
    }

    private static boolean canBeKey(Object datum) {
        return datum instanceof Double
                || (datum instanceof String text
                        && text.indexOf('\0') < 0
                        && text.getBytes(StandardCharsets.UTF_8).length <= MAX_KEY_BYTES);
    }

    private long count(TableName table, List<Term> keys) {
        Term found = DefinitionTerms.table(table).call(TermType.GET_ALL, keys.toArray());
        return client.run(found.call(TermType.COUNT)) instanceof Number count ? count.longValue() : 0;
    }

    static TableName rootOf(TableSchema table) {
        return table.origin() instanceof Origin.Child child ? child.root() : table.name();
    }

    private static Term source(TableSchema table) {
        return DefinitionTerms.table(rootOf(table));
    }

    static List<List<String>> arrays(TableSchema table) {
        return table.origin() instanceof Origin.Child child ? child.arrays() : List.of();
    }
}
