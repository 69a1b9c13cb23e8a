package org.rethinksql.internal.define;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.lex.TokenCursor;
import org.rethinksql.internal.lex.TypeNames;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.value.SqlMode;
import org.rethinksql.internal.value.SqlType;

/** Reads one column's definition. */
final class ColumnParser {
    private static final Map<String, SqlType> SERIALS = Map.of(
            "SMALLSERIAL", SqlType.SMALLINT,
            "SERIAL2", SqlType.SMALLINT,
            "SERIAL", SqlType.INTEGER,
            "SERIAL4", SqlType.INTEGER,
            "BIGSERIAL", SqlType.BIGINT,
            "SERIAL8", SqlType.BIGINT);
    private static final String[] AFTER_A_DEFAULT =
            ("NOT NULL CONSTRAINT PRIMARY UNIQUE CHECK REFERENCES DEFAULT COMMENT"
                            + " COLLATE GENERATED IDENTITY AUTO_INCREMENT AUTOINCREMENT ON FIRST AFTER")
                    .split(" ", -1);

    private final TokenCursor in;
    private final Clauses clauses;
    private final ElementParser elementParser;
    private final List<TableElement> elements;
    private final Name name;
    private @Nullable Boolean notNull;
    private @Nullable SqlText defaultValue;
    private ColumnDefinition.@Nullable Identity identity;
    private @Nullable String comment;
    private boolean computed;

    private ColumnParser(TokenCursor in, Clauses clauses, List<TableElement> elements) {
        this.in = in;
        this.clauses = clauses;
        this.elementParser = new ElementParser(in, clauses);
        this.elements = elements;
        this.name = in.name();
    }

    /** Reads a column, and adds the constraints that are written on it to {@code elements}. */
    static ColumnDefinition read(TokenCursor in, Clauses clauses, List<TableElement> elements) {
        return new ColumnParser(in, clauses, elements).column();
    }

    /** Reads what follows GENERATED. */
    static ColumnDefinition.Identity generated(TokenCursor in) {
        boolean always = in.accept("ALWAYS");
        if (!always) {
            in.expect("BY", "DEFAULT");
        }

        in.expect("AS", "IDENTITY");
        SequenceOptions options = SequenceOptions.NONE;
        if (in.accept("(")) {
            options = SequenceOptions.read(in);
            in.expect(")");
        }
        return new ColumnDefinition.Identity(always, options);
    }

    private ColumnDefinition column() {
        SqlType type = type();
        while (!in.atEnd() && !in.atAny(",", ")")) {
            Name constraintName = in.accept("CONSTRAINT") ? in.name() : null;
            if (!constraint(constraintName) && !option()) {
                throw in.expected("a column constraint, \",\" or \")\"");
            }
            elementParser.attributes();
        }
        if (identity != null && defaultValue != null) {
            throw conflict("is numbered automatically and cannot have a DEFAULT");
        }
        if (identity != null && Boolean.FALSE.equals(notNull) && followsPostgresql()) {
            throw conflict("is numbered automatically and cannot be NULL");
        }
        boolean required = Boolean.TRUE.equals(notNull) || identity != null;
        return new ColumnDefinition(
                name, TypeNames.forColumn(type, in.mode()), required, defaultValue, identity, comment, computed);
    }

    private SqlType type() {
        SqlType serial = SERIALS.get(in.peek().text().toUpperCase(Locale.ROOT));
        if (serial != null) {
            in.next();
            identity = new ColumnDefinition.Identity(false, SequenceOptions.NONE, followsPostgresql());
            return serial;
        } else if (in.accept("ENUM")) {
            String labels =
                    in.parenthesized(in::string).stream().map(Listings::literal).collect(Collectors.joining(", "));
            implyCheck("IN (" + labels + ")");
            return SqlType.VARCHAR;
        } else if (in.at("AS")) {
            throw in.unsupported("A computed column with no type");
        }
        SqlType type = TypeNames.read(in);
        if (!type.kind().isNumeric() || !in.accept("UNSIGNED")) {
            return type;
        }
        implyCheck(">= 0");
        return switch (type.kind()) {
            case SMALLINT -> SqlType.INTEGER;
            case INTEGER -> SqlType.BIGINT;
            case UNKNOWN,
                    BOOLEAN,
                    BIGINT,
                    DECIMAL,
                    WHOLE,
                    DOUBLE,
                    VARCHAR,
                    UUID,
                    VARBINARY,
                    DATE,
                    TIME,
                    TIMESTAMP,
                    TIMESTAMPTZ,
                    INTERVAL,
                    JSON,
                    ARRAY,
                    MIXED -> type;
        };
    }

