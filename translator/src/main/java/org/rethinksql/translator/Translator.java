package org.rethinksql.translator;

import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.rethinksql.internal.bind.BindContext;
import org.rethinksql.internal.bind.Binder;
import org.rethinksql.internal.bind.BoundChange;
import org.rethinksql.internal.define.DefinitionTerms;
import org.rethinksql.internal.emit.SourceText;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.error.JacksonVersion;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.function.Environment;
import org.rethinksql.internal.parse.Parser;
import org.rethinksql.internal.plan.PlanStatistics;
import org.rethinksql.internal.plan.Planner;
import org.rethinksql.internal.plan.PlannerOptions;
import org.rethinksql.internal.plan.Pushdown;
import org.rethinksql.internal.syntax.Query;
import org.rethinksql.internal.syntax.Statement;
import org.rethinksql.internal.tree.Rel;

/** Translates SQL to ReQL with no connection. */
public final class Translator {
    private static final String DATABASE = "test";

    private Translator() {}

    /**
     * The one ReQL query that does what a statement says, with SQL's meaning for NULLs and missing fields.
     *
     * <p>Nothing is known about the tables, so each is taken to be in the database {@code test} unless it is named with
     * another, to have the primary key {@code id} and no index, and to hold one type in each field.
     *
     * @throws TranslationException if the SQL is wrong, or needs more than one ReQL query
     */
    public static String translate(String sql, Language language) {
        try {
            JacksonVersion.require();
            return SourceText.render(term(Parser.parse(sql).statement()), language);
        } catch (SqlError e) {
            throw new TranslationException(e);
        }
    }

    private static Term term(Statement statement) {
        Environment environment = new Environment(ZoneOffset.UTC, Instant.now(), DATABASE, "admin", sequence -> {
            throw SqlError.unsupported("A sequence with no connection");
        });
        Binder binder = new Binder(new BindContext(new OfflineCatalog(), environment, List.of(), table -> Map.of()));
        Planner planner = new Planner(new PlannerOptions(Pushdown.REQUIRE, true, PlanStatistics.NONE, true));
        if (statement instanceof Query query) {
            return ((Rel.Remote) planner.plan(binder.query(query).rel()))
                    .query()
                    .term();
        } else if (statement instanceof Statement.Truncate truncate
                && truncate.tables().size() == 1
                && !truncate.restartIdentity()
                && !truncate.cascade()) {
            return term(Statement.Truncate.deleting(truncate.tables().get(0)));
        } else if (statement instanceof Statement.Define define) {
            return DefinitionTerms.of(define.definition(), DATABASE);
        } else if (statement instanceof Statement.Change change) {
            BoundChange bound = binder.change(change);
            return change instanceof Statement.Insert
                    ? planner.insertion(bound)
                    : Objects.requireNonNull(planner.onServer(bound)).plain();
        }
        throw new SqlError(SqlState.UNSUPPORTED, "This statement has no ReQL without a connection");
    }
}
