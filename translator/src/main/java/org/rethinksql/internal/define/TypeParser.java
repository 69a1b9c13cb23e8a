package org.rethinksql.internal.define;

import java.util.List;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.lex.Token;
import org.rethinksql.internal.lex.TokenCursor;
import org.rethinksql.internal.schema.QualifiedName;
import org.rethinksql.internal.value.Kind;

/** Reads what follows CREATE TYPE, CREATE CAST and ALTER TYPE. */
final class TypeParser {
    private TypeParser() {}

    static Definition create(TokenCursor in) {
        QualifiedName name = in.qualifiedName();
        if (!in.accept("AS", "ENUM")) {
            throw in.unsupported("Any CREATE TYPE but AS ENUM");
        }
        return new Definition.CreateType(name, in.accept("(", ")") ? List.of() : in.parenthesized(in::string));
    }

    static Definition cast(TokenCursor in) {
        Token first = in.peek();
        in.expect("(");
        WrittenType from = WrittenType.read(in);
        in.expect("AS");
        WrittenType to = WrittenType.read(in);
        in.expect(")");
        QualifiedName type = from.userType() != null ? from.userType() : to.userType();
        WrittenType other = from.userType() != null ? to : from;
        if (type == null
                || other.userType() != null
                || other.type().kind() != Kind.VARCHAR
                || !in.accept("WITH", "INOUT")) {
            throw SqlError.unsupported("Any CREATE CAST but one WITH INOUT between an enum and text")
                    .at(first.position());
        }
        if (!in.accept("AS", "IMPLICIT")) {
            in.accept("AS", "ASSIGNMENT");
        }
        return new Definition.CreateCast(type);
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
