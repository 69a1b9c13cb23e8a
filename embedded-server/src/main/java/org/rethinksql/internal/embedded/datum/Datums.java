package org.rethinksql.internal.embedded.datum;

import java.util.List;
import java.util.Locale;
import java.util.Set;

/**
 * The types and the order of datums. A datum is a {@link Special}, Boolean, Double, String, List, {@link Obj},
 * {@link Binary} or {@link Time}, and is never changed.
 */
public final class Datums {
    public static final String TYPE_FIELD = "$reql_type$";
    public static final String STRAY_LITERAL = "Stray literal keyword found: literal is only legal inside of the"
            + " object passed to merge or update and cannot nest inside other literals.";

    private static final Set<Object> GEOMETRY_FIELDS = Set.of(TYPE_FIELD, "type", "coordinates", "crs", "bbox");
    private static final double MAX_EXACT = 0x1p53;

    private Datums() {}

    public static String typeName(Object datum) {
        if (datum instanceof String) {
            return "STRING";
        } else if (datum instanceof Double) {
            return "NUMBER";
        } else if (datum instanceof Boolean) {
            return "BOOL";
        } else if (datum instanceof Obj object) {
            return object.pseudoType() == null ? "OBJECT" : "PTYPE<" + object.pseudoType() + ">";
        } else if (datum instanceof Special special) {
            return special.name();
        } else if (datum instanceof Time) {
            return "PTYPE<TIME>";
        }
        return datum instanceof Binary ? "PTYPE<BINARY>" : "ARRAY";
    }

    /** ReQL's total order, in which values of different types sort by the names of their types. */
    public static int compare(Object a, Object b) {
        if (a instanceof Double x && b instanceof Double y) {
            return Double.compare(x + 0.0, y + 0.0); // Adding zero makes -0 equal to 0.
        } else if (a instanceof String x && b instanceof String y) {
            return compareText(x, y);
        } else if (extreme(a) != 0 || extreme(b) != 0) {
            return Integer.compare(extreme(a), extreme(b));
        } else if (a instanceof Boolean x && b instanceof Boolean y) {
            return x.compareTo(y);
        } else if (a instanceof Time x && b instanceof Time y) {
            return compare(x.epochSeconds(), y.epochSeconds());
        } else if (a instanceof Binary x && b instanceof Binary y) {
            return x.octets().compareTo(y.octets());
        } else if (a instanceof List<?> x && b instanceof List<?> y) {
            for (int i = 0; i < Math.min(x.size(), y.size()); i++) {
                int order = compare(x.get(i), y.get(i));
                if (order != 0) {
                    return order;
                }
            }
            return Integer.compare(x.size(), y.size());
        } else if (a instanceof Obj x && b instanceof Obj y) {
            for (int i = 0; i < Math.min(x.size(), y.size()); i++) {
                int order =
                        x.key(i).equals(y.key(i)) ? compare(x.value(i), y.value(i)) : compareText(x.key(i), y.key(i));
                if (order != 0) {
                    return order;
                }
            }
            return Integer.compare(x.size(), y.size());
        }
        return orderName(a).compareTo(orderName(b));
    }

    private static String orderName(Object datum) {
        return datum instanceof Obj ? "OBJECT" : typeName(datum);
    }

    private static int extreme(Object datum) {
        return datum == Special.MINVAL ? -1 : datum == Special.MAXVAL ? 1 : 0;
    }

    /** Compares by code point, as the bytes of UTF-8 do and Java's strings do not. */
    public static int compareText(String a, String b) {
        for (int i = 0; i < Math.min(a.length(), b.length()); i++) {
            if (a.charAt(i) != b.charAt(i)) {
                return Integer.compare(a.codePointAt(i), b.codePointAt(i));
            }
        }
        return Integer.compare(a.length(), b.length());
    }

    public static boolean equal(Object a, Object b) {
        return compare(a, b) == 0;
    }

