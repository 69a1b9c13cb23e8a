package org.rethinksql.conformance.reql;

import static com.rethinkdb.RethinkDB.r;
import static org.rethinksql.conformance.reql.People.json;

import com.rethinkdb.gen.ast.ReqlExpr;
import java.util.List;

/** Everyday ReQL that needs no table. */
final class ValueCases {
    private static final Object NULL = r.expr((Object) null);
    private static final ReqlExpr BYTES = r.binary(new byte[] {65, 0, 66});
    private static final ReqlExpr NOON = r.time(2021, 3, 7, 12, 30, 15.125, "+05:45");
    private static final ReqlExpr LIST = json("[3, 1, 2, 1]");
    private static final ReqlExpr DOC = json("{'a': 1, 'b': {'c': 2, 'd': 3}, 'list': [{'x': 1, 'y': 2}], 'n': null}");

    private ValueCases() {}

    static List<ReqlExpr> numbersAndLogic() {
        return List.of(
                r.add(1, 2, 3.5),
                r.expr("a").add("b", "c"),
                r.expr("a").add(1),
                r.expr(1).add("a"),
                r.expr("a").add(NULL),
                r.expr(true).add(1),
                json("[1]").add(json("[2]")),
                json("[1, 2]").mul(2),
                r.expr(1e308).mul(10),
                r.expr(10).sub(1, 2).div(2),
                r.expr(1).div(0),
                r.expr(-7).mod(2),
                r.expr(7).mod(0),
                json("[2.5, -2.5, 0.49999999999999994]").map(x -> r.array(x.round(), x.floor(), x.ceil())),
                r.expr(6).bitAnd(3).bitOr(8).bitXor(1).bitNot(),
                r.expr(r.array(
                        r.lt(1, 2, 3), r.lt(1, 3, 2), r.le(1, 1, 2), r.eq(1, 1, 1), r.ne(1, 1, 2), r.ge(3, 3, 1))),
                r.expr(r.array(r.and(1, 2), r.and(1, NULL, 2), r.or(false, NULL), r.or(NULL, 0), r.not(0))),
                r.or(true, r.error("not reached")),
                r.branch(false, 1, NULL, 2, 3),
                r.branch(false, 1, false, 2),
                r.error("mine").default_(1),
                r.expr(NULL).default_(x -> r.array(x)),
                json("{}").g("a").default_(message -> message),
                json("{}").g("a").default_(r.error()),
                r.expr(1).do_(x -> x.add(1)),
                r.expr(1).do_(a -> r.expr(2).do_(b -> a.sub(b))),
                r.add(r.args(r.array(1, 2)), 3),
                r.expr(r.array(r.minval().lt(r.array()), r.maxval().gt("z"))),
                r.minval(),
                r.expr("\uffff").lt("😀"),
                json("[{'a': 2}, {'a': 1, 'b': 1}, {'b': 0}, {}, [1, 2], [1], [], false, true]")
                        .orderBy(x -> x),
                r.random().lt(1),
                r.random(1, 2));
    }

    static List<ReqlExpr> strings() {
        return List.of(
                r.expr("née 12").match("(\\d)(x)?(\\d)"),
                r.expr("abc").match("(?i)^B"),
                r.expr("abc").match("("),
                r.expr(NULL).match("a"),
                r.expr(" a  b c ").split(),
                r.expr("a,b,,c,").split(","),
                r.expr("a,b,c").split(",", 1),
                r.expr("a b  c").split(NULL, 1),
                r.expr("a😀c").split(""),
                r.expr("").split(","),
                r.expr("hello").slice(1, -1),
                r.expr("hello").slice(-3),
                r.expr("hello").slice(4, 2),
                r.expr("hello").slice(1, 99).optArg("left_bound", "open"),
                r.expr(NULL).slice(1),
                r.expr(NULL).count(),
                r.expr(1).count(),
                r.uuid("name"),
                r.uuid().count());
    }

