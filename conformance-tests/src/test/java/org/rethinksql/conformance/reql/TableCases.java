package org.rethinksql.conformance.reql;

import static com.rethinkdb.RethinkDB.r;
import static org.rethinksql.conformance.reql.People.PEOPLE;
import static org.rethinksql.conformance.reql.People.SCRATCH;
import static org.rethinksql.conformance.reql.People.json;

import com.rethinkdb.gen.ast.ReqlExpr;
import java.util.List;

/** Everyday ReQL on the tables of {@link People}. */
final class TableCases {
    private static final Object NULL = r.expr((Object) null);

    private TableCases() {}

    static List<ReqlExpr> selections() {
        return List.of(
                PEOPLE,
                PEOPLE.get(1),
                PEOPLE.get(99),
                PEOPLE.get(99).g("name"),
                PEOPLE.get(99).default_("nobody"),
                PEOPLE.get(json("{}")),
                PEOPLE.get(r.array(1, NULL)),
                PEOPLE.get("x".repeat(127)),
                PEOPLE.get(r.array("x".repeat(105), 1)),
                PEOPLE.get(r.array("x".repeat(106), 1)),
                PEOPLE.get(r.array("x".repeat(86), 0.1)),
                PEOPLE.get(r.array("x".repeat(85), 0.1)),
                PEOPLE.getAll(r.args(r.array(1, 3, 99))).g("name"),
                PEOPLE.getAll(r.args(r.array())),
                PEOPLE.getAll("x".repeat(200)),
                PEOPLE.getAll("x".repeat(200), "a\0").optArg("index", "lower"),
                PEOPLE.getAll(20, "old").optArg("index", "age").g("id"),
                PEOPLE.getAll("x", "y", "z").optArg("index", "tags").g("id"),
                PEOPLE.getAll(json("['c', 20]")).optArg("index", "team_age").g("id"),
                PEOPLE.getAll(json("['a', null]")).optArg("index", "team_age"),
                PEOPLE.getAll(json("{}")).optArg("index", "age"),
                PEOPLE.getAll("ada").optArg("index", "lower").count(),
                PEOPLE.getAll(1).optArg("index", "nothing"),
                PEOPLE.between(2, 4)
                        .optArg("left_bound", "open")
                        .optArg("right_bound", "closed")
                        .g("id"),
                PEOPLE.between(4, 2),
                PEOPLE.between(NULL, 2),
                PEOPLE.between("", "x".repeat(200)),
                PEOPLE.between(r.array("c", r.minval()), r.array("c", r.maxval()))
                        .optArg("index", "team_age")
                        .g("id"),
                PEOPLE.between(2, 6).orderBy().optArg("index", r.desc("id")).g("id"),
                PEOPLE.orderBy().optArg("index", "id").between(2, 6).limit(2).g("id"),
                PEOPLE.between(2, 6).orderBy().optArg("index", "age"),
                PEOPLE.orderBy(r.desc("name")).optArg("index", "age").g("id"),
                PEOPLE.filter(true).orderBy().optArg("index", "id"),
                PEOPLE.orderBy("age", r.desc("id")).g("id"),
                PEOPLE.orderBy(r.desc(row -> row.g("boss")), "id").slice(1, 5).g("id"),
                PEOPLE.orderBy("id").nth(-2),
                PEOPLE.orderBy("id").pluck("id"),
                r.expr(r.hashMap("ids", PEOPLE.orderBy("id").g("id"))),
                r.expr(r.hashMap("rows", PEOPLE.sample(0))),
                PEOPLE.orderBy("id").slice(-2).g("id"),
                PEOPLE.orderBy("id").append(1).count(),
                PEOPLE.orderBy("id").limit(1).do_(rows -> rows.count()),
                PEOPLE.orderBy().optArg("index", "id").skip(4).g("id"),
                PEOPLE.filter(r.hashMap("team", "c").with("age", 20)).g("id"),
                PEOPLE.filter(row -> row.g("age").lt(30))
                        .optArg("default", true)
                        .g("id"),
                PEOPLE.filter(row -> row.g("age").lt(30)).optArg("default", r.error()),
                PEOPLE.filter(row -> row.g("age").add(1).gt(0)),
                PEOPLE.filter(r.hashMap("home", r.literal(r.hashMap("city", "Oslo"))))
                        .g("id"),
                PEOPLE.hasFields("age").withFields("id", "boss"),
                PEOPLE.pluck("id", r.hashMap("home", "city")),
                PEOPLE.map(row -> row.g("age")),
                PEOPLE.getAll(1).union(PEOPLE.getAll(2), r.array(3)).orderBy(x -> x),
                PEOPLE.sample(3).count(),
                PEOPLE.isEmpty(),
                r.expr(r.array(
                        PEOPLE.typeOf(),
                        PEOPLE.get(1).typeOf(),
                        PEOPLE.get(9).typeOf(),
                        PEOPLE.between(1, 2).typeOf())),
                r.expr(r.array(
                        PEOPLE.limit(1).typeOf(),
                        PEOPLE.orderBy("id").typeOf(),
                        PEOPLE.g("id").typeOf())),
                r.expr(r.hashMap("rows", PEOPLE.limit(1))));
    }

