package org.rethinksql.internal.embedded.datum;

import com.rethinkdb.gen.proto.ErrorType;
import com.rethinkdb.gen.proto.ResponseType;
import java.util.function.Supplier;

/** A failure that is reported to the client, with the type and the wording of the real server. */
public final class ReqlError extends RuntimeException {
    private static final long serialVersionUID = 1L;
    private static final String EMPTY = "Empty ERROR term outside a default block.";

    private final ResponseType response;
    private final ErrorType type;
    private final transient Supplier<String> text;

    private ReqlError(ResponseType response, ErrorType type, Supplier<String> text) {
        // Skip the stack trace, which is slow to fill: a filter can raise this error for every row.
        super(null, null, false, false);
        this.response = response;
        this.type = type;
        this.text = text;
    }

    public static ReqlError of(ErrorType type, String message) {
        return new ReqlError(ResponseType.RUNTIME_ERROR, type, () -> message);
    }

    public static ReqlError logic(String message) {
        return of(ErrorType.QUERY_LOGIC, message);
    }

    public static ReqlError missing(String message) {
        return of(ErrorType.NON_EXISTENCE, message);
    }

    /** The message is built only on demand, because it prints the whole object and is seldom read. */
    static ReqlError missingField(String key, Obj object) {
        return new ReqlError(
                ResponseType.RUNTIME_ERROR,
                ErrorType.NON_EXISTENCE,
                () -> "No attribute `" + key + "` in object:\n" + DatumText.pretty(object));
    }

    public static ReqlError failed(String message) {
        return of(ErrorType.OP_FAILED, message);
    }

    public static ReqlError compile(String message) {
        return new ReqlError(ResponseType.COMPILE_ERROR, ErrorType.QUERY_LOGIC, () -> message);
    }

    public static ReqlError client(String message) {
        return new ReqlError(ResponseType.CLIENT_ERROR, ErrorType.QUERY_LOGIC, () -> message);
    }

    public static ReqlError unsupported(String feature) {
        return compile("The embedded server does not support " + feature + ". Use a real RethinkDB server.");
    }

    /** A value of the wrong type. A null counts as missing, so that {@code default} catches it. */
    public static ReqlError wrongType(Object value, String message) {
        return value == Special.NULL ? missing(message) : logic(message);
    }

    /** The error of {@code r.error()} with no message. It makes {@code default} rethrow the error that it caught. */
    public static ReqlError empty() {
        return of(ErrorType.USER, EMPTY);
    }

    public boolean isEmpty() {
        return type == ErrorType.USER && getMessage().equals(EMPTY);
    }

    public boolean isMissing() {
        return type == ErrorType.NON_EXISTENCE;
    }

    public ResponseType response() {
        return response;
    }

    public ErrorType type() {
        return type;
    }

    @Override
    public String getMessage() {
        return text.get();
    }
}
