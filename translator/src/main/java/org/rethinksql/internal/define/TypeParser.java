package org.rethinksql.internal.define;

import java.util.List;
import org.rethinksql.internal.lex.TokenCursor;
import org.rethinksql.internal.schema.QualifiedName;

/** Reads what follows CREATE TYPE and ALTER TYPE. */
final class TypeParser {
    private TypeParser() {}

    static Definition create(TokenCursor in) {
        QualifiedName name = in.qualifiedName();
        if (!in.accept("AS", "ENUM")) {
            throw in.unsupported("Any CREATE TYPE but AS ENUM");
        }
        return new Definition.CreateType(name, in.accept("(", ")") ? List.of() : in.parenthesized(in::string));
    }

    static Definition alter(TokenCursor in, Clauses clauses) {
        QualifiedName name = in.qualifiedName();
        if (clauses.owner()) {
            return new Definition.SetOwner(name, false);
        } else if (in.accept("RENAME", "TO")) {
            return new Definition.AlterType(name, new Definition.RenameType(in.name()));
        } else if (in.accept("RENAME", "VALUE")) {
            String label = in.string();
            in.expect("TO");
            return new Definition.AlterType(name, new Definition.RenameLabel(label, in.string()));
        } else if (!in.accept("ADD", "VALUE")) {
            throw in.unsupported("Any ALTER TYPE but ADD VALUE, RENAME and OWNER TO");
        }
        boolean ifNotExists = clauses.ifNotExists();
        String label = in.string();
        boolean before = in.at("BEFORE");
        String neighbour = in.acceptAny("BEFORE", "AFTER") ? in.string() : null;
        return new Definition.AlterType(name, new Definition.AddLabel(label, ifNotExists, neighbour, before));
    }
}