    static List<ReqlExpr> aggregatesAndJoins() {
        return List.of(
                r.expr(r.array(
                        PEOPLE.count(),
                        PEOPLE.sum("boss"),
                        PEOPLE.avg("boss"),
                        PEOPLE.max("name").g("id"))),
                PEOPLE.count(row -> row.g("age").eq(20)),
                PEOPLE.sum("age"),
                PEOPLE.min().g("id"),
                PEOPLE.max().optArg("index", "age").g("id"),
                PEOPLE.between(50, 60).max().optArg("index", "id"),
                PEOPLE.distinct().optArg("index", "age"),
                PEOPLE.g("team").distinct(),
                PEOPLE.group("team").count(),
                PEOPLE.group("team", "age").count().ungroup(),
                PEOPLE.group("team").sum("boss"),
                PEOPLE.group("team").avg("boss"),
                PEOPLE.group("team").max("age").g("id"),
                PEOPLE.group("team").filter(row -> row.g("id").gt(3)).count(),
                PEOPLE.group("team")
                        .map(row -> row.g("id"))
                        .reduce((a, b) -> a.add(b))
                        .mul(2),
                PEOPLE.group("team").orderBy("id").limit(1).g("name").ungroup(),
                PEOPLE.group("team").g("age").distinct().count(),
                PEOPLE.group("team").count().do_(count -> count.add(1)),
                PEOPLE.group("tags").optArg("multi", true).count(),
                PEOPLE.group().optArg("index", "age").count(),
                PEOPLE.group("team")
                        .count()
                        .ungroup()
                        .orderBy(r.desc("reduction"), "group")
                        .nth(0),
                PEOPLE.getAll(99).group("team").count().ungroup(),
                r.expr(r.array(
                        PEOPLE.group("team").typeOf(),
                        PEOPLE.group("team").count().typeOf())),
                json("[1, 2, 3]").group(x -> x.mod(2)),
                PEOPLE.ungroup(),
                PEOPLE.eqJoin("boss", PEOPLE)
                        .map(pair ->
                                r.array(pair.g("left").g("id"), pair.g("right").g("id"))),
                PEOPLE.eqJoin(row -> row.g("age"), PEOPLE)
                        .optArg("index", "age")
                        .count(),
                PEOPLE.eqJoin("home", PEOPLE).count(),
                PEOPLE.eqJoin(row -> r.array(row.g("team"), row.g("age")), PEOPLE)
                        .optArg("index", "team_age")
                        .count(),
                json("[{'k': 1}]").eqJoin("k", PEOPLE).zip(),
                r.expr(r.array(r.hashMap("k", "x".repeat(200)))).eqJoin("k", PEOPLE),
                PEOPLE.innerJoin(PEOPLE, (a, b) -> a.g("id").lt(b.g("id"))).count(),
                PEOPLE.innerJoin(PEOPLE, (a, b) -> a.g("boss").eq(b.g("id"))).count(),
                PEOPLE.pluck("id")
                        .outerJoin(json("[{'n': 1}]"), (a, b) -> a.g("id").eq(b.g("n"))),
                PEOPLE.concatMap(row -> PEOPLE.getAll(row.g("boss").default_(0)).g("name")),
                PEOPLE.merge(row -> r.hashMap(
                                "staff",
                                PEOPLE.filter(r.hashMap("boss", row.g("id"))).count()))
                        .g("staff"));
    }

    static List<ReqlExpr> administration() {
        return List.of(
                r.tableList(),
                r.table("nothing"),
                r.table("no way"),
                r.db("no_such_database").tableList(),
                r.tableCreate("people"),
                r.tableDrop("nothing"),
                r.dbCreate("rethinkdb"),
                r.dbDrop("no_such_database"),
                r.dbList().contains("rethinkdb"),
                PEOPLE.info().without("doc_count_estimates"),
                PEOPLE.config().without("shards"),
                PEOPLE.status().g("status"),
                PEOPLE.wait_(),
                PEOPLE.sync(),
                PEOPLE.indexList(),
                PEOPLE.indexStatus("age").without("function"),
                PEOPLE.indexStatus().without("function", "query"),
                PEOPLE.indexStatus()
                        .g("query")
                        .map(query -> query.split("var")
                                .map(part -> part.match("^\\d*(.*)").g("groups").g("str"))),
                PEOPLE.indexStatus("nothing"),
                PEOPLE.indexCreate("age"),
                PEOPLE.indexCreate("id"),
                PEOPLE.indexCreate("late", row -> r.now()),
                PEOPLE.indexDrop("nothing"),
                PEOPLE.indexRename("age", "tags"),
                PEOPLE.indexRename("nothing", "other"),
                PEOPLE.indexRename("age", "age"),
                SCRATCH.indexRename("age", "years").do_(done -> r.array(done, SCRATCH.indexRename("years", "age"))),
                r.db("rethinkdb")
                        .table("table_config")
                        .get(PEOPLE.info().g("id"))
                        .pluck("db", "name"),
                r.db("rethinkdb").table("db_config").get(PEOPLE.info().g("db").g("id")),
                PEOPLE.config().update(r.hashMap("name", "scratch")).without("first_error"),
                r.tableCreate("old").optArg("primary_key", "k").do_(made -> made.g("tables_created")),
                r.table("old").config().update(r.hashMap("name", "new")),
                r.table("new").config().delete().do_(result -> r.array(result, r.tableList())));
    }

