package org.rethinksql.internal.catalog.ddl;

import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.catalog.EnumLookup;
import org.rethinksql.internal.define.WrittenType;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.lex.TypeNames;
import org.rethinksql.internal.schema.QualifiedName;
import org.rethinksql.internal.value.Collation;
import org.rethinksql.internal.value.EnumType;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.SqlMode;
import org.rethinksql.internal.value.SqlType;

/** Completes a column's written type: it finds an enum by its name, and gives text the collation of its table. */
final class ColumnTypes {
    private final DdlContext context;
    private final TableDefinitionBuilder builder;

    ColumnTypes(DdlContext context, TableDefinitionBuilder builder) {
        this.context = context;
        this.builder = builder;
    }

    SqlType resolve(WrittenType written) {
        SqlType type = written.type();
        QualifiedName userType = written.userType();
        if (userType != null) {
            EnumLookup.Found found = EnumLookup.find(context.catalog(), context.defaultDatabase(), userType);
            if (found == null) {
                throw TypeNames.unknown(userType.name());
            } else if (!found.database().equals(builder.name.database()) && !builder.name.isTemporary()) {
                throw SqlError.unsupported("A column whose enum is in another schema")
                        .at(userType.name().position());
            }
            return type.withScalar(found.type().type());
        }
        if (type.kind() != Kind.VARCHAR
                || type.declared() instanceof EnumType
                || type.variant().isBits()) {
            return type;
        }
        Collation collation = type.collation() != null ? type.collation() : builder.collation;
        if (collation == null && context.has(SqlMode.Choice.MYSQL_COLLATION)) {
            collation = Collation.MYSQL_DEFAULT;
        }
        return collated(type, collation != null && written.binary() ? collation.binary() : collation);
    }

    /** A column that compares by code point records no collation, so that every release can read it. */
    static SqlType collated(SqlType type, @Nullable Collation collation) {
        return type.collated(collation == Collation.CODE_POINTS ? null : collation);
    }

    /** A column's type, written so that no table's collation changes it. */
    static WrittenType exactly(SqlType type) {
        return WrittenType.of(
                type.kind() == Kind.VARCHAR
                                && type.collation() == null
                                && EnumType.of(type) == null
                                && !type.variant().isBits()
                        ? type.collated(Collation.CODE_POINTS)
                        : type);
    }

    /** The collation that a table records. Under mode=mysql the server's own needs no record. */
    static @Nullable Collation recorded(DdlContext context, @Nullable Collation collation) {
        return collation == Collation.MYSQL_DEFAULT && context.has(SqlMode.Choice.MYSQL_COLLATION) ? null : collation;
    }
}
