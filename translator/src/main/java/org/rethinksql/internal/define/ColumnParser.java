package org.rethinksql.internal.define;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.lex.TokenCursor;
import org.rethinksql.internal.lex.TypeNames;
import org.rethinksql.internal.schema.ColumnOptions;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.schema.StoredSql;
import org.rethinksql.internal.value.Kind;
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

    private static final String[] AFTER_A_MYSQL_DEFAULT = Stream.concat(
                    Arrays.stream(AFTER_A_DEFAULT), Stream.of("CHARACTER", "CHARSET", "KEY", "VISIBLE", "INVISIBLE"))
            .toArray(String[]::new);

    private final TokenCursor in;
    private final Clauses clauses;
    private final ElementParser elementParser;
    private final List<TableElement> elements;
    private final TextOptions text;
    private final Name name;
    private @Nullable Boolean notNull;
    private @Nullable SqlText defaultValue;
    private ColumnDefinition.@Nullable Identity identity;
    private @Nullable String comment;
    private boolean computed;
    private boolean virtual;
    private boolean typeless;
    private @Nullable StoredSql onUpdate;
    private @Nullable String defaultName;

    private ColumnParser(TokenCursor in, Clauses clauses, List<TableElement> elements) {
        this.in = in;
        this.clauses = clauses;
        this.elementParser = new ElementParser(in, clauses);
        this.elements = elements;
        this.text = new TextOptions(in, clauses);
        this.name = in.name();
    }

    /** Reads a column, and adds the constraints that are written on it to {@code elements}. */
    static ColumnDefinition read(TokenCursor in, Clauses clauses, List<TableElement> elements) {
        return new ColumnParser(in, clauses, elements).column(false);
    }

    /** The same in ALTER TABLE, where the column's place may follow. */
    static ColumnDefinition readPlaced(TokenCursor in, Clauses clauses, List<TableElement> elements) {
        return new ColumnParser(in, clauses, elements).column(!in.mode().has(SqlMode.Choice.STRICT_SPELLING));
    }

    /** Reads what follows GENERATED. */
    static ColumnDefinition.Identity generated(TokenCursor in) {
        boolean always = in.accept("ALWAYS") || (in.at("AS") && !in.mode().has(SqlMode.Choice.STRICT_SPELLING));
        if (!always) {
            in.expect("BY", "DEFAULT");
            // Oracle's ON NULL is what an identity does anyway outside mode=postgresql.
            if (!in.mode().has(SqlMode.Choice.POSTGRESQL_TABLES)) {
                in.accept("ON", "NULL");
            }
        }

        in.expect("AS", "IDENTITY");
        SequenceOptions options = SequenceOptions.NONE;
        Name sequence = null;
        if (in.accept("(")) {
            options = SequenceOptions.read(in);
            if (in.accept("SEQUENCE", "NAME")) {
                sequence = in.qualifiedName().name();
                options = options.and(SequenceOptions.read(in));
            }
            in.expect(")");
        } else if (!in.mode().has(SqlMode.Choice.STRICT_SPELLING)) {
            options = SequenceOptions.read(in);
        }
        return new ColumnDefinition.Identity(always, options, false, sequence);
    }

    private ColumnDefinition column(boolean altering) {
        boolean oracleNumber = in.at("NUMBER") && !in.peek(1).is("(");
        WrittenType type = type();
        while (!in.atEnd() && !in.atAny(",", ")") && !(altering && in.atAny("FIRST", "AFTER"))) {
            Name constraintName = elementParser.constraintName();
            if (constraintName != null && in.at("DEFAULT") && !in.mode().has(SqlMode.Choice.STRICT_SPELLING)) {
                defaultName = constraintName.text();
            }
            if (!constraint(constraintName) && !option()) {
                throw in.expected("a column constraint, \",\" or \")\"");
            }
            clauses.refuse("INITIALLY DEFERRED");
            elementParser.attributes();
        }
        if (identity != null
                && defaultValue != null
                && followsMySql()
                && defaultValue.sql().equalsIgnoreCase("NULL")) {
            defaultValue = null;
        }
        if (identity != null && defaultValue != null) {
            throw conflict("is numbered automatically and cannot have a DEFAULT");
        }
        if (identity != null && Boolean.FALSE.equals(notNull) && followsPostgresql()) {
            throw conflict("is numbered automatically and cannot be NULL");
        }
        if (identity != null && oracleNumber) {
            type = WrittenType.of(TypeNames.parse("NUMBER(*, 0)"));
        }
        boolean required = Boolean.TRUE.equals(notNull) || identity != null;
        if (onUpdate != null
                && (computed || !type.type().kind().hasDate() || type.type().kind() == Kind.DATE)) {
            throw new SqlError(
                            SqlState.INVALID_ON_UPDATE,
                            "Column " + name + " cannot have ON UPDATE, which needs a DATETIME or a TIMESTAMP")
                    .at(name.position());
        }
        return new ColumnDefinition(
                name,
                text.applyTo(type),
                required,
                defaultValue,
                identity,
                comment,
                computed,
                new ColumnOptions(onUpdate, virtual, defaultName));
    }

    private WrittenType type() {
        if (in.at("AS") || in.at("GENERATED", "ALWAYS", "AS", "(")) {
            if (followsPostgresql() || followsMySql()) {
                throw in.unsupported("A computed column with no type");
            }
            typeless = true;
            return WrittenType.of(SqlType.UNKNOWN);
        } else if (followsMySql()) {
            if (in.at("SERIAL")) {
                numberUniquely();
            }
            return WrittenType.read(in);
        }
        SqlType serial = SERIALS.get(in.peek().text().toUpperCase(Locale.ROOT));
        if (serial != null) {
            in.next();
            identity = new ColumnDefinition.Identity(false, SequenceOptions.NONE, followsPostgresql(), null);
            return WrittenType.of(serial);
        } else if (in.accept("ENUM")) {
            String labels =
                    in.parenthesized(in::string).stream().map(Listings::literal).collect(Collectors.joining(", "));
            implyCheck("IN (" + labels + ")");
            return WrittenType.of(SqlType.VARCHAR);
        }
        WrittenType written = WrittenType.read(in);
        return written.type().kind().isNumeric() && in.accept("UNSIGNED")
                ? WrittenType.of(unsigned(written.type()))
                : written;
    }

    /** MySQL's SERIAL. */
    private void numberUniquely() {
        identity = new ColumnDefinition.Identity(false, SequenceOptions.NONE);
        elements.add(new TableElement.Unique(null, List.of(name)));
    }

    private SqlType unsigned(SqlType type) {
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
        if (in.accept("PRIMARY", "KEY") || (followsMySql() && in.accept("KEY"))) {
            in.acceptAny("ASC", "DESC", "CLUSTERED", "NONCLUSTERED");
            elements.add(new TableElement.PrimaryKey(constraintName, List.of(name), elementParser.columnKeyOptions()));
        } else if (in.accept("UNIQUE")) {
            in.acceptAny("KEY", "CLUSTERED", "NONCLUSTERED");
            elements.add(new TableElement.Unique(constraintName, List.of(name), elementParser.columnKeyOptions()));
        } else if (in.accept("CHECK")) {
            in.accept("NOT", "FOR", "REPLICATION");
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
        clauses.refuse("ZEROFILL", "FIRST", "AFTER", "INVISIBLE", "DEFAULT ON NULL");
        boolean computes = in.at("AS", "(") || (typeless && in.at("AS")) || in.at("GENERATED", "ALWAYS", "AS", "(");
        if (defaultValue != null && (computes || in.at("DEFAULT"))) {
            throw conflict("has two defaults");
        } else if (computes) {
            in.accept("GENERATED", "ALWAYS");
            in.expect("AS");
            defaultValue = typeless
                    ? clauses.expression("PERSISTED", "VIRTUAL", "STORED", "CONSTRAINT")
                    : clauses.parenthesizedExpression();
            computed = true;
            // A stored value gives the same answers as a virtual one.
            virtual = !in.acceptAny("STORED", "PERSISTED", "PERSISTENT") && followsMySql();
            in.accept("VIRTUAL");
        } else if (in.accept("DEFAULT")) {
            defaultValue = clauses.defaultValue(followsMySql() ? AFTER_A_MYSQL_DEFAULT : AFTER_A_DEFAULT);
            // The rows that exist get the default in any case.
            in.accept("WITH", "VALUES");
        } else if (in.at("ON", "UPDATE")) {
            onUpdate = onUpdate();
        } else if (followsMySql() && in.accept("SERIAL", "DEFAULT", "VALUE")) {
            numberUniquely();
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
            return text.readForColumn()
                    || clauses.columnStorage()
                    || (!followsPostgresql() && in.acceptAny("VISIBLE", "ROWGUIDCOL", "SPARSE"));
        }
        return true;
    }

    private StoredSql onUpdate() {
        if (followsPostgresql()) {
            throw in.unsupported("ON UPDATE");
        }
        in.expect("ON", "UPDATE");
        if (!in.acceptAny("CURRENT_TIMESTAMP", "NOW", "LOCALTIME", "LOCALTIMESTAMP")) {
            throw in.expected("CURRENT_TIMESTAMP");
        }
        String digits = "";
        if (in.accept("(")) {
            digits = in.at(")") ? "" : "(" + in.integer() + ")";
            in.expect(")");
        }
        return StoredSql.of("CURRENT_TIMESTAMP" + digits, in.mode());
    }

    private boolean followsMySql() {
        return in.mode().has(SqlMode.Choice.MYSQL_TABLES);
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
