package org.rethinksql.internal.syntax;

import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.Position;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.value.SqlType;

/** An expression as written. */
public sealed interface Node {
    /** Where to point in an error about this expression. */
    default @Nullable Position position() {
        return null;
    }

    record Literal(
            @Nullable Object value,
            SqlType type,
            @Override @Nullable Position position) implements Node {}

    /** A question mark. The first one in a statement has index 0. */
    record Parameter(int index, @Override Position position) implements Node {}

    /** A name with any dots. The binder decides which parts are the database, table, column and nested fields. */
    record Identifier(List<Name> parts) implements Node {
        @Override
        public @Nullable Position position() {
            return parts.get(0).position();
        }
    }

    /** {@code [2020]} as a select item: the column of that name if there is one, and otherwise an array. */
    record ColumnOrArray(Identifier column, Node array) implements Node {}

    record Star(List<Name> qualifier) implements Node {}

    record Default() implements Node {}

    /** A function call, or an operator other than those with their own record. */
    record Call(Name name, List<Node> arguments, Modifiers modifiers) implements Node {
        private static final Set<String> TAKE_A_UNIT =
                Set.of("dateadd", "datediff", "timestampadd", "timestampdiff", "datepart", "datetrunc");

        /** The name of the call that holds a VARIADIC argument. */
        public static final String VARIADIC = "variadic argument";

        public static Call of(String name, @Nullable Position position, Node... arguments) {
            return new Call(new Name(name, false, position), List.of(arguments), Modifiers.NONE);
        }

        public String lowerName() {
            return name.text().toLowerCase(Locale.ROOT);
        }

        /** The unit in a call such as {@code dateadd(day, 1, a)}, or null. MySQL's two-argument DATEDIFF has none. */
        public @Nullable Name unit() {
            boolean takesOne = TAKE_A_UNIT.contains(lowerName())
                    && !arguments.isEmpty()
                    && !(lowerName().equals("datediff") && arguments.size() == 2);
            return takesOne
                            && arguments.get(0) instanceof Identifier word
                            && word.parts().size() == 1
                    ? word.parts().get(0)
                    : null;
        }

        @Override
        public @Nullable Position position() {
            return name.position();
        }
    }

    /** The clauses that only a call of an aggregate or a window function may have. */
    record Modifiers(
            boolean distinct,
            List<Query.Ordering> orderBy,
            boolean withinGroup,
            @Nullable Node filter,
            @Nullable WindowSpec over) {
        public static final Modifiers NONE = new Modifiers(false, List.of(), false, null, null);
    }

    record And(List<Node> operands) implements Node {}

    record Or(List<Node> operands) implements Node {}

    record Not(Node operand) implements Node {}

    record Compare(Comparison operator, Node left, Node right) implements Node {
        @Override
        public @Nullable Position position() {
            return left.position();
        }
    }

    /** {@code anyField} is set under the NOT of IS NOT NULL, which a row fails if any one of its fields is NULL. */
    record IsNull(Node operand, boolean anyField) implements Node {
        public IsNull(Node operand) {
            this(operand, false);
        }
    }

    record In(Node operand, List<Node> candidates) implements Node {}

    /** The right side of {@code = ANY (…)} or {@code > ALL (…)}: a subquery or an array. */
    record Quantified(boolean all, Node candidates) implements Node {}

    record Exists(Query query) implements Node {}

    record Subquery(Query query) implements Node {}

    /** {@code ARRAY(SELECT …)}: an array with an element for each row of the query. */
    record ArraySubquery(Query query, @Override @Nullable Position position) implements Node {}

    /** If there is a {@code subject}, each of {@code whens} is compared with it. Otherwise each is a condition. */
    record Case(
            @Nullable Node subject,
            List<Node> whens,
            List<Node> results,
            @Nullable Node otherwise) implements Node {
        /** Each WHEN as a condition. */
        public List<Node> conditions() {
            return subject == null
                    ? whens
                    : whens.stream()
                            .<Node>map(when -> new Compare(Comparison.EQ, subject, when))
                            .toList();
        }
    }

    record Cast(Node operand, SqlType type, @Override Position position) implements Node {}

    record Row(List<Node> items) implements Node {}

    /** A cast of NULL or of a row to the row type of a table. */
    record RowCast(Node operand, List<Name> table, int dimensions) implements Node {
        public RowCast(Node operand, List<Name> table) {
            this(operand, table, 0);
        }
    }

    /** {@code (row).*}. */
    record AllFields(Node operand) implements Node {}

    /** {@code (value).field}. */
    record Field(Node operand, Name name) implements Node {}
}
