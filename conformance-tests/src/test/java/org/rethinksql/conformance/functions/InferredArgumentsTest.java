package org.rethinksql.conformance.functions;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.rethinksql.conformance.TestDatabases;

/** Functions of inferred fields give what PostgreSQL gives for columns of the same values. */
class InferredArgumentsTest {
    @RegisterExtension
    static final TestDatabases DATABASES = new TestDatabases("inferred_arguments")
            .withRethink(database -> database.createDocuments("docs", """
                    [{"id": 1, "n": 2.5, "s": "abc", "g": "x"}, {"id": 2, "n": 10, "s": "xbx", "g": "x"},
                     {"id": 3, "n": 0.25, "s": "a", "g": "y"}, {"id": 4, "g": "y"}]
                    """))
            .withPostgres(
                    "CREATE TABLE docs (id int, n float8, s text, g text)",
                    "INSERT INTO docs VALUES (1, 2.5, 'abc', 'x'), (2, 10, 'xbx', 'x'), (3, 0.25, 'a', 'y'), (4, NULL, NULL, 'y')");

    @Test
    void scalarFunctions() {
        DATABASES
                .query("SELECT id, sind(n), to_char(n, '990.00PR'), factorial(id), num_nulls(n, s) FROM docs")
                .matchesPostgres();
        DATABASES
                .query("SELECT scale(n), pg_size_pretty(n * 1000000) FROM docs")
                .matchesPostgres("SELECT scale(n::numeric), pg_size_pretty(n::numeric * 1000000) FROM docs");
        DATABASES
                .query(
                        "SELECT format('%I %L', g, n), trim('x' FROM s), substr(s, id), regexp_replace(s, '.', '#', id) FROM docs")
                .matchesPostgres();
    }

    @Test
    void likeStillGoesToTheServer() {
        DATABASES
                .query("SELECT id FROM docs WHERE s LIKE 'a%'")
                .pushesDown()
                .sends("match")
                .matchesPostgres();
    }

    @Test
    void orderedSets() {
        DATABASES
                .query("SELECT unnest(percentile_cont(ARRAY[0.1, 0.5]) WITHIN GROUP (ORDER BY n)) FROM docs")
                .matchesPostgres();
        DATABASES
                .query("SELECT percentile_disc(ARRAY[0.1, 0.9]) WITHIN GROUP (ORDER BY s) ->> 1 FROM docs")
                .returns("xbx");
        DATABASES
                .query(
                        "SELECT g, rank(3) WITHIN GROUP (ORDER BY n), cume_dist('b') WITHIN GROUP (ORDER BY s DESC) FROM docs GROUP BY g")
                .matchesPostgres();
        DATABASES.query("""
                SELECT f, percentile_cont(f) WITHIN GROUP (ORDER BY n), percentile_disc(f) WITHIN GROUP (ORDER BY s)
                FROM docs, (VALUES (0.3), (1)) v (f) GROUP BY f
                """).matchesPostgres();
    }
}