    static List<ReqlExpr> types() {
        return List.of(
                json("[1, 1.5, -0.25, 1e21, 1e20, 1e-7, 0.000001, 123456789012345680, 1e300]")
                        .map(x -> x.coerceTo("string")),
                json("[null, true, [1, 'a'], {'b': 1, 'a': {}}]")
                        .map(x -> r.array(x.coerceTo("string"), x.toJsonString())),
                r.expr(1).div(3).coerceTo("string"),
                r.expr("q\"\n\u0001é").toJsonString(),
                json("['1', '-1.5e2', '.5', ' 2']").map(x -> x.coerceTo("number")),
                r.expr("1x").coerceTo("number"),
                r.expr("").coerceTo("number"),
                r.expr(true).coerceTo("number"),
                r.expr(NULL).coerceTo("number"),
                r.expr(NULL).coerceTo("array"),
                r.expr("a").coerceTo("array"),
                json("{'a': 1}").coerceTo("array"),
                json("[['a', 1], ['b', 2]]").coerceTo("object"),
                json("[['a', 1], ['a', 2]]").coerceTo("object"),
                json("[0, null, '']").map(x -> x.coerceTo("bool")),
                json("[1, 'a', null, true, [], {}]")
                        .append(r.now())
                        .append(BYTES)
                        .append(r.point(1, 2))
                        .map(x -> x.typeOf()),
                r.expr(r.array(
                        BYTES.count(),
                        BYTES.slice(1),
                        BYTES.coerceTo("string"),
                        r.expr("é").coerceTo("binary"))),
                r.expr(r.array(BYTES.toJsonString(), NOON.toJsonString(), NOON.coerceTo("string"))),
                r.json("{"),
                r.json("{\"$reql_type$\": \"TIME\", \"epoch_time\": 1.0006, \"timezone\": \"Z\"}"),
                r.object("$reql_type$", "TIME"),
                r.point(10, 20).toGeojson(),
                r.point(200, 0),
                r.geojson(json("{'type': 'Point', 'coordinates': [1, 2]}")),
                r.point(1, 2).g("type"),
                r.point(1, 2).pluck("type"),
                r.expr(1).info(),
                r.range(3).typeOf());
    }

    static List<ReqlExpr> times() {
        return List.of(
                r.expr(r.array(
                        NOON.year(), NOON.month(), NOON.day(), NOON.dayOfWeek(), NOON.dayOfYear(), NOON.timezone())),
                r.expr(r.array(NOON.hours(), NOON.minutes(), NOON.seconds(), NOON.timeOfDay(), NOON.toEpochTime())),
                NOON.date(),
                NOON.inTimezone("-0330").toIso8601(),
                NOON.inTimezone("Europe/Rome"),
                NOON.add(86400.5).sub(NOON),
                NOON.sub(0.25).toIso8601(),
                NOON.add(NOON),
                NOON.during(NOON, NOON).optArg("right_bound", "closed"),
                NOON.eq(NOON.inTimezone("Z")),
                NOON.bracket("epoch_time"),
                NOON.keys(),
                NOON.count(),
                r.epochTime(-1.001).do_(time -> r.array(time.toIso8601(), time.date(), time.timeOfDay())),
                r.time(2020, 2, 30, "Z"),
                r.time(2020, r.february(), 29, 25, 0, 1.5, "+01"),
                r.iso8601("2020-01-02T03:04:05.6789+01:00"),
                r.iso8601("20200102T0304Z"),
                r.iso8601("2020-01-02").optArg("default_timezone", "-08:00"),
                r.iso8601("2020-01-02T03:04:05"),
                r.iso8601("yesterday"),
                r.now().eq(r.now()),
                r.expr(NULL).year(),
                r.expr("2020").year());
    }

