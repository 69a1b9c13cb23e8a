package org.rethinksql.internal.value;

import java.util.List;

/** What a column's declaration says about its values, beyond their kind, length and precision. */
public sealed interface DeclaredType permits EnumType, MySqlType {
    /** Makes a value of the right kind one of this type too, or fails. */
    Object fit(Object value, SqlType type);

    /** The labels of an enum or a set, in their order. Any other type has none. */
    List<String> labels();
}