    public static boolean isTruthy(Object datum) {
        return datum instanceof Boolean flag ? flag : datum != Special.NULL;
    }

    public static double number(Object datum) {
        return as(Double.class, "NUMBER", datum);
    }

    public static long integer(Object datum) {
        double number = number(datum);
        if (Math.abs(number) > MAX_EXACT) {
            String side = number > 0 ? "(>2^53)" : "(<-2^53)";
            throw ReqlError.logic("Number not an integer " + side + ": " + DatumText.compact(number));
        } else if (number != Math.rint(number)) {
            throw ReqlError.logic("Number not an integer: " + DatumText.compact(number));
        }
        return (long) number;
    }

    public static String string(Object datum) {
        return as(String.class, "STRING", datum);
    }

    public static Obj object(Object datum) {
        return as(Obj.class, "OBJECT", datum);
    }

    @SuppressWarnings("unchecked") // Every list in a datum is a list of datums.
    public static List<Object> array(Object datum) {
        return as(List.class, "ARRAY", datum);
    }

    private static <V> V as(Class<V> type, String name, Object datum) {
        if (!type.isInstance(datum)) {
            throw ReqlError.wrongType(datum, "Expected type " + name + " but found " + typeName(datum) + ".");
        }
        return type.cast(datum);
    }

    public static double finite(double number) {
        if (!Double.isFinite(number)) {
            throw ReqlError.logic("Non-finite number: " + (Double.isNaN(number) ? "nan" : number > 0 ? "inf" : "-inf"));
        }
        return number;
    }

    /** Rounds halves away from zero. */
    public static double round(double number) {
        double size = Math.abs(number);
        double whole = Math.floor(size);
        return Math.copySign(size - whole >= 0.5 ? whole + 1 : whole, number);
    }

    /** Converts an object with a {@code $reql_type$} field to that pseudo-type. Any other is returned unchanged. */
    public static Object interpret(Obj object) {
        Object type = object.find(TYPE_FIELD);
        if (type == null) {
            return object;
        } else if (!(type instanceof String)) {
            throw ReqlError.logic("Error: Field `" + TYPE_FIELD + "` must be a string (got `" + DatumText.pretty(type)
                    + "` of type " + typeName(type) + "):\n" + DatumText.pretty(object));
        }
        return switch ((String) type) {
            case "TIME" -> time(object);
            case "BINARY" -> {
                if (object.size() != 2 || !(object.find("data") instanceof String data)) {
                    throw ReqlError.logic("Invalid binary pseudotype: it must have a `data` key and no other.");
                }
                yield Binary.ofBase64(data);
            }
            case "GEOMETRY" -> {
                string(object.get("type"));
                array(object.get("coordinates"));
                for (Object key : object.keys()) {
                    if (!GEOMETRY_FIELDS.contains(key)) {
                        throw ReqlError.logic("Unrecognized field `" + key + "` found in geometry object.");
                    }
                }
                yield object;
            }
            case "LITERAL" -> throw ReqlError.logic(STRAY_LITERAL);
            default -> throw ReqlError.logic("Unknown $reql_type$ `" + typeName(object) + "`.");
        };
    }

    private static Time time(Obj object) {
        if (object.size() == 3
                && object.find("epoch_time") instanceof Double seconds
                && object.find("timezone") instanceof String timezone) {
            return new Time(seconds, timezone);
        }
        throw ReqlError.logic("Invalid time object constructed (it needs a number `epoch_time` and a string"
                + " `timezone`):\n" + DatumText.pretty(object));
    }

    /** The plain object that a time or a binary value is sent as; any other datum unchanged. */
    static Object plain(Object datum) {
        if (datum instanceof Special && datum != Special.NULL) {
            throw ReqlError.logic("Cannot convert `r." + typeName(datum).toLowerCase(Locale.ROOT) + "` to JSON.");
        }
        return datum instanceof Time time ? time.toObject() : datum instanceof Binary bytes ? bytes.toObject() : datum;
    }
}