    static List<ReqlExpr> arraysAndObjects() {
        return List.of(
                LIST.append(9)
                        .prepend(0)
                        .insertAt(-1, 7)
                        .spliceAt(1, r.array(5, 6))
                        .changeAt(-2, 8)
                        .deleteAt(0)
                        .deleteAt(1, 3),
                LIST.insertAt(9, 1),
                LIST.difference(r.array(1)),
                r.expr(r.array(LIST.setInsert(2), LIST.setUnion(r.array(4, 1)), LIST.setDifference(r.array(3)))),
                LIST.setIntersection(r.array(2, 3, 7)),
                r.expr(r.array(
                        LIST.nth(-1), LIST.bracket(0), LIST.slice(1, -1), LIST.skip(3), LIST.limit(2), LIST.isEmpty())),
                LIST.nth(4),
                LIST.nth(-5),
                LIST.nth(1.5),
                LIST.limit(-1),
                LIST.offsetsOf(1),
                r.expr(r.array(
                        LIST.contains(1, 3), LIST.contains(3, 3), LIST.contains(1, 1), LIST.contains(x -> x.gt(2)))),
                r.expr(r.array(
                        LIST.count(1), LIST.count(x -> x.gt(1)), LIST.sum(), LIST.avg(), LIST.min(), LIST.max())),
                LIST.distinct(),
                LIST.reduce((a, b) -> a.add(b)),
                json("[]").reduce((a, b) -> a.add(b)),
                LIST.fold(0, (sum, x) -> sum.add(x)),
                LIST.fold(0, (sum, x) -> sum.add(x)).optArg("emit", (sum, x, next) -> r.array(next)),
                LIST.map(r.range(), (x, i) -> x.mul(i)).coerceTo("array"),
                LIST.concatMap(x -> r.array(x, x)),
                LIST.concatMap(x -> x),
                LIST.union(r.array(7)),
                LIST.sample(9).count(),
                json("[1, null, 2]").sum(),
                json("[1, 'a']").sum(),
                r.range().skip(2).limit(2),
                r.range().count(),
                r.range(5).slice(-2),
                r.range(5).nth(-1),
                r.expr(r.hashMap("stream", r.range(2))),
                r.expr(NULL).map(x -> x),
                r.expr("abc").nth(0),
                r.expr(r.array(DOC.keys(), DOC.values(), DOC.count(), r.object("a", 1, "b", 2))),
                r.object("a", 1, "a", 2),
                r.expr(NULL).g("a"),
                r.expr(NULL).hasFields("a"),
                r.expr(NULL).keys(),
                json("[{'a': 1}, null, {}, {'a': null}]").g("a"),
                json("[{'a': 1}, 2]").g("a"),
                json("[[{'a': 1}]]").g("a"),
                DOC.pluck("a", "z", json("{'b': {'c': true}, 'list': ['x'], 'a': 'x'}")),
                DOC.without("a", json("{'b': 'c', 'list': {'x': true}}")),
                r.expr(r.array(DOC.hasFields("a", "b"), DOC.hasFields("n"), DOC.hasFields(json("{'b': {'c': true}}")))),
                DOC.pluck(1),
                DOC.merge(json("{'b': {'e': 1}, 'a': {'x': 1}}"), json("{'n': 2}")),
                DOC.merge(doc -> r.hashMap("a", doc.g("a").add(1))
                        .with("b", r.literal(json("{'z': 1}")))
                        .with("n", r.literal())),
                DOC.merge(r.hashMap("new", r.hashMap("gone", r.literal()).with("kept", r.literal(1)))),
                DOC.merge(r.hashMap("b", r.branch(true, r.literal(1), 2))),
                DOC.merge(r.branch(true, r.hashMap("b", r.literal(1)), r.hashMap())),
                DOC.merge(r.hashMap("b", r.expr(1).do_(x -> r.literal(x)))),
                DOC.merge(r.hashMap("b", NOON)),
                DOC.merge(r.hashMap("t", NOON)).merge(r.hashMap("t", r.hashMap("x", 1))),
                DOC.merge(r.hashMap("b", r.point(1, 2))),
                DOC.merge(1),
                DOC.merge(NULL),
                r.literal(1));
    }
}
