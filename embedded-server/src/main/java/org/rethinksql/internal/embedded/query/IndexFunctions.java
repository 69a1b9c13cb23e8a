package org.rethinksql.internal.embedded.query;

import com.rethinkdb.gen.proto.TermType;
import java.io.IOException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.rethinksql.internal.embedded.datum.Binary;
import org.rethinksql.internal.embedded.datum.DatumJson;
import org.rethinksql.internal.embedded.datum.DatumText;
import org.rethinksql.internal.embedded.datum.Datums;
import org.rethinksql.internal.embedded.datum.Obj;
import org.rethinksql.internal.embedded.datum.ReqlError;
import org.rethinksql.internal.embedded.store.IndexDefinition;
import org.rethinksql.internal.embedded.store.Store;

/**
 * Converts an index function to and from the binary form that {@code indexStatus} and dumps use.
 *
 * <p>That form holds, in order: a header, the parameter's number, the body's length, the body, a backtrace number, and
 * the multi and geo flags. The body is JSON with a backtrace number after each term, and ends with a NUL.
 */
public final class IndexFunctions {
    private static final String MAGIC = "$reql_index_function$";
    private static final byte[] VERSIONS = {9, 7, 7, 7};
    /** A ReQL function that captures no variables and has one parameter. */
    private static final byte[] PLAIN_FUNCTION = {0, 0, 0, 0, 0, 0, 1};
    /** The parameter that the real server gives to the function of a simple index. */
    private static final double FIELD_PARAMETER = -19;

    private IndexFunctions() {}

    static Func ofField(String field, Store store) {
        List<Object> parameter = term(TermType.VAR, FIELD_PARAMETER);
        return function(FIELD_PARAMETER, term(TermType.GET_FIELD, parameter, field), store);
    }

    private static List<Object> term(TermType type, Object... args) {
        return List.of((double) type.value, List.of(args));
    }

    private static Func function(double parameter, Object body, Store store) {
        return Values.func(new Context(store, Obj.EMPTY)
                .evaluate(term(TermType.FUNC, term(TermType.MAKE_ARRAY, parameter), body)));
    }

    static IndexDefinition define(Func function, boolean multi, boolean geo) {
        if (!function.term().isAtMost(Definition.Effect.NONE)) {
            throw ReqlError.logic("Could not prove function deterministic.  Index functions must be deterministic.");
        } else if (function.parameters().size() != 1 || capturesVariables(function)) {
            throw ReqlError.unsupported("an index function that captures variables or has not one parameter");
        }
        byte[] body = (DatumText.compact(withBacktraces(function.body())) + "\0").getBytes(StandardCharsets.UTF_8);
        ByteBuffer out = ByteBuffer.allocate(
                        MAGIC.length() + VERSIONS.length + PLAIN_FUNCTION.length + 18 + body.length)
                .order(ByteOrder.LITTLE_ENDIAN);
        out.put(MAGIC.getBytes(StandardCharsets.US_ASCII)).put(VERSIONS).put(PLAIN_FUNCTION);
        out.putLong(Datums.integer(function.parameters().get(0)))
                .putInt(body.length)
                .put(body)
                .putInt(0);
        out.put((byte) (multi ? 1 : 0)).put((byte) (geo ? 1 : 0));
        return new IndexDefinition(
                function::datum, FunctionPrinter.print(function), Binary.of(out.array()), multi, geo);
    }

    private static boolean capturesVariables(Func function) {
        try {
            function(
                    Datums.number(function.parameters().get(0)),
                    withoutBacktraces(withBacktraces(function.body())),
                    function.scope().context().store());
            return false;
        } catch (ReqlError e) {
            return true;
        }
    }

    /** Throws a {@link ReqlError} if the form or one of the function's terms is unknown. */
    public static IndexDefinition deserialize(Binary serialized, Store store) {
        int start = MAGIC.length() + VERSIONS.length;
        if (!serialized.octets().startsWith(MAGIC)
                || !serialized.octets().startsWith(Binary.of(PLAIN_FUNCTION).octets(), start)) {
            throw ReqlError.logic(
                    "Binary blob passed to index create could not be interpreted as a reql_index_function.");
        }
        ByteBuffer in = ByteBuffer.wrap(serialized.bytes())
                .order(ByteOrder.LITTLE_ENDIAN)
                .position(start + PLAIN_FUNCTION.length);
        try {
            double parameter = (double) in.getLong();
            byte[] body = new byte[Math.max(1, Math.min(in.getInt(), in.remaining()))];
            in.get(body).getInt();
            Func function = function(
                    parameter,
                    withoutBacktraces(DatumJson.parse(Arrays.copyOf(body, body.length - 1), object -> object)),
                    store);
            return define(function, in.get() != 0, in.get() != 0);
        } catch (IOException | BufferUnderflowException | IndexOutOfBoundsException e) {
            throw ReqlError.logic("Binary blob passed to index create is not a whole reql_index_function.");
        }
    }

    private static List<Object> withBacktraces(Term term) {
        List<Object> args = switch (term.type()) {
            case VAR -> List.of(withBacktraces(Term.constant(term.datum())));
            case FUNC ->
                List.of(
                        withBacktraces(Term.constant(term.datum())),
                        withBacktraces(term.args().get(0)));
            default ->
                term.args().stream().<Object>map(IndexFunctions::withBacktraces).toList();
        };
        double type = term.type().value;
        if (term.options().isEmpty()) {
            return List.of(type, term.type() == TermType.DATUM ? term.datum() : args, 0.0);
        }
        var options = Obj.fields();
        term.options().forEach((name, option) -> options.put(name, withBacktraces(option)));
        return List.of(type, args, Obj.from(options), 0.0);
    }

    private static Object withoutBacktraces(Object json) {
        List<Object> parts = Datums.array(json);
        List<Object> term = new ArrayList<>(parts.subList(0, parts.size() - 1));
        for (int i = 1; i < term.size() && Datums.number(term.get(0)) != TermType.DATUM.value; i++) {
            if (term.get(i) instanceof Obj object) {
                var options = object.toFields();
                options.replaceAll((name, option) -> withoutBacktraces(option));
                term.set(i, Obj.from(options));
            } else {
                term.set(
                        i,
                        Datums.array(term.get(i)).stream()
                                .map(IndexFunctions::withoutBacktraces)
                                .toList());
            }
        }
        return term;
    }
}
