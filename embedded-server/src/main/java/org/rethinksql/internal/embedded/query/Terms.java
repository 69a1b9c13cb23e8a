package org.rethinksql.internal.embedded.query;

import com.rethinkdb.gen.proto.TermType;
import java.util.EnumMap;
import java.util.Map;
import java.util.function.Function;
import org.rethinksql.internal.embedded.datum.ReqlError;

/** The table of the terms that the server knows. */
final class Terms {
    static final int MANY = Integer.MAX_VALUE;

    private static final Terms ALL = new Terms();

    private final Map<TermType, Definition> definitions = new EnumMap<>(TermType.class);

    private Terms() {
        ControlTerms.define(this);
        MathTerms.define(this);
        StringTerms.define(this);
        TimeTerms.define(this);
        TypeTerms.define(this);
        ArrayTerms.define(this);
        ObjectTerms.define(this);
        SequenceTerms.define(this);
        AggregateTerms.define(this);
        JoinTerms.define(this);
        SelectionTerms.define(this);
        WriteTerms.define(this);
        ChangeTerms.define(this);
        AdminTerms.define(this);
        IndexTerms.define(this);
    }

    Definition add(TermType type, int minArguments, int maxArguments, Function<Call, Object> operation) {
        Definition definition = new Definition(minArguments, maxArguments, operation);
        definitions.put(type, definition);
        return definition;
    }

    static Definition get(TermType type) {
        Definition definition = ALL.definitions.get(type);
        if (definition == null) {
            throw ReqlError.unsupported("the term " + type);
        }
        return definition;
    }
}