    static List<ReqlExpr> writes() {
        return List.of(
                SCRATCH.insert(json("[{'id': 7}, {'id': 1}, {'name': 'keyless'}]")),
                SCRATCH.insert(json("[{'id': 7}, {'id': 1}]")).optArg("return_changes", true),
                SCRATCH.insert(json("[{'id': 7}, {'id': 1}, {'id': null}]"))
                        .optArg("return_changes", "always")
                        .without("first_error"),
                SCRATCH.insert(json("{'id': 1, 'home': {'zip': 5}}")).optArg("conflict", "update"),
                SCRATCH.insert(json("{'id': 1}")).optArg("conflict", "replace").optArg("return_changes", true),
                SCRATCH.insert(json("{'id': 1}"))
                        .optArg("conflict", (key, old, given) -> old.merge(r.hashMap("key", key))),
                SCRATCH.insert(json("{'id': 1}")).optArg("conflict", "ignore"),
                SCRATCH.insert(json("{'id': 1}")).optArg("durability", "firm"),
                SCRATCH.insert(json("[]")).optArg("return_changes", true),
                SCRATCH.insert(json("[{'id': 7}, 1]")),
                SCRATCH.insert(1),
                SCRATCH.insert(NULL),
                SCRATCH.insert(json("{'id': {}}")),
                SCRATCH.insert(r.hashMap("id", "x".repeat(128))),
                SCRATCH.insert(r.hashMap("id", 7).with("a", r.minval())),
                SCRATCH.insert(r.array(r.hashMap("id", r.epochTime(1)), r.hashMap("id", r.array(1, true)))),
                SCRATCH.update(r.hashMap("team", "a")).optArg("return_changes", true),
                SCRATCH.update(r.hashMap("team", "a")).optArg("return_changes", "always"),
                SCRATCH.update(row -> r.hashMap("age", row.g("age").add(1))).without("first_error"),
                SCRATCH.get(3).update(row -> r.error("no")).optArg("return_changes", "always"),
                SCRATCH.get(3).update(row -> r.error("no")).optArg("return_changes", true),
                SCRATCH.get(1)
                        .update(r.hashMap("home", r.literal(r.hashMap("a", 1))).with("age", r.literal())),
                SCRATCH.get(1).update(row -> r.hashMap("age", r.branch(true, r.literal(), 1))),
                SCRATCH.get(1).update(row -> r.branch(true, r.hashMap("age", r.literal()), r.hashMap())),
                SCRATCH.get(1).update(row -> NULL),
                SCRATCH.get(1).update(1),
                SCRATCH.update(r.hashMap("n", r.uuid()))
                        .optArg("non_atomic", true)
                        .and(SCRATCH.g("n").distinct().count()),
                SCRATCH.update(r.hashMap("n", r.error("for each document"))),
                SCRATCH.replace(r.error("once")),
                SCRATCH.filter(row -> PEOPLE.count().gt(0)).changes(),
                SCRATCH.get(1).update(r.hashMap("at", r.now().year().gt(2000))),
                SCRATCH.get(1).update(r.hashMap("n", PEOPLE.count())).optArg("non_atomic", true),
                SCRATCH.update(row -> r.hashMap("n", PEOPLE.get(row.g("id")).g("name")))
                        .optArg("non_atomic", true),
                SCRATCH.get(9).update(r.hashMap("a", 1)).optArg("return_changes", "always"),
                SCRATCH.get(9).replace(row -> r.branch(row.eq(NULL), r.hashMap("id", 9), r.error("taken"))),
                SCRATCH.get(9).replace(json("{'id': 8}")).without("first_error"),
                SCRATCH.get(1).replace(json("{'a': 1}")),
                SCRATCH.get(1).replace(row -> NULL).optArg("return_changes", true),
                SCRATCH.replace(row -> row.without("tags")),
                SCRATCH.getAll(1, 1).update(row -> r.hashMap("age", row.g("age").add(1))),
                SCRATCH.getAll(9).delete().optArg("return_changes", true),
                SCRATCH.get(9).delete(),
                SCRATCH.orderBy("name").limit(2).delete().optArg("return_changes", true),
                SCRATCH.orderBy("name").nth(0).delete(),
                SCRATCH.hasFields("boss").delete(),
                SCRATCH.pluck("id").delete(),
                SCRATCH.map(row -> SCRATCH.get(row.g("id")).delete()),
                json("[7, 8]").forEach(id -> SCRATCH.insert(r.hashMap("id", id))),
                json("[]").forEach(id -> SCRATCH.insert(r.hashMap("id", id))),
                json("[1]").forEach(id -> id));
    }
}
