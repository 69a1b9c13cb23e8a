package org.rethinksql.internal.migration.verify;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.RoundingMode;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.access.CommitMarks;
import org.rethinksql.internal.access.DocumentSource;
import org.rethinksql.internal.access.ExportJson;
import org.rethinksql.internal.migration.model.Column;
import org.rethinksql.internal.migration.model.Mapping;
import org.rethinksql.internal.migration.model.Table;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.LongKeys;

/** Reads documents as the JSON that the server sends, and finds each column's value in them. */
record DocumentSide(DocumentSource documents, boolean isSource, Predicate<Map<?, ?>> filter) implements Side {
    private static final String WRAPPED_JSON = "$rethinksql_json$";
    private static final JsonNodeFactory NODES = JsonNodeFactory.instance;

    @Override
    public void read(Mapping mapping, Sink sink) {
        String name = (isSource ? mapping.source() : mapping.target()).name();
        List<Rows> pairs = IntStream.range(0, mapping.pairs().size())
                .mapToObj(pair -> new Rows(mapping, pair, isSource, sink))
                .toList();
        CommitMarks marks = new CommitMarks(documents);
        documents.scan(name, DocumentSide::tree).drain(node -> {
            ObjectNode document = (ObjectNode) node;
            if (!settle(document, marks) || (isSource && mapping.where() != null && !filter.test(datum(document)))) {
                return;
            }
            if (mapping.flow() == Mapping.Flow.DOCUMENTS) {
                Map<String, String> fields = new TreeMap<>();
                document.properties()
                        .forEach(field -> fields.put(field.getKey(), CanonicalText.json(field.getValue())));
                sink.accept(0, List.of(CanonicalText.json(document.path(mapping.keyField()))), fields);
            } else {
                showLongKey(document, mapping);
                pairs.forEach(rows -> rows.walk(document, document, List.of()));
            }
        });
    }

    /**
     * Reads a JSON tree. Each number becomes a double, as it is in RethinkDB, however many digits it is written with.
     */
    private static JsonNode tree(JsonParser parser) throws IOException {
        JsonToken token = parser.currentToken();
        if (token == JsonToken.START_OBJECT) {
            ObjectNode object = NODES.objectNode();
            while (parser.nextToken() == JsonToken.FIELD_NAME) {
                String name = parser.currentName();
                parser.nextToken();
                object.set(name, tree(parser));
            }
            return object;
        } else if (token == JsonToken.START_ARRAY) {
            ArrayNode array = NODES.arrayNode();
            while (parser.nextToken() != JsonToken.END_ARRAY) {
                array.add(tree(parser));
            }
            return array;
        } else if (token.isNumeric()) {
            return NODES.numberNode(Double.parseDouble(parser.getText()));
        } else if (token.isBoolean()) {
            return NODES.booleanNode(token == JsonToken.VALUE_TRUE);
        }
        return token == JsonToken.VALUE_NULL ? NODES.nullNode() : NODES.textNode(parser.getText());
    }

    /** Puts a long key in the place of its hash, if that is the hash that finds it. */
    private void showLongKey(ObjectNode document, Mapping mapping) {
        Table table = isSource ? mapping.source() : mapping.target();
        JsonNode stored = document.path(mapping.keyField());
        boolean composite = table.primaryKey().size() > 1;
        if (mapping.flow() == Mapping.Flow.FROM_INFERRED
                || !(composite ? stored.isTextual() : document.has(LongKeys.FIELD))) {
            return;
        }
        Map<?, ?> fields = datum(document);
        List<Object> parts = table.primaryKey().stream()
                .map(name -> at(fields, table.column(name).path()))
                .filter(Objects::nonNull)
                .toList();
        if (!parts.isEmpty()
                && LongKeys.stored(composite ? parts : parts.get(0)).equals(fields.get(mapping.keyField()))) {
            document.set(
                    mapping.keyField(),
                    composite
                            ? NODES.arrayNode()
                                    .addAll(table.primaryKey().stream()
                                            .map(name -> Rows.at(
                                                    document, table.column(name).path()))
                                            .toList())
                            : document.remove(LongKeys.FIELD));
        }
    }

