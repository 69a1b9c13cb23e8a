package org.rethinksql.internal.migration.verify;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.migration.model.Mapping;
import org.rethinksql.internal.migration.model.Table;
import org.rethinksql.internal.value.Kind;

/** Converts the values of a pair of tables, from either side, to the text that is compared. */
record CellFormatter(Mapping.Pair pair, boolean escapesNul) {
    /** The number of columns that both sides have. */
    int width() {
        return pair.source().columns().size();
    }

    String canonical(@Nullable Object value, int column, boolean ofSource) {
        if (value == null) {
            return "NULL";
        }
        Kind from = pair.source().columns().get(column).kind();
        Kind to = pair.target().columns().get(column).kind();
        if (from == Kind.ARRAY || to == Kind.ARRAY) {
            Table typed = to == Kind.ARRAY ? pair.target() : pair.source();
            return CanonicalArrays.of(
                    value instanceof String text && escapesNul && !ofSource
                            ? CanonicalText.unescaped(text, true)
                            : value,
                    typed.columns().get(column).type().scalar().kind());
        }
        // A value that the copy wrote as text is compared in its original type.
        Kind kind = to == Kind.VARCHAR ? from : to;
        boolean json = kind == Kind.JSON || kind == Kind.MIXED;
        boolean bareStrings = to == Kind.VARCHAR && json;
        Object plain = value instanceof String text && escapesNul && !ofSource
                ? CanonicalText.unescaped(text, json && !bareStrings)
                : value;
        if (bareStrings && plain instanceof JsonNode node && node.isTextual()) {
            plain = node.asText();
        }
        if (plain instanceof String text && json && (bareStrings || !ofSource || from != Kind.MIXED)) {
            Object tree = CanonicalText.parse(text);
            plain = bareStrings && tree instanceof CanonicalText.Mistyped ? text : tree;
        } else if (plain instanceof JsonNode node && !json) {
            plain = DocumentSide.scalar(node);
        } else if (plain instanceof String text
                && kind == Kind.VARBINARY
                && to == Kind.VARCHAR
                && text.matches("\\\\x(\\p{XDigit}{2})*+")) {
            plain = HexFormat.of().parseHex(text.substring(2));
        }
        return CanonicalText.of(plain, kind);
    }
}