    private void implyCheck(String test) {
        SqlText condition =
                new SqlText(Name.quote(name.text()) + " " + test, in.peek(-1).position(), in.mode());
        elements.add(new TableElement.Check(null, name, condition));
    }

    private boolean constraint(@Nullable Name constraintName) {
        if (in.accept("PRIMARY", "KEY")) {
            in.acceptAny("ASC", "DESC", "CLUSTERED", "NONCLUSTERED");
            elements.add(new TableElement.PrimaryKey(constraintName, List.of(name)));
        } else if (in.accept("UNIQUE")) {
            in.accept("KEY");
            elementParser.nullsDistinct();
            elements.add(new TableElement.Unique(constraintName, List.of(name)));
        } else if (in.accept("CHECK")) {
            elements.add(new TableElement.Check(constraintName, name, clauses.parenthesizedExpression()));
        } else if (in.accept("FOREIGN", "KEY") || in.at("REFERENCES")) {
            elements.add(elementParser.references(constraintName, List.of(name)));
        } else if (in.accept("NOT", "NULL")) {
            setNotNull(true);
        } else if (in.accept("NULL")) {
            setNotNull(false);
        } else {
            return false;
        }
        return true;
    }

    private boolean option() {
        clauses.refuse("ON UPDATE", "ZEROFILL", "FIRST", "AFTER", "INVISIBLE");
        boolean computes = in.at("AS", "(") || in.at("GENERATED", "ALWAYS", "AS", "(");
        if (defaultValue != null && (computes || in.at("DEFAULT"))) {
            throw conflict("has two defaults");
        } else if (computes) {
            in.accept("GENERATED", "ALWAYS");
            in.expect("AS");
            defaultValue = clauses.parenthesizedExpression();
            computed = true;
            // A stored value gives the same answers as a virtual one.
            in.acceptAny("STORED", "VIRTUAL");
        } else if (in.accept("DEFAULT")) {
            defaultValue = clauses.expression(AFTER_A_DEFAULT);
        } else if (in.accept("GENERATED")) {
            if (identity != null && followsPostgresql()) {
                throw conflict("is numbered twice");
            }
            identity = generated(in);
        } else if (in.acceptAny("IDENTITY", "AUTO_INCREMENT", "AUTOINCREMENT")) {
            identity = new ColumnDefinition.Identity(false, seedAndStep());
        } else if (in.accept("COMMENT")) {
            comment = in.string();
        } else {
            return clauses.textOption() || clauses.columnStorage();
        }
        return true;
    }

    private boolean followsPostgresql() {
        return in.mode().has(SqlMode.Choice.POSTGRESQL_TABLES);
    }

    private SequenceOptions seedAndStep() {
        if (!in.accept("(")) {
            return SequenceOptions.NONE;
        }
        long seed = in.integer();
        long step = in.accept(",") ? in.integer() : 1;
        in.expect(")");
        return SequenceOptions.counting(seed, step);
    }

    private void setNotNull(boolean value) {
        if (notNull != null && notNull != value) {
            throw conflict("is declared both NULL and NOT NULL");
        }
        notNull = value;
    }

    private SqlError conflict(String problem) {
        return new SqlError(SqlState.SYNTAX_ERROR, "Column " + name + " " + problem).at(name.position());
    }
}
