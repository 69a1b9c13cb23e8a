package org.rethinksql.internal.plan;

import com.rethinkdb.gen.proto.TermType;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.schema.CollatedIndex;
import org.rethinksql.internal.schema.ColumnSchema;
import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.value.Collation;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.LongKeys;
import org.rethinksql.internal.value.Weights;

/** Builds the function of a {@link CollatedIndex}, which must give what {@link CollatedIndex#part} gives. */
public final class CollatedIndexTerms {
    /** The blocks that it folds: Latin, Greek, Cyrillic, Armenian, Hebrew, Arabic, punctuation, kana, Han and Hangul. */
    private static final List<Weights.Range> BLOCKS = List.of(
            new Weights.Range(0xA0, 0x24F),
            new Weights.Range(0x386, 0x4FF),
            new Weights.Range(0x531, 0x64A),
            new Weights.Range(0x1EA0, 0x1EF9),
            new Weights.Range(0x2010, 0x2026),
            new Weights.Range(0x20AC, 0x20AC),
            new Weights.Range(0x3000, 0x30FF),
            new Weights.Range(0x4E00, 0x9FA5),
            new Weights.Range(0xAC00, 0xD7A3));

    /** From here on, a character is known only if it stays as it is. That keeps the function small. */
    private static final int FIRST_UNMAPPED = 0x4E00;

    /** A longer text is not split into characters. */
    private static final int MOST_BYTES = 8192;

    private static final String SEPARATOR = "|";
    private static final String PLAIN = "^([ -~]*[!-~])?$";
    private static final String WITHOUT_SPACES = "^(.*[^ ])? *$";
    private static final Map<Collation, Folding> FOLDINGS = new ConcurrentHashMap<>();

    /**
     * How a collation folds the characters that the function knows.
     *
     * @param known a regular expression for the texts that have only those
     * @param changes for each that changes, a separator, the character, and what it becomes
     */
    private record Folding(String known, String changes) {}

    private CollatedIndexTerms() {}

    public static Term create(TableName table, CollatedIndex index) {
        Term key = Reql.func(
                "row",
                row -> Reql.array(Lists.map(index.columns(), column -> part(row, column, index.keyField())))
                        .let(
                                "parts",
                                parts -> Reql.branch(
                                        parts.call(TermType.CONTAINS, List.of()), CollatedIndex.UNFOLDED, parts)));
        return Reql.table(table.database(), table.name()).call(TermType.INDEX_CREATE, index.name(), key);
    }

    /** False for a value that no lookup asks for, and an empty array for text that it cannot fold. */
    private static Term part(Term row, ColumnSchema column, String keyField) {
        Term field = row.field(column.name());
        if (column.name().equals(keyField)) {
            field = Reql.branch(row.call(TermType.HAS_FIELDS, LongKeys.FIELD), row.field(LongKeys.FIELD), field);
        }
        Collation collation = column.type().collation();
        return field.orElse(false).let("value", value -> {
            Term type = value.call(TermType.TYPE_OF);
            return collation == null
                    ? Reql.branch(
                            Reql.expr(List.of("ARRAY", "OBJECT", "PTYPE<GEOMETRY>"))
                                    .call(TermType.CONTAINS, type),
                            false,
                            value)
                    : Reql.branch(
                            type.eq("STRING"),
                            folded(value, FOLDINGS.computeIfAbsent(collation, CollatedIndexTerms::folding)),
                            false);
        });
    }

    private static Term folded(Term text, Folding folding) {
        Term changed = Reql.func(
                "character",
                character -> Reql.expr(folding.changes())
                        .call(TermType.SPLIT, Reql.op(TermType.ADD, SEPARATOR, character), 1)
                        .let(
                                "halves",
                                halves -> Reql.branch(
                                        halves.call(TermType.COUNT).eq(1),
                                        character,
                                        halves.call(TermType.NTH, 1)
                                                .call(TermType.SPLIT, SEPARATOR, 1)
                                                .call(TermType.NTH, 0))));
        Term trimmed = text.call(TermType.SPLIT, "")
                .call(TermType.MAP, changed)
                .call(TermType.FOLD, "", Reql.func("start", "next", (start, next) -> start.call(TermType.ADD, next)))
                .call(TermType.MATCH, WITHOUT_SPACES)
                .field("groups")
                .call(TermType.NTH, 0)
                .field("str")
                .orElse("");
        return Reql.op(
                TermType.BRANCH,
                text.call(TermType.MATCH, PLAIN).ne(null),
                finished(text),
                isLonger(text, MOST_BYTES),
                List.of(),
                text.call(TermType.MATCH, folding.known()).eq(null),
                List.of(),
                finished(trimmed));
    }

    private static Term finished(Term text) {
        return text.call(TermType.UPCASE)
                .let(
                        "part",
                        part -> Reql.branch(
                                isLonger(part, CollatedIndex.MOST_PART_BYTES), Reql.op(TermType.UUID, part), part));
    }

    private static Term isLonger(Term text, int bytes) {
        return text.call(TermType.COERCE_TO, "binary").call(TermType.COUNT).call(TermType.GT, bytes);
    }

    private static Folding folding(Collation collation) {
        StringBuilder known = new StringBuilder("^[ -~");
        StringBuilder changes = new StringBuilder();
        for (Weights.Range block : BLOCKS) {
            int first = block.first();
            for (int c = first; c <= block.last() + 1; c++) {
                String character = Character.toString(c);
                String folded = CollatedIndex.fold(character, collation);
                if (c > block.last() || !isKnown(c, folded)) {
                    known.append(first < c ? Character.toString(first) + "-" + Character.toString(c - 1) : "");
                    first = c + 1;
                } else if (!folded.equals(character)) {
                    changes.append(SEPARATOR).append(character).append(folded);
                }
            }
        }
        return new Folding(known.append("]*$").toString(), changes.toString());
    }

    /** The server's {@code split} keeps a combining mark with the character before it, so marks are not known. */
    private static boolean isKnown(int character, String folded) {
        int type = Character.getType(character);
        return type != Character.NON_SPACING_MARK
                && type != Character.COMBINING_SPACING_MARK
                && type != Character.ENCLOSING_MARK
                && type != Character.UNASSIGNED
                && !folded.contains(SEPARATOR)
                && (character < FIRST_UNMAPPED || folded.equals(Character.toString(character)));
    }
}
