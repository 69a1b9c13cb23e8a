package org.rethinksql.internal.embedded.query;

import java.util.List;
import org.rethinksql.internal.embedded.datum.DatumText;
import org.rethinksql.internal.embedded.datum.Datums;
import org.rethinksql.internal.embedded.datum.ReqlError;
import org.rethinksql.internal.embedded.store.Database;
import org.rethinksql.internal.embedded.store.Table;

/** Converts a term's result to the type that its consumer needs, or throws the real server's type error. */
final class Values {
    private Values() {}

    static boolean isDatum(Object value) {
        return value instanceof Seq seq
                ? seq.isArray() && (seq.table() == null || seq.form() == Seq.Form.GROUP)
                : !(value instanceof Slice
                        || value instanceof Func
                        || value instanceof Grouped
                        || value instanceof Database);
    }

    static Object datum(Object value) {
        if (!isDatum(value)) {
            throw mismatch("DATUM", value);
        }
        return value instanceof Row row ? row.document() : value instanceof Seq seq ? seq.toList() : value;
    }

    static boolean isSequence(Object value) {
        return value instanceof Seq || value instanceof Slice || value instanceof List;
    }

    static Seq seq(Object value, Context context) {
        if (value instanceof Seq seq) {
            return seq;
        } else if (value instanceof Slice slice) {
            return slice.toSeq(context);
        } else if (value instanceof List) {
            return Seq.of(context, Seq.Form.ARRAY, Datums.array(value));
        } else if (isDatum(value)) {
            Object datum = datum(value);
            throw ReqlError.wrongType(datum, "Cannot convert " + Datums.typeName(datum) + " to SEQUENCE");
        }
        throw mismatch("SEQUENCE", value);
    }

    static Table table(Object value) {
        if (value instanceof Slice slice && slice.index() == null) {
            return slice.table();
        }
        throw mismatch("TABLE", value);
    }

    static Func func(Object value) {
        if (value instanceof Func func) {
            return func;
        }
        throw mismatch("FUNCTION", value);
    }

    static Database database(Object value) {
        if (value instanceof Database database) {
            return database;
        }
        throw mismatch("DATABASE", value);
    }

    static ReqlError mismatch(String expected, Object value) {
        String found = value instanceof Seq seq
                ? (seq.table() == null ? "SEQUENCE" : "SELECTION")
                : value instanceof Row ? "SINGLE_SELECTION" : isDatum(value) ? "DATUM" : typeName(value);
        String shown = isDatum(value) && !(value instanceof Seq)
                ? ":\n" + DatumText.pretty(datum(value))
                : ":\nVALUE " + found;
        return ReqlError.wrongType(value, "Expected type " + expected + " but found " + found + shown);
    }

    /** The name that {@code typeOf} gives. */
    static String typeName(Object value) {
        if (value instanceof Slice slice) {
            return slice.index() == null ? "TABLE" : "TABLE_SLICE";
        } else if (value instanceof Seq seq) {
            String form = seq.isArray() ? "ARRAY" : "STREAM";
            return seq.table() == null ? form : "SELECTION<" + form + ">";
        } else if (value instanceof Row) {
            return "SELECTION<OBJECT>";
        } else if (value instanceof Grouped groups) {
            return groups.typeName();
        }
        return value instanceof Func ? "FUNCTION" : value instanceof Database ? "DB" : Datums.typeName(value);
    }
}
