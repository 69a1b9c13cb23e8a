package org.rethinksql.internal.emit;

import com.rethinkdb.gen.proto.TermType;
import java.time.OffsetDateTime;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.value.Bytes;

/** Terms that between them use every way of writing ReQL. Each can run on a table {@code test.users}. */
final class SampleTerms {
    static final String AWKWARD = "it's \"#{1}\" \\u0041 \\\u2028\n\r\t\0 $x é😀\\";
    static final Term USERS = Reql.table("test", "users");

    private SampleTerms() {}

    static List<Term> all() {
        Term age = Reql.func("row", row -> row.field("age"));
        Map<String, Object> document = new LinkedHashMap<>();
        document.put("a b", Arrays.asList(1.0, null, true, -2.5, 1e300, 1e-7, 9007199254740992L, List.of(), Map.of()));
        document.put("__proto__", new Bytes(new byte[] {0, -1}));
        document.put(AWKWARD, AWKWARD);
        return List.of(
                USERS.call(TermType.BETWEEN, 18, Reql.op(TermType.MAXVAL))
                        .with("index", "age")
                        .with("right_bound", "closed"),
                USERS.call(
                                TermType.FILTER,
                                Reql.func(
                                        "row",
                                        row -> Reql.and(List.of(
                                                row.field("name")
                                                        .call(TermType.MATCH, "^P")
                                                        .ne(null)
                                                        .orElse(null),
                                                Reql.or(List.of(
                                                        row.field("age").call(TermType.LT, 18),
                                                        row.field("age").eq(65).not())),
                                                Reql.op(TermType.LE, -5, row.field("age"), 120)))))
                        .with("default", false)
                        .call(TermType.ORDER_BY, age, Reql.op(TermType.DESC, "id"))
                        .call(
                                TermType.MAP,
                                Reql.func(
                                        "class",
                                        row -> Reql.object(Map.of(
                                                "n",
                                                row.field("age")
                                                        .call(TermType.ADD, 1)
                                                        .let(
                                                                "class",
                                                                n -> Reql.branch(
                                                                        n.eq(0),
                                                                        Reql.raise(SqlState.DIVISION_BY_ZERO, "no"),
                                                                        row.field("id")))))))
                        .call(TermType.LIMIT, 5),
                USERS.call(TermType.ORDER_BY)
                        .with("index", Reql.op(TermType.DESC, "id"))
                        .call(TermType.NTH, 0)
                        .field("id"),
                USERS.call(TermType.GET_ALL, 1, 2, 3).with("index", "id").call(TermType.COUNT),
                USERS.call(TermType.EQ_JOIN, age, USERS).with("index", "age").call(TermType.COUNT),
                USERS.call(TermType.GROUP, age, age, age, age, "id")
                        .call(TermType.MAP, age)
                        .call(TermType.REDUCE, Reql.func("a", "a", (a, b) -> a.call(TermType.ADD, b)))
                        .call(TermType.UNGROUP),
                USERS.call(TermType.GET, -1)
                        .call(TermType.UPDATE, Map.of("age", 1.0))
                        .with("non_atomic", true),
                Reql.op(TermType.FUNCALL, Reql.func("r", "", (a, b) -> a.call(TermType.SUB, b)), 5, 3),
                Reql.db("test").call(TermType.TABLE_LIST).call(TermType.CONTAINS, "users"),
                Reql.expr(AWKWARD).call(TermType.ADD, "'#{1}\\").call(TermType.TO_JSON_STRING),
                Reql.expr(document),
                Reql.array(IntStream.range(0, 60).mapToObj(Reql::expr).toList()).call(TermType.SUM),
                Reql.expr(OffsetDateTime.parse("2024-02-29T01:02:03.004-05:30")).call(TermType.TO_ISO8601),
                Reql.expr(OffsetDateTime.parse("0001-01-01T00:00:00Z")).call(TermType.TO_EPOCH_TIME));
    }
}
