package org.rethinksql.internal.lex;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.error.Suggestions;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.SqlMode;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.value.Variant;

/** Reads a type as PostgreSQL, MySQL, SQL Server, SQLite or Hibernate spells it. */
public final class TypeNames {
    private static final int DEFAULT_SECOND_DIGITS = 3;
    private static final int MAX_SECOND_DIGITS = 6;
    private static final int MAX_DECIMAL_DIGITS = 1000;
    private static final int ORACLE_DIGITS = 38;
    private static final int LONGEST_NAME = 4;
    /** PostgreSQL's types that we refuse. */
    private static final Pattern UNSUPPORTED = Pattern.compile(
            "(?i)timetz|ts(vector|query)|\\w+range|point|line|lseg|box|path|polygon|circle|inet|cidr|macaddr8?|xml|pg_lsn|tid|xid8?|rowversion|u?rowid|xmltype|bfile|sql_variant");

    private static final Map<String, Kind> KINDS = new LinkedHashMap<>();

    /** With no length, a cast to one of these keeps one character. MySQL's {@code CONVERT(x, CHAR)} keeps all. */
    private static final Set<String> ONE_CHARACTER =
            Set.of("CHAR", "CHARACTER", "NCHAR", "NATIONAL CHAR", "NATIONAL CHARACTER");

    static {
        spell(Kind.BOOLEAN, "BOOLEAN,BOOL,BIT");
        spell(Kind.SMALLINT, "SMALLINT,INT2,TINYINT,BYTE,YEAR");
        spell(Kind.INTEGER, "INTEGER,INT,INT4,MEDIUMINT");
        spell(Kind.BIGINT, "BIGINT,INT8,LONG,SIGNED,SIGNED INTEGER,SIGNED INT,UNSIGNED BIG INT");
        spell(Kind.DECIMAL, "DECIMAL,DEC,NUMERIC,NUMBER,MONEY,SMALLMONEY,UNSIGNED,UNSIGNED INTEGER,UNSIGNED INT");
        spell(Kind.DOUBLE, "DOUBLE,DOUBLE PRECISION,FLOAT,FLOAT4,FLOAT8,REAL");
        spell(Kind.VARCHAR, "VARCHAR,VARCHAR2,NVARCHAR,NVARCHAR2,CHAR,NCHAR,BPCHAR,CHARACTER,STRING");
        spell(Kind.VARCHAR, "CHARACTER VARYING,CHAR VARYING,NCHAR VARYING,VARYING CHARACTER,NATIVE CHARACTER");
        spell(Kind.VARCHAR, "NATIONAL CHAR,NATIONAL CHARACTER,NATIONAL CHAR VARYING,NATIONAL CHARACTER VARYING");
        spell(Kind.VARCHAR, "TEXT,NTEXT,TINYTEXT,MEDIUMTEXT,LONGTEXT,LONGVARCHAR,LONG VARCHAR");
        spell(Kind.VARCHAR, "CLOB,NCLOB,CHARACTER LARGE OBJECT");
        spell(Kind.UUID, "UUID,UNIQUEIDENTIFIER");
        spell(Kind.VARBINARY, "VARBINARY,BINARY,BINARY VARYING,BYTEA,IMAGE,LONGVARBINARY,LONG VARBINARY");
        spell(Kind.VARBINARY, "BLOB,TINYBLOB,MEDIUMBLOB,LONGBLOB,BINARY LARGE OBJECT");
        spell(Kind.DATE, "DATE");
        spell(Kind.TIME, "TIME");
        spell(Kind.TIMESTAMP, "TIMESTAMP,DATETIME,DATETIME2,SMALLDATETIME");
        spell(Kind.TIMESTAMPTZ, "TIMESTAMPTZ,DATETIMEOFFSET");
        spell(Kind.INTERVAL, "INTERVAL");
        spell(Kind.JSON, "JSON,JSONB,ARRAY,RECORD");
        spell(
                Kind.VARCHAR,
                "NAME,VARBIT,BIT VARYING,REGCLASS,REGPROC,REGPROCEDURE,REGTYPE,REGNAMESPACE,JSONPATH,CITEXT");
        spell(Kind.BIGINT, "OID,LO");
        spell(Kind.DOUBLE, "BINARY_FLOAT,BINARY_DOUBLE");
        spell(Kind.VARBINARY, "RAW,LONG RAW");
    }

    private TypeNames() {}

