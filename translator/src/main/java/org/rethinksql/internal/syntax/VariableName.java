package org.rethinksql.internal.syntax;

import java.util.Locale;
import org.rethinksql.internal.error.Position;
import org.rethinksql.internal.value.SqlType;

/** A variable of MySQL or SQL Server: {@code @name} or {@code @@name}. The name is in lower case. */
public record VariableName(Scope scope, String name) {
    /** The names of the calls that read and assign a variable. Their first two arguments are its scope and its name. */
    public static final String READ = "read variable";

    public static final String ASSIGN = "assign variable";

    public enum Scope {
        USER,
        SESSION,
        GLOBAL
    }

    public VariableName {
        name = name.toLowerCase(Locale.ROOT);
    }

    public static VariableName session(String name) {
        return new VariableName(Scope.SESSION, name);
    }

    /** The variable of a call that {@link #read} or {@link #assign} has made. */
    public static VariableName of(Node.Call call) {
        return new VariableName(Scope.valueOf(text(call, 0)), text(call, 1));
    }

    private static String text(Node.Call call, int argument) {
        return String.valueOf(((Node.Literal) call.arguments().get(argument)).value());
    }

    public Node read(Position position) {
        return Node.Call.of(READ, position, literal(scope.name()), literal(name));
    }

    public Node assign(Node value, Position position) {
        return Node.Call.of(ASSIGN, position, literal(scope.name()), literal(name), value);
    }

    private static Node literal(String text) {
        return new Node.Literal(text, SqlType.VARCHAR, null);
    }
}
