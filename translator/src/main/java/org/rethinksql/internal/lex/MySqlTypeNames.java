package org.rethinksql.internal.lex;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.value.Collation;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.MySqlType;
import org.rethinksql.internal.value.MySqlType.Base;
import org.rethinksql.internal.value.SqlType;

/** Reads a column's type as MySQL does. */
public final class MySqlTypeNames {
    private static final int ANY = SqlType.ANY;
    private static final int LONGEST_NAME = 3;
    private static final int FLOAT_BITS = 24;
    private static final Map<String, Base> BASES = new HashMap<>();
    private static final Pattern SPATIAL =
            Pattern.compile("(?i)geom(etry)?(collection)?|(multi)?(point|linestring|polygon)");
    private static final SqlType UNSIGNED_LONG = new SqlType(Kind.DECIMAL, 20, 0);

    static {
        Arrays.stream(Base.values()).forEach(base -> BASES.put(base.name(), base));
        spell(Base.TINYINT, "INT1,BOOL,BOOLEAN");
        spell(Base.SMALLINT, "INT2");
        spell(Base.MEDIUMINT, "INT3,MIDDLEINT");
        spell(Base.INT, "INT4,INTEGER");
        spell(Base.BIGINT, "INT8,SERIAL");
        spell(Base.DECIMAL, "DEC,NUMERIC,FIXED");
        spell(Base.FLOAT, "FLOAT4");
        spell(Base.DOUBLE, "FLOAT8,REAL,DOUBLE PRECISION");
        spell(Base.CHAR, "CHARACTER,NCHAR,NATIONAL CHAR,NATIONAL CHARACTER");
        spell(Base.VARCHAR, "CHAR VARYING,CHARACTER VARYING,NVARCHAR,NCHAR VARCHAR,NCHAR VARYING,NATIONAL VARCHAR");
        spell(Base.VARCHAR, "NATIONAL CHAR VARYING,NATIONAL CHARACTER VARYING");
        spell(Base.MEDIUMTEXT, "LONG,LONG VARCHAR");
        spell(Base.MEDIUMBLOB, "LONG VARBINARY");
    }

    private final Token first;
    private final List<Long> size;

    private MySqlTypeNames(Token first, List<Long> size) {
        this.first = first;
        this.size = size;
    }

    private static void spell(Base base, String names) {
        Arrays.stream(names.split(",", -1)).forEach(name -> BASES.put(name, base));
    }

    /** Reads a type, up to its character set. One that MySQL lacks is read as in the native mode. */
    public static SqlType read(TokenCursor in) {
        Token first = in.peek();
        String name = TypeNames.longestName(in, BASES.keySet(), LONGEST_NAME);
        if (name == null && SPATIAL.matcher(first.text()).matches()) {
            throw in.unsupported("The type " + first.text());
        } else if (name == null) {
            return TypeNames.forColumn(TypeNames.read(in), in.mode());
        }
        Base base = Objects.requireNonNull(BASES.get(name));
        if (base == Base.ENUM || base == Base.SET) {
            return labelled(base, in);
        } else if (name.startsWith("BOOL")) {
            return SqlType.SMALLINT.declaredAs(MySqlType.BOOLEAN);
        }
        var reader = new MySqlTypeNames(first, in.at("(") ? in.parenthesized(in::integer) : List.of());
        if (!base.isInteger() && base != Base.DECIMAL && base != Base.FLOAT && base != Base.DOUBLE) {
            SqlType type = reader.other(base);
            return name.startsWith("N") ? type.collated(Collation.ofCharacterSet("utf8mb3")) : type;
        }
        boolean unsigned = name.equals("SERIAL");
        boolean zerofill = false;
        while (in.atAny("SIGNED", "UNSIGNED", "ZEROFILL")) {
            zerofill |= in.at("ZEROFILL");
            unsigned |= !in.next().is("SIGNED");
        }
        return base.isInteger() ? reader.integer(base, unsigned, zerofill) : reader.fraction(base, unsigned, zerofill);
    }

    private static SqlType labelled(Base base, TokenCursor in) {
        Token first = in.peek();
        List<String> labels = in.parenthesized(() -> in.string().replaceFirst(" +$", ""));
        if (Set.copyOf(labels).size() < labels.size()) {
            throw first.unexpected(": the " + base + " has a label twice");
        } else if (base == Base.SET
                && (labels.size() > Long.SIZE || labels.stream().anyMatch(label -> label.contains(",")))) {
            throw first.unexpected(": a SET has at most 64 members, and none has a comma");
        }
        return SqlType.VARCHAR.declaredAs(new MySqlType(base, false, false, ANY, ANY, List.copyOf(labels)));
    }

    private SqlType integer(Base base, boolean unsigned, boolean zerofill) {
        int bits = base.bits() + (unsigned ? 1 : 0);
        SqlType held = bits <= Short.SIZE
                ? SqlType.SMALLINT
                : bits <= Integer.SIZE ? SqlType.INTEGER : bits <= Long.SIZE ? SqlType.BIGINT : UNSIGNED_LONG;
        int width =
                only(0, 255, BigInteger.ONE.shiftLeft(base.bits()).toString().length());
        boolean keepsWidth = zerofill || (base == Base.TINYINT && width == 1 && !unsigned);
        return declared(held, new MySqlType(base, unsigned, zerofill, keepsWidth ? width : ANY, ANY, List.of()));
    }

