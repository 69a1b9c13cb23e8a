package org.rethinksql.internal.bind;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.function.Variables;
import org.rethinksql.internal.value.Collation;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.SqlMode;
import org.rethinksql.internal.value.SqlType;

/**
 * The collation of an expression, and how firmly it has it. Where two meet, MySQL's rules say which wins.
 *
 * @param rival set if two collations met and neither won. That is an error once the text is compared.
 */
record Derivation(
        Strength strength, Collation collation, @Nullable Collation rival) {
    static final Derivation NONE = new Derivation(Strength.NONE, Collation.CODE_POINTS, null);

    /** Each of these holds all the characters of those before it. */
    private static final List<String> CHARACTER_SETS = List.of("ascii", "latin1", "utf8mb3", "utf8mb4");

    enum Strength {
        /** A literal or a parameter. It takes another's collation, or else the connection's. */
        NONE,
        /** An inferred field. It takes a column's collation, or else the mode's. */
        INFERRED,
        /** A column. */
        IMPLICIT,
        /** A COLLATE clause. */
        EXPLICIT
    }

    /** That of a column. */
    static Derivation of(SqlType type) {
        Kind kind = type.scalar().kind();
        if (kind == Kind.MIXED) {
            return new Derivation(Strength.INFERRED, Collation.CODE_POINTS, null);
        }
        return kind == Kind.VARCHAR || kind == Kind.JSON
                ? implicit(Objects.requireNonNullElse(type.scalar().collation(), Collation.CODE_POINTS))
                : NONE;
    }

    static Derivation implicit(Collation collation) {
        return new Derivation(Strength.IMPLICIT, collation, null);
    }

    static Derivation of(List<Derivation> all) {
        return all.stream().reduce(NONE, Derivation::and);
    }

    Derivation and(Derivation other) {
        if (strength != other.strength) {
            return strength.compareTo(other.strength) > 0 ? this : other;
        } else if (rival != null || other.rival != null) {
            return rival != null ? this : other;
        } else if (collation == other.collation) {
            return this;
        }
        int order = strength == Strength.EXPLICIT ? 0 : Integer.compare(rank(collation), rank(other.collation));
        return order == 0 ? new Derivation(strength, collation, other.collation) : (order > 0 ? this : other);
    }

    /** The larger character set wins, and within one its binary collation. As in PostgreSQL, any text wins over citext. */
    private static int rank(Collation collation) {
        if (collation == Collation.CITEXT || collation == Collation.CODE_POINTS) {
            return collation == Collation.CITEXT ? -1 : Integer.MAX_VALUE;
        }
        return 2 * CHARACTER_SETS.indexOf(collation.characterSet()) + (collation.isBinary() ? 1 : 0);
    }

    /** Whether a column or a COLLATE clause has named the collation. */
    boolean isNamed() {
        return strength.compareTo(Strength.IMPLICIT) >= 0;
    }

    boolean isCitext() {
        return collation == Collation.CITEXT;
    }

    /** The collation in which to compare. */
    Collation resolve(Binder binder) {
        if (rival != null) {
            throw new SqlError(
                    SqlState.COLLATION_MISMATCH,
                    "Illegal mix of collations " + collation.sqlName() + " and " + rival.sqlName()
                            + ". Choose one with COLLATE");
        }
        if (isNamed() || !binder.has(SqlMode.Choice.MYSQL_COLLATION)) {
            return collation;
        }
        return strength == Strength.NONE ? ofConnection(binder) : Collation.MYSQL_DEFAULT;
    }

    /** What SET NAMES has chosen. A check, an index or a default must not depend on it. */
    static Collation ofConnection(Binder binder) {
        Variables variables = binder.context().environment().variables();
        if (binder.context().stored() || variables.equals(Variables.NONE)) {
            return Collation.MYSQL_DEFAULT;
        }
        binder.noteUnrepeatable();
        return Collation.named(
                String.valueOf(variables.system("collation_connection", false).value()));
    }
}
