package org.rethinksql.internal.emit;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.StreamWriteConstraints;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.rethinkdb.gen.proto.TermType;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.value.Bytes;
import org.rethinksql.internal.value.PseudoTypes;

/** Renders a term as the JSON that a server reads. A value that would not arrive exactly is an error. */
public final class WireJson {
    /** The field that makes an object a time, a binary or a geometry. */
    public static final String PSEUDO_TYPE = PseudoTypes.FIELD;

    /** The deepest nesting of a query's or a reply's JSON. An operation or an array takes two levels in a query. */
    public static final int MAX_DEPTH = 2000;

    private static final long LARGEST_EXACT_INTEGER = 1L << 53;

    private static final JsonFactory JSON = JsonFactory.builder()
            .streamWriteConstraints(
                    StreamWriteConstraints.builder().maxNestingDepth(MAX_DEPTH).build())
            .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
            .disable(StreamWriteFeature.AUTO_CLOSE_CONTENT)
            .disable(StreamWriteFeature.AUTO_CLOSE_TARGET)
            .build();

    private final JsonGenerator json;

    private WireJson(JsonGenerator json) {
        this.json = json;
    }

    public static String render(Term term) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        write(term, bytes);
        return bytes.toString(StandardCharsets.UTF_8);
    }

    /** Appends the term in UTF-8. */
    public static void write(Term term, ByteArrayOutputStream bytes) {
        try (JsonGenerator json = JSON.createGenerator(bytes)) {
            new WireJson(json).term(term);
        } catch (StreamConstraintsException | StackOverflowError e) {
            throw new SqlError(
                    SqlState.LIMIT_EXCEEDED,
                    "The query, or a value in it, is nested too deeply. The limit is " + MAX_DEPTH / 2 + " levels");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void term(Term term) throws IOException {
        if (term instanceof Term.Datum datum) {
            datum(datum.value());
        } else if (term instanceof Term.Op op) {
            open(op.type());
            for (Term arg : op.args()) {
                term(arg);
            }
            json.writeEndArray();
            if (!op.options().isEmpty()) {
                fields(op.options());
            }
            json.writeEndArray();
        } else if (term instanceof Term.Obj object) {
            fields(object.fields());
        } else if (term instanceof Term.Var variable) {
            open(TermType.VAR);
            json.writeNumber(variable.id());
            close();
        } else {
            Term.Func function = (Term.Func) term;
            open(TermType.FUNC);
            open(TermType.MAKE_ARRAY);
            for (Term.Var parameter : function.parameters()) {
                json.writeNumber(parameter.id());
            }
            close();
            term(function.body());
            close();
        }
    }

    private void open(TermType type) throws IOException {
        json.writeStartArray();
        json.writeNumber(type.value);
        json.writeStartArray();
    }

    private void close() throws IOException {
        json.writeEndArray();
        json.writeEndArray();
    }

    private void fields(Map<String, Term> fields) throws IOException {
        if (fields.containsKey(PSEUDO_TYPE)) {
            throw reservedField();
        }
        entries(fields, value -> term((Term) Objects.requireNonNull(value)));
    }

    private interface ValueWriter {
        void write(@Nullable Object value) throws IOException;
    }

    private void entries(Map<?, ?> object, ValueWriter values) throws IOException {
        // The server cuts a literal object's field names at a NUL, but not those given to r.object.
        boolean literal = true;
        for (Object name : object.keySet()) {
            literal &= wellFormed((String) name).indexOf('\0') < 0;
        }
        if (literal) {
            json.writeStartObject();
        } else {
            open(TermType.OBJECT);
        }
        for (Map.Entry<?, ?> field : object.entrySet()) {
            if (literal) {
                json.writeFieldName((String) field.getKey());
            } else {
                json.writeString((String) field.getKey());
            }
            values.write(field.getValue());
        }
        if (literal) {
            json.writeEndObject();
        } else {
            close();
        }
    }

    private void datum(@Nullable Object value) throws IOException {
        if (value == null) {
            json.writeNull();
        } else if (value instanceof String text) {
            json.writeString(wellFormed(text));
        } else if (value instanceof Number number) {
            number(number);
        } else if (value instanceof Boolean truth) {
            json.writeBoolean(truth);
        } else if (value instanceof OffsetDateTime time) {
            time(time);
        } else if (value instanceof Bytes bytes) {
            pseudoType(PseudoTypes.of(bytes));
        } else if (value instanceof Map<?, ?> object) {
            object(object);
        } else if (value instanceof List<?> items) {
            open(TermType.MAKE_ARRAY);
            for (Object item : items) {
                datum(item);
            }
            close();
        } else {
            throw new IllegalArgumentException(
                    "Not a datum: " + value.getClass().getName());
        }
    }

    private void object(Map<?, ?> object) throws IOException {
        if (object.containsKey(PSEUDO_TYPE) && !"GEOMETRY".equals(object.get(PSEUDO_TYPE))) {
            throw reservedField();
        }
        entries(object, this::datum);
    }

    private void number(Number number) throws IOException {
        double value = number.doubleValue();
        if (!Double.isFinite(value)) {
            throw new SqlError(SqlState.NUMERIC_OUT_OF_RANGE, "RethinkDB cannot hold the number " + number);
        }
        if (Math.abs(value) >= LARGEST_EXACT_INTEGER
                && (number instanceof Long || number instanceof BigInteger)
                && new BigDecimal(value).compareTo(new BigDecimal(number.toString())) != 0) {
            throw new SqlError(SqlState.NUMERIC_OUT_OF_RANGE, "RethinkDB would round the number " + number);
        }
        long whole = (long) value;
        // Double.compare keeps -0.0 apart from 0.
        // The server turns the integer -2147483648 into -8 when it hands a function to a table.
        if (Math.abs(value) < LARGEST_EXACT_INTEGER
                && Double.compare((double) whole, value) == 0
                && whole != Integer.MIN_VALUE) {
            json.writeNumber(whole);
        } else {
            json.writeNumber(value);
        }
    }

    private void time(OffsetDateTime time) throws IOException {
        if (!PseudoTypes.isExact(time)) {
            throw new SqlError(
                    SqlState.DATETIME_OUT_OF_RANGE,
                    "RethinkDB keeps times to the millisecond, and would round " + time);
        }
        // Offsets from before standard time have seconds, which RethinkDB lacks. The instant stays the same.
        int offset = time.getOffset().getTotalSeconds() / 60 * 60;
        pseudoType(PseudoTypes.of(time.withOffsetSameInstant(ZoneOffset.ofTotalSeconds(offset))));
    }

    private void pseudoType(Map<String, Object> fields) throws IOException {
        json.writeStartObject();
        for (Map.Entry<String, Object> field : fields.entrySet()) {
            json.writeFieldName(field.getKey());
            if (field.getValue() instanceof BigDecimal number) {
                json.writeNumber(number);
            } else {
                json.writeString((String) field.getValue());
            }
        }
        json.writeEndObject();
    }

    private static String wellFormed(String text) {
        int index = 0;
        while (index < text.length()) {
            char unit = text.charAt(index++);
            if (Character.isSurrogate(unit)) {
                if (index == text.length() || !Character.isSurrogatePair(unit, text.charAt(index))) {
                    throw new SqlError(
                            SqlState.DATA_EXCEPTION,
                            "The text is not valid Unicode: character %d is the lone surrogate U+%04X"
                                    .formatted(index, (int) unit));
                }
                index++;
            }
        }
        return text;
    }

    private static SqlError reservedField() {
        return new SqlError(
                SqlState.DATA_EXCEPTION, "RethinkDB reserves the field name " + PSEUDO_TYPE + " for its own types");
    }
}