    private static void spell(Kind kind, String names) {
        Arrays.stream(names.split(",", -1)).forEach(name -> KINDS.put(name, kind));
    }

    /** The words with which a type's name can start, in upper case and with spaces between them. */
    public static String firstWords() {
        return KINDS.keySet().stream()
                .map(name -> name.split(" ", -1)[0])
                .distinct()
                .collect(Collectors.joining(" "));
    }

    /** Parses a type as CAST does, so a TIMESTAMP with no precision keeps every digit. */
    public static SqlType parse(String text) {
        return parse(text, SqlMode.NATIVE);
    }

    public static SqlType parse(String text, SqlMode mode) {
        TokenCursor in = new TokenCursor(Lexer.tokenize(text, mode));
        SqlType type = read(in);
        in.expectEnd();
        return type;
    }

    /** The type that a column gets when it is declared with this one. The mode gives a plain TIMESTAMP its precision. */
    public static SqlType forColumn(SqlType type, SqlMode mode) {
        int digits = mode.has(SqlMode.Choice.POSTGRESQL_TYPES) ? MAX_SECOND_DIGITS : DEFAULT_SECOND_DIGITS;
        if (type.variant() == Variant.OID) {
            return SqlType.VARBINARY.as(Variant.LARGE_OBJECT);
        }
        return switch (type.kind()) {
            case TIMESTAMP, TIMESTAMPTZ ->
                type.precision() == SqlType.ANY ? new SqlType(type.kind(), digits, SqlType.ANY) : type;
            case UNKNOWN -> SqlType.VARCHAR;
            case ARRAY -> type.scalar().kind() == Kind.UNKNOWN ? type.withScalar(SqlType.VARCHAR) : type;
            case BOOLEAN,
                    SMALLINT,
                    INTEGER,
                    BIGINT,
                    DECIMAL,
                    WHOLE,
                    DOUBLE,
                    VARCHAR,
                    UUID,
                    VARBINARY,
                    DATE,
                    TIME,
                    INTERVAL,
                    JSON,
                    MIXED -> type;
        };
    }

    /** Reads the type that starts at the cursor. */
    public static SqlType read(TokenCursor in) {
        if (in.peek(1).is(".") && (in.at("pg_catalog") || in.peek(2).is("CITEXT"))) {
            in.next();
            in.next();
        }
        boolean catalogArray = in.peek().isName() && in.peek().text().matches("_[A-Za-z]\\w*");
        return withDimensions(
                in, catalogArray ? SqlType.arrayOf(parse(in.next().text().substring(1), in.mode())) : scalar(in));
    }

    /** Reads any brackets after the name of a type. */
    public static SqlType withDimensions(TokenCursor in, SqlType scalar) {
        SqlType type = scalar;
        while (in.atAny("ARRAY", "[")) {
            if (scalar.collation() != null) {
                throw in.unsupported("An array of citext");
            }
            in.accept("ARRAY");
            if (in.accept("[")) {
                if (!in.at("]") && !in.mode().has(SqlMode.Choice.POSTGRESQL_TYPES)) {
                    throw in.unsupported("An array of fixed size");
                } else if (!in.at("]")) {
                    // PostgreSQL does not enforce the size.
                    size(in);
                }
                in.expect("]");
            }
            // The dimensions of a type do not limit its values, so those beyond the most can be dropped.
            type = SqlType.arrayOf(type).hasValidElements() ? SqlType.arrayOf(type) : type;
        }
        return type;
    }

