package org.rethinksql.internal.parse;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.lex.Token;
import org.rethinksql.internal.lex.TokenCursor;
import org.rethinksql.internal.syntax.Node;
import org.rethinksql.internal.syntax.Statement;

/** Reads the forms of MERGE that SQL Server and Oracle add. See {@link DialectChanges}. */
final class DialectMerges {
    private final ChangeClauses clauses;
    private final Slices slices;
    private final TokenCursor in;

    /** A branch: its text in PostgreSQL's form, and what that form lacks. */
    private record Branch(
            List<Token> text,
            boolean bySource,
            @Nullable Node where,
            @Nullable Node deleteWhere) {}

    DialectMerges(ChangeClauses clauses) {
        this.clauses = clauses;
        this.slices = clauses.slices;
        this.in = clauses.in;
    }

    Statement.@Nullable Change read() {
        if (in.at("TOP", "(")) {
            throw in.unsupported("TOP in a MERGE");
        }
        clauses.found |= !in.accept("INTO");
        List<Token> head = slices.until(in, "WHEN");
        List<Branch> branches = new ArrayList<>();
        while (in.at("WHEN")) {
            branches.add(branch());
        }
        clauses.output();
        if (!clauses.found) {
            return null;
        }
        List<Token> whens =
                branches.stream().flatMap(branch -> branch.text().stream()).toList();
        Statement.Merge merge =
                (Statement.Merge) slices.change(clauses.with, "MERGE INTO", head, whens, slices.until(in));
        List<Statement.When> completed = new ArrayList<>();
        for (Statement.When when : merge.whens()) {
            completed.add(completed(when, branches.get(completed.size())));
        }
        return new Statement.Merge(merge.target(), merge.using(), merge.on(), completed);
    }

    private Branch branch() {
        int start = in.index();
        boolean bySource = in.accept("WHEN", "NOT", "MATCHED", "BY", "SOURCE");
        boolean byTarget = !bySource && in.accept("WHEN", "NOT", "MATCHED", "BY", "TARGET");
        if (!bySource && !byTarget) {
            in.next();
        }
        List<Token> rest = slices.until(
                in,
                at -> endsBranch(at)
                        || at.at("WHERE")
                        || (at.at("DELETE", "WHERE") && !at.peek(-1).is("THEN")));
        List<Token> text = bySource || byTarget
                ? slices.join(bySource ? "WHEN MATCHED" : "WHEN NOT MATCHED", rest)
                : slices.between(start, in.index());
        Node where = in.accept("WHERE")
                ? slices.expression(slices.until(in, at -> endsBranch(at) || at.at("DELETE", "WHERE")))
                : null;
        Node deleteWhere = in.accept("DELETE", "WHERE") ? slices.expression(slices.until(in, this::endsBranch)) : null;
        clauses.found |= bySource || byTarget || where != null || deleteWhere != null;
        return new Branch(text, bySource, where, deleteWhere);
    }

    private boolean endsBranch(TokenCursor at) {
        return at.atAny("WHEN", "RETURNING") || at.at("OPTION", "(") || clauses.atOutput(at);
    }

    private static Statement.When completed(Statement.When when, Branch branch) {
        Statement.MergeAction action = when.action();
        if (branch.deleteWhere() != null) {
            if (!(action instanceof Statement.MergeUpdate update)) {
                throw new SqlError(SqlState.SYNTAX_ERROR, "DELETE WHERE can follow only the UPDATE of a MERGE");
            }
            action = new Statement.MergeUpdate(update.assignments(), branch.deleteWhere());
        }
        List<Node> conditions = Stream.of(when.condition(), branch.where())
                .filter(Objects::nonNull)
                .toList();
        return new Statement.When(
                branch.bySource() ? Statement.Match.TARGET_ONLY : when.match(),
                conditions.size() > 1
                        ? new Node.And(conditions)
                        : conditions.stream().findFirst().orElse(null),
                action);
    }
}
