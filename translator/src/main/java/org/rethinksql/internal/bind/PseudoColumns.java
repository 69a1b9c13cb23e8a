package org.rethinksql.internal.bind;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.bind.Relation.Member;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.syntax.Node;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.SqlMode;
import org.rethinksql.internal.value.SqlType;

/** Binds the names that other databases reserve, such as ROWNUM, SYSDATE and {@code s.NEXTVAL}. A column of such a name comes first. */
final class PseudoColumns {
    private static final Set<String> MYSQL_CLOCKS = Set.of("utc_date", "utc_time", "utc_timestamp");

    private final Binder binder;

    /** How many values have been bound that only Oracle has, and that are DATEs there. */
    private long oracleDates;

    /** Where the row being bound first used each sequence. */
    private Map<String, Name> sequences = new HashMap<>();

    /** The rows of the innermost SELECT, while the clauses after its FROM are bound. */
    private @Nullable SelectedRows rows;

    /** Whether a subquery has a column that is called ROWNUM only because it selects its own. */
    private boolean rownumSelected;

    PseudoColumns(Binder binder) {
        this.binder = binder;
    }

    /** Binds clauses whose ROWNUM and LEVEL are those of these rows, or that have none. */
    <T> T within(@Nullable SelectedRows selected, Supplier<T> binding) {
        SelectedRows outerRows = rows;
        Map<String, Name> outerSequences = sequences;
        rows = selected;
        startRow();
        try {
            return binding.get();
        } finally {
            rows = outerRows;
            sequences = outerSequences;
        }
    }

    void startRow() {
        sequences = new HashMap<>();
    }

    Expr asOracleDate(Expr value) {
        oracleDates++;
        return value;
    }

    long oracleDates() {
        return oracleDates;
    }

    /** Notes the items of a SELECT once they are bound. */
    void selected(List<Member> items) {
        SelectedRows own = rows;
        rownumSelected |= own != null
                && items.stream()
                        .anyMatch(item ->
                                own.isRowNumber(item.value()) && item.name().equalsIgnoreCase("rownum"));
    }

    /** What a name means, given the column that it matches. Null if it means nothing. */
    @Nullable
    Member orColumn(Node.Identifier identifier, Scope scope, @Nullable Member column) {
        List<Name> parts = identifier.parts();
        Name last = parts.get(parts.size() - 1);
        boolean hidden = column != null
                && !(rownumSelected
                        && column.column().table() == null
                        && last.text().equalsIgnoreCase("rownum"));
        if (hidden || last.quoted() || binder.has(SqlMode.Choice.STRICT_SPELLING)) {
            return column;
        }
        String word = last.text().toLowerCase(Locale.ROOT);
        Expr value;
        if (parts.size() == 1 && MYSQL_CLOCKS.contains(word)) {
            value = binder.expressions.bind(Node.Call.of(word, last.position()), scope);
        } else if (binder.mode() != SqlMode.NATIVE) {
            value = null;
        } else {
            boolean random =
                    parts.size() == 2 && parts.get(0).text().equalsIgnoreCase("dbms_random") && word.equals("value");
            value = parts.size() == 1
                    ? ofOracle(word, scope)
                    : (random ? binder.coercions.call("random", List.of()) : ofSequence(word, parts));
        }
        return value == null ? column : Member.of(last.text(), value);
    }

    private @Nullable Expr ofOracle(String word, Scope scope) {
        return switch (word) {
            case "sysdate" ->
                asOracleDate(binder.coercions.call("localtimestamp", List.of(new Expr.Const(0L, SqlType.INTEGER))));
            case "systimestamp" -> binder.coercions.call("current_timestamp", List.of());
            // Beside a table, USER is more likely a column that is missing.
            case "user" ->
                scope.relations().stream().allMatch(relation -> relation.table() == null)
                        ? binder.coercions.call("current_user", List.of())
                        : null;
            case "rownum" -> rows("ROWNUM in " + scope.clause()).rowNumber();
            case "level" ->
                rows == null || rows.hierarchy() == null
                        ? null
                        : hierarchy("LEVEL").level();
            case "connect_by_isleaf" -> hierarchy("CONNECT_BY_ISLEAF").isLeaf();
            case "rowid", "ora_rowscn", "connect_by_iscycle" ->
                throw SqlError.unsupported(word.toUpperCase(Locale.ROOT));
            default -> null;
        };
    }

    private @Nullable Expr ofSequence(String word, List<Name> parts) {
        if (parts.size() > 3 || !(word.equals("nextval") || word.equals("currval"))) {
            return null;
        }
        String sequence = String.join(".", Lists.map(parts.subList(0, parts.size() - 1), Name::asSql));
        Name use = parts.get(0);
        Name first = sequences.computeIfAbsent(sequence.toLowerCase(Locale.ROOT), unused -> use);
        if (word.equals("nextval") && !first.equals(use)) {
            // Oracle draws once for a row, before it computes any of the row's values.
            throw SqlError.unsupported("NEXTVAL after another use of its sequence in one row");
        }
        return binder.coercions.call(word, List.of(new Expr.Const(sequence, SqlType.UNKNOWN)));
    }

    SelectedRows rows(String user) {
        if (rows == null) {
            throw SqlError.unsupported(user);
        }
        return rows;
    }

    HierarchyBinder hierarchy(String user) {
        HierarchyBinder hierarchy = rows == null ? null : rows.hierarchy();
        if (hierarchy == null) {
            throw new SqlError(SqlState.SYNTAX_ERROR, user + " needs CONNECT BY");
        }
        return hierarchy;
    }
}