    private static SqlType scalar(TokenCursor in) {
        Token first = in.peek();
        boolean inCast = in.peek(-1).is("::") || in.peek(-1).is("AS");
        String name = name(in);
        Kind kind = Objects.requireNonNull(KINDS.get(name));
        if (kind == Kind.INTERVAL) {
            return IntervalTypes.read(in);
        }
        // Oracle's NUMBER(*) is NUMBER, and NUMBER(*, s) has 38 digits.
        boolean sized = in.at("(") && !(name.equals("NUMBER") && in.accept("(", "*", ")"));
        List<Integer> size = sized
                ? in.parenthesized(() -> name.equals("NUMBER") && in.accept("*") ? ORACLE_DIGITS : size(in))
                : List.of();
        if (kind == Kind.TIME && in.at("WITH", "TIME")) {
            throw in.unsupported("TIME WITH TIME ZONE");
        } else if (kind == Kind.TIMESTAMP
                && (in.accept("WITH", "TIME", "ZONE") || in.accept("WITH", "LOCAL", "TIME", "ZONE"))) {
            kind = Kind.TIMESTAMPTZ;
        } else if (kind == Kind.TIME || kind == Kind.TIMESTAMP) {
            in.accept("WITHOUT", "TIME", "ZONE");
        } else if (kind.isNumeric()) {
            in.accept("SIGNED");
        }
        SqlType variant = VariantNames.find(first, name, size, in.peek());
        if (variant != null) {
            return variant;
        } else if (name.equals("CITEXT") && size.isEmpty()) {
            return SqlType.CITEXT;
        } else if (name.equals("RECORD")) {
            return SqlType.row(List.of());
        } else if (name.endsWith("MONEY") && size.isEmpty()) {
            return new SqlType(kind, 19, 4);
        } else if (kind == Kind.DECIMAL && name.startsWith("UNSIGNED") && size.isEmpty()) {
            return new SqlType(kind, 20, 0);
        } else if (inCast && ONE_CHARACTER.contains(name) && size.isEmpty()) {
            return new SqlType(kind, 1, SqlType.ANY);
        }
        SqlType type = size.isEmpty() ? SqlType.of(kind) : sized(kind, size);
        if (type == null) {
            String written = size.stream().map(String::valueOf).collect(Collectors.joining(","));
            throw SqlError.unsupported("The type " + name + "(" + written + ")").at(first.position());
        }
        return type;
    }

    private static @Nullable SqlType sized(Kind kind, List<Integer> size) {
        int first = size.get(0);
        if (kind == Kind.DECIMAL) {
            int scale = size.size() == 2 ? size.get(1) : 0;
            boolean valid =
                    size.size() <= 2 && first > 0 && first <= MAX_DECIMAL_DIGITS && scale >= 0 && scale <= first;
            return valid ? new SqlType(kind, first, scale) : null;
        } else if (size.size() > 1) {
            return null;
        }
        return switch (kind) {
            case VARCHAR, VARBINARY -> first == 0 ? null : new SqlType(kind, first, SqlType.ANY);
            // PostgreSQL, too, lowers a precision that it cannot keep.
            case TIME, TIMESTAMP, TIMESTAMPTZ -> new SqlType(kind, Math.min(first, MAX_SECOND_DIGITS), SqlType.ANY);
            // Here the size is a display width or the bits of a mantissa, and we keep the full range.
            case SMALLINT, INTEGER, BIGINT, DOUBLE -> SqlType.of(kind);
            case BOOLEAN -> first == 1 ? SqlType.BOOLEAN : null;
            case UNKNOWN, DECIMAL, WHOLE, UUID, DATE, INTERVAL, JSON, ARRAY, MIXED -> null;
        };
    }

    private static int size(TokenCursor in) {
        if (in.accept("MAX")) {
            return SqlType.ANY;
        }
        Token token = in.peek();
        long size = in.integer();
        if (size < 0) {
            throw SqlError.unsupported("A negative size or scale").at(token.position());
        } else if (size > Integer.MAX_VALUE) {
            throw token.unexpected(": expected a size from 0 to " + Integer.MAX_VALUE);
        }
        in.acceptAny("CHAR", "BYTE");
        return (int) size;
    }

    private static String name(TokenCursor in) {
        Token first = in.peek();
        if (!first.isName()) {
            throw in.expected("a type");
        }
        String found = longestName(in, KINDS.keySet(), LONGEST_NAME);
        if (found == null && UNSUPPORTED.matcher(first.text()).matches()) {
            throw in.unsupported("The type " + first.text());
        } else if (found == null) {
            throw unknown(new Name(first.text(), true, first.position()));
        }
        return found;
    }

    public static SqlError unknown(Name type) {
        String advice = Suggestions.nearest(type.text(), KINDS.keySet());
        return new SqlError(SqlState.UNKNOWN_OBJECT, "There is no type \"" + type.text() + "\"" + advice)
                .at(type.position());
    }

    /** Consumes the longest sequence of words that is one of these names, if any is. */
    static @Nullable String longestName(TokenCursor in, Set<String> names, int mostWords) {
        String name = "";
        String found = null;
        int length = 0;
        for (int i = 0; i < mostWords && in.peek(i).isName(); i++) {
            name = (name + " " + in.peek(i).text().toUpperCase(Locale.ROOT)).strip();
            if (names.contains(name)) {
                found = name;
                length = i + 1;
            }
        }
        for (int i = 0; i < length; i++) {
            in.next();
        }
        return found;
    }
}