    private SqlType fraction(Base written, boolean unsigned, boolean zerofill) {
        if (size.size() > 2) {
            throw invalid();
        } else if (written == Base.DECIMAL) {
            int given = size(0, 0, 65, 0);
            int digits = given == 0 ? 10 : given;
            int scale = size(1, 0, Math.min(digits, 30), 0);
            int width = zerofill ? digits + Math.min(scale, 1) : ANY;
            return declared(
                    new SqlType(Kind.DECIMAL, digits, scale),
                    new MySqlType(written, unsigned, zerofill, width, ANY, List.of()));
        }
        Base base = size.size() == 1 && size(0, 0, 53, 0) > FLOAT_BITS ? Base.DOUBLE : written;
        int width = size.size() == 2 ? size(0, 1, 255, 0) : !zerofill ? ANY : base == Base.FLOAT ? 12 : 22;
        MySqlType type =
                new MySqlType(base, unsigned, zerofill, width, size(1, 0, Math.min(width, 30), ANY), List.of());
        return base == Base.FLOAT ? SqlType.REAL.declaredAs(type) : declared(SqlType.DOUBLE, type);
    }

    private SqlType other(Base base) {
        MySqlType type = MySqlType.of(base);
        return switch (base) {
            case BIT -> {
                int bits = only(1, Long.SIZE, 1);
                SqlType held = bits == 1 ? SqlType.BOOLEAN : bits < Long.SIZE ? SqlType.BIGINT : UNSIGNED_LONG;
                yield held.declaredAs(new MySqlType(base, false, false, bits, ANY, List.of()));
            }
            case YEAR -> {
                only(4, 4, 4);
                yield SqlType.SMALLINT.declaredAs(type);
            }
            case TIME -> new SqlType(Kind.TIME, only(0, 6, 0), ANY);
            case DATETIME -> new SqlType(Kind.TIMESTAMP, only(0, 6, 0), ANY);
            case TIMESTAMP -> new SqlType(Kind.TIMESTAMPTZ, only(0, 6, 0), ANY).declaredAs(type);
            case CHAR, BINARY ->
                new SqlType(base == Base.CHAR ? Kind.VARCHAR : Kind.VARBINARY, only(0, 255, 1), ANY).declaredAs(type);
            case VARCHAR, VARBINARY -> {
                if (size.isEmpty()) {
                    throw first.unexpected(": " + base + " needs a length");
                }
                yield new SqlType(base == Base.VARCHAR ? Kind.VARCHAR : Kind.VARBINARY, only(0, 65_535, 0), ANY);
            }
            case TEXT -> large(SqlType.VARCHAR, Base.TINYTEXT, 4);
            case BLOB -> large(SqlType.VARBINARY, Base.TINYBLOB, 1);
            default -> {
                if (!size.isEmpty()) {
                    throw invalid();
                } else if (base.isLarge()) {
                    yield (base.name().endsWith("TEXT") ? SqlType.VARCHAR : SqlType.VARBINARY).declaredAs(type);
                }
                yield base == Base.DATE ? SqlType.DATE : SqlType.JSON;
            }
        };
    }

    /** TEXT(n) and BLOB(n) are the smallest of the four sizes that holds so much. */
    private SqlType large(SqlType held, Base smallest, int bytesEach) {
        long bytes = size.isEmpty() || size.get(0) == 0
                ? Base.TEXT.capacity()
                : Math.min(size.get(0), Integer.MAX_VALUE) * bytesEach;
        Base base = Arrays.stream(Base.values())
                .filter(each -> each.compareTo(smallest) >= 0
                        && each.isLarge()
                        && each.capacity() >= Math.min(bytes, Base.LONGTEXT.capacity()))
                .findFirst()
                .orElseThrow();
        return held.declaredAs(MySqlType.of(base));
    }

    /** The binary type that a text type becomes under CHARACTER SET binary. */
    public static SqlType binary(SqlType text) {
        Base base = MySqlType.of(text).base();
        if (base == Base.ENUM || base == Base.SET) {
            return text.collated(Collation.CODE_POINTS);
        }
        Base other = Base.valueOf(base.name().replace("CHAR", "BINARY").replace("TEXT", "BLOB"));
        return declared(new SqlType(Kind.VARBINARY, text.precision(), ANY), MySqlType.of(other));
    }

    /** A type is recorded only if it says more than the one that holds its values. */
    private static SqlType declared(SqlType held, MySqlType type) {
        return MySqlType.of(held).equals(type) ? held : held.declaredAs(type);
    }

    private int only(int least, int most, int otherwise) {
        if (size.size() > 1) {
            throw invalid();
        }
        return size(0, least, most, otherwise);
    }

    private int size(int index, int least, int most, int otherwise) {
        if (index >= size.size()) {
            return otherwise;
        } else if (size.get(index) < least || size.get(index) > most) {
            throw invalid();
        }
        return size.get(index).intValue();
    }

    private SqlError invalid() {
        return first.unexpected(": MySQL has no such type with the size " + size);
    }
}