    private static @Nullable Object at(Map<?, ?> document, List<String> path) {
        Object value = document;
        for (String field : path) {
            value = value instanceof Map<?, ?> fields ? fields.get(field) : null;
        }
        return value;
    }

    /** Takes a commit's mark off a document and applies it if it counts. Returns whether the row then exists. */
    private static boolean settle(ObjectNode document, CommitMarks marks) {
        JsonNode mark = document.remove(CommitMarks.FIELD);
        if (mark == null || !mark.path("commit").isTextual()) {
            return true;
        }
        String operation = mark.path("op").asText();
        return switch (marks.stateOf(mark.path("commit").asText())) {
            case NO_RECORD -> true;
            case NOT_COMMITTED -> !operation.equals("insert");
            case COMMITTED -> {
                mark.path("unset").forEach(name -> document.remove(name.asText()));
                mark.path("set").properties().forEach(field -> document.set(field.getKey(), field.getValue()));
                yield !operation.equals("delete");
            }
        };
    }

    private static Map<?, ?> datum(JsonNode document) {
        try (JsonParser parser = document.traverse()) {
            parser.nextToken();
            return ExportJson.readDocument(parser);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The JSON that a declared column holds, which may be stored as text. */
    static Object unwrapped(JsonNode node) {
        boolean wrapped = node.size() == 1 && node.path(WRAPPED_JSON).isTextual();
        return wrapped ? CanonicalText.parse(node.path(WRAPPED_JSON).asText()) : node;
    }

    /** The plain value of a node, or the node where it is an array or an object. */
    static Object scalar(JsonNode node) {
        return switch (node.isObject()
                ? node.path(CanonicalText.TYPE).asText()
                : node.getNodeType().name()) {
            case "STRING" -> node.asText();
            case "BOOLEAN" -> node.asBoolean();
            case "NUMBER" -> node.isDouble() ? (Object) node.doubleValue() : node.decimalValue();
            case "BINARY" -> Base64.getMimeDecoder().decode(node.path("data").asText());
            case "TIME" ->
                Instant.ofEpochMilli(node.path("epoch_time")
                        .decimalValue()
                        .movePointRight(3)
                        .setScale(0, RoundingMode.HALF_UP)
                        .longValue());
            default -> node;
        };
    }

    /** Finds the rows of one pair in each document. */
    private static final class Rows {
        private final Mapping mapping;
        private final int pair;
        private final boolean isSource;
        private final Sink sink;
        private final CellFormatter cells;
        private final Table table;
        private final Set<List<String>> paths = new HashSet<>();

        Rows(Mapping mapping, int pair, boolean isSource, Sink sink) {
            this.mapping = mapping;
            this.pair = pair;
            this.isSource = isSource;
            this.sink = sink;
            cells = new CellFormatter(mapping.pairs().get(pair), mapping.escapeNul());
            table = isSource ? cells.pair().source() : cells.pair().target();
            table.columns().stream()
                    .filter(column -> column.role() == Column.Role.FIELD)
                    .forEach(column -> paths.add(column.path()));
            if (pair == 0) {
                paths.add(List.of(mapping.keyField()));
            }
        }

        void walk(JsonNode document, JsonNode holder, List<Integer> positions) {
            if (positions.size() == table.arrays().size()) {
                row(document, holder, positions);
            } else if (at(holder, table.arrays().get(positions.size())) instanceof ArrayNode array) {
                for (int i = 0; i < array.size(); i++) {
                    walk(
                            document,
                            array.get(i),
                            Stream.concat(positions.stream(), Stream.of(i)).toList());
                }
            }
        }

        private void row(JsonNode document, JsonNode element, List<Integer> positions) {
            JsonNode unmapped = unmapped(element, List.of());
            List<String> row = new ArrayList<>(cells.width());
            for (int i = 0; i < cells.width(); i++) {
                Column column = table.columns().get(i);
                JsonNode node = switch (column.role()) {
                    case FIELD -> at(element, column.path());
                    case ROOT_KEY -> document.path(mapping.keyField());
                    case POSITION -> NODES.numberNode((double) positions.get(i - 1));
                    case OTHER_FIELDS -> unmapped;
                };
                unmapped = column.role() == Column.Role.OTHER_FIELDS ? NODES.missingNode() : unmapped;
                row.add(cells.canonical(
                        node.isNull() || node.isMissingNode() ? null : value(node, column.kind()), i, isSource));
            }
            Map<String, String> extras = new TreeMap<>();
            if (unmapped.isObject()) {
                unmapped.properties()
                        .forEach(field -> extras.put(field.getKey(), CanonicalText.json(field.getValue())));
            } else if (!unmapped.isMissingNode()) {
                extras.put("(the element)", CanonicalText.json(unmapped));
            }
            addStructure(document, element, extras);
            sink.accept(pair, row, extras);
        }

        /** Checks what the columns do not show: the hidden key, and that an embedded row is in the right parent. */
        private void addStructure(JsonNode document, JsonNode element, Map<String, String> extras) {
            Table.ForeignKey via = cells.pair().via();
            if (via != null) {
                String parent = key(document, mapping.target(), mapping.target().primaryKey());
                if (!parent.equals(key(element, table, cells.pair().targetNames(via.columns())))) {
                    extras.put("(embedded in)", parent);
                }
            } else if (mapping.flow() == Mapping.Flow.FROM_ROWS
                    && table.primaryKey().size() > 1) {
                String stored = CanonicalText.json(document.path(mapping.keyField()));
                if (!stored.equals(key(document, table, table.primaryKey()))) {
                    extras.put(mapping.keyField(), stored);
                }
            }
        }

        private static String key(JsonNode holder, Table of, List<String> columns) {
            return CanonicalText.json(NODES.arrayNode()
                    .addAll(columns.stream()
                            .map(name -> at(holder, of.column(name).path()))
                            .toList()));
        }

        /** The part of a node that no column holds, or a missing node if there is none. */
        private JsonNode unmapped(JsonNode node, List<String> path) {
            if (node.isNull() || paths.contains(path)) {
                return NODES.missingNode();
            }
            boolean leadsToColumn = path.isEmpty()
                    || paths.stream()
                            .anyMatch(other -> other.size() > path.size()
                                    && other.subList(0, path.size()).equals(path));
            if (!node.isObject() || !leadsToColumn) {
                return node;
            }
            ObjectNode rest = NODES.objectNode();
            for (Map.Entry<String, JsonNode> field : node.properties()) {
                List<String> inner = new ArrayList<>(path);
                inner.add(field.getKey());
                JsonNode left = unmapped(field.getValue(), inner);
                if (!left.isMissingNode()) {
                    rest.set(field.getKey(), left);
                }
            }
            return rest.isEmpty() ? NODES.missingNode() : rest;
        }

        private static JsonNode at(JsonNode holder, List<String> path) {
            JsonNode node = holder;
            for (String name : path) {
                String type = node.path(CanonicalText.TYPE).asText();
                node = type.equals("TIME") || type.equals("BINARY") ? NODES.missingNode() : node.path(name);
            }
            return node;
        }

        /**
         * A node's value. Text stands for a number or a time only in a declared table, and only if RethinkDB cannot
         * hold it.
         */
        private Object value(JsonNode node, Kind kind) {
            boolean declared = mapping.flow() != Mapping.Flow.FROM_INFERRED;
            if (kind == Kind.JSON || kind == Kind.ARRAY || kind == Kind.MIXED) {
                return declared && kind != Kind.ARRAY ? unwrapped(node) : node;
            }
            Object value = scalar(node);
            String text = declared && value instanceof String string ? string : "";
            boolean proper = switch (kind) {
                case BOOLEAN -> value instanceof Boolean;
                case VARBINARY -> value instanceof byte[];
                case SMALLINT, INTEGER, BIGINT, DECIMAL -> value instanceof Double || text.matches("-?[\\d.]{16,}");
                case WHOLE, DOUBLE -> value instanceof Double || text.matches("NaN|-?Infinity");
                case DATE, TIMESTAMP, TIMESTAMPTZ ->
                    value instanceof Instant || text.matches(".*\\.\\d{3}(?!000)\\d{3}Z");
                case UNKNOWN, VARCHAR, UUID, TIME, INTERVAL, JSON, ARRAY, MIXED -> value instanceof String;
            };
            return proper ? value : new CanonicalText.Mistyped(node);
        }
    }
}
