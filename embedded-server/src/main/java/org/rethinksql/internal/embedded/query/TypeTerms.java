package org.rethinksql.internal.embedded.query;

import com.rethinkdb.gen.proto.TermType;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.SortedMap;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.embedded.datum.Binary;
import org.rethinksql.internal.embedded.datum.DatumJson;
import org.rethinksql.internal.embedded.datum.DatumText;
import org.rethinksql.internal.embedded.datum.Datums;
import org.rethinksql.internal.embedded.datum.Obj;
import org.rethinksql.internal.embedded.datum.ReqlError;
import org.rethinksql.internal.embedded.store.Database;
import org.rethinksql.internal.embedded.store.Table;

/** Terms that name or change a value's type. */
final class TypeTerms {
    private static final Pattern NUMBER = Pattern.compile("\\s*[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?");

    private TypeTerms() {}

    static void define(Terms terms) {
        terms.add(TermType.TYPE_OF, 1, 1, call -> Values.typeName(call.value(0)))
                .notPerGroup();
        terms.add(TermType.INFO, 1, 1, call -> info(call.value(0))).notPerGroup();
        terms.add(TermType.COERCE_TO, 2, 2, TypeTerms::coerce);
        terms.add(TermType.BINARY, 1, 1, call -> binary(call.datum(0)));
        terms.add(TermType.JSON, 1, 1, call -> parseJson(call.string(0)));
        terms.add(TermType.TO_JSON_STRING, 1, 1, call -> DatumText.compact(call.datum(0)));
        terms.add(TermType.POINT, 2, 2, call -> point(call.number(0), call.number(1)));
        terms.add(
                TermType.GEOJSON,
                1,
                1,
                call -> Datums.interpret(Datums.object(call.datum(0)).with(Datums.TYPE_FIELD, "GEOMETRY")));
        terms.add(TermType.TO_GEOJSON, 1, 1, call -> toGeoJson(call.datum(0)));
    }

    private static Obj info(Object value) {
        Obj info = Obj.of("type", Values.typeName(value));
        if (value instanceof Database database) {
            return info.with("id", database.id()).with("name", database.name());
        } else if (value instanceof Slice slice && slice.index() == null) {
            Table table = slice.table();
            return info.with("id", table.id())
                    .with("name", table.name())
                    .with("db", info(table.database()))
                    .with("primary_key", table.primaryKey())
                    .with("indexes", table.indexNames())
                    .with("doc_count_estimates", List.of((double) table.size()));
        } else if (value instanceof Row || !Values.isDatum(value)) {
            throw ReqlError.unsupported("`info` on a " + Values.typeName(value));
        }
        return info.with("value", DatumText.pretty(Values.datum(value)));
    }

    private static Object coerce(Call call) {
        Object value = call.value(0) instanceof Row row ? row.document() : call.value(0);
        String target = call.string(1).toUpperCase(Locale.ROOT);
        if (Values.typeName(value).equals(target)) {
            return value;
        } else if (Values.isSequence(value) && target.equals("ARRAY")) {
            return call.seq(0).toList();
        } else if (Values.isSequence(value) && target.equals("OBJECT")) {
            return fromPairs(call.seq(0));
        } else if (Values.isDatum(value)) {
            Object coerced = coerceDatum(Values.datum(value), target);
            if (coerced != null) {
                return coerced;
            }
        }
        throw ReqlError.wrongType(value, "Cannot coerce " + Values.typeName(value) + " to " + target + ".");
    }

    private static @Nullable Object coerceDatum(Object datum, String target) {
        return switch (target) {
            case "BOOL" -> Datums.isTruthy(datum);
            case "STRING" -> datum instanceof Binary binary ? decode(binary) : DatumText.compact(datum);
            case "BINARY" -> datum instanceof String || datum instanceof Binary ? binary(datum) : null;
            case "NUMBER" -> datum instanceof String text ? parseNumber(text) : null;
            case "ARRAY" ->
                datum instanceof Obj object
                        ? IntStream.range(0, object.size())
                                .mapToObj(i -> List.of(object.key(i), object.value(i)))
                                .toList()
                        : null;
            case "OBJECT", "NULL" -> null;
            default -> throw ReqlError.logic("Unknown Type: " + target);
        };
    }

    private static Object fromPairs(Seq pairs) {
        SortedMap<String, Object> fields = Obj.fields();
        pairs.all().forEach(item -> {
            List<Object> pair = Datums.array(item);
            if (pair.size() != 2) {
                throw ReqlError.logic("Expected array of size 2, but got size " + pair.size() + ".");
            }
            ObjectTerms.putOnce(fields, Datums.string(pair.get(0)), pair.get(1));
        });
        return Datums.interpret(Obj.from(fields));
    }

    private static double parseNumber(String text) {
        if (!NUMBER.matcher(text).matches()) {
            throw ReqlError.logic("Could not coerce `" + text + "` to NUMBER.");
        }
        return Datums.finite(Double.parseDouble(text));
    }

    private static String decode(Binary binary) {
        try {
            return StandardCharsets.UTF_8
                    .newDecoder()
                    .decode(ByteBuffer.wrap(binary.bytes()))
                    .toString();
        } catch (CharacterCodingException e) {
            throw ReqlError.logic("Binary data is not a UTF-8 string.");
        }
    }

    private static Object binary(Object datum) {
        return datum instanceof Binary ? datum : Binary.of(Datums.string(datum).getBytes(StandardCharsets.UTF_8));
    }

    private static Object parseJson(String text) {
        try {
            return DatumJson.parse(text.getBytes(StandardCharsets.UTF_8), Datums::interpret);
        } catch (IOException e) {
            throw ReqlError.logic(
                    "Failed to parse \"" + text.substring(0, Math.min(40, text.length())) + "\" as JSON.");
        }
    }

    private static Object point(double longitude, double latitude) {
        if (Math.abs(longitude) > 180) {
            throw ReqlError.logic("Longitude must be between -180 and 180.  Got " + DatumText.compact(longitude) + ".");
        } else if (Math.abs(latitude) > 90) {
            throw ReqlError.logic("Latitude must be between -90 and 90.  Got " + DatumText.compact(latitude) + ".");
        }
        return Obj.of(Datums.TYPE_FIELD, "GEOMETRY", "type", "Point", "coordinates", List.of(longitude, latitude));
    }

    private static Object toGeoJson(Object datum) {
        if (!(datum instanceof Obj geometry && "GEOMETRY".equals(geometry.pseudoType()))) {
            throw ReqlError.logic("Not a GEOMETRY pseudotype: `" + DatumText.pretty(datum) + "`.");
        }
        SortedMap<String, Object> fields = geometry.toFields();
        fields.remove(Datums.TYPE_FIELD);
        return Obj.from(fields);
    }
}
