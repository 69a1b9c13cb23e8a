package org.rethinksql.conformance.sql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.rethinksql.internal.plan.Pushdown.REQUIRE;

import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.AfterAllCallback;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.rethinksql.conformance.Answer;
import org.rethinksql.conformance.QueryAssert;
import org.rethinksql.conformance.TestDatabase;
import org.rethinksql.conformance.TestDatabases;
import org.rethinksql.internal.plan.Pushdown;

/** Each row of RethinkDB's SQL-to-ReQL cheat sheet runs as one ReQL query and means what it means in PostgreSQL. */
class CheatSheetTest {
    private static final Map<Blog, TestDatabases> BLOGS = new EnumMap<>(Blog.class);

    @RegisterExtension
    static final AfterAllCallback CLEAN_UP = context -> {
        for (TestDatabases databases : BLOGS.values()) {
            databases.afterAll(context);
        }
    };

    /** A second line, indented, is PostgreSQL's spelling of the first. */
    private static final String QUERIES = """
            SELECT * FROM users
            SELECT user_id, name FROM users
            SELECT * FROM users WHERE name = "Peter"
              SELECT * FROM users WHERE name = 'Peter'
            SELECT * FROM users WHERE name = "Peter" AND age = 30
              SELECT * FROM users WHERE name = 'Peter' AND age = 30
            SELECT * FROM users WHERE name LIKE "P%"
              SELECT * FROM users WHERE name LIKE 'P%'
            SELECT * FROM users ORDER BY name ASC
            SELECT * FROM users ORDER BY name DESC
            SELECT user_id FROM users WHERE name = "Peter" ORDER BY name DESC
              SELECT user_id FROM users WHERE name = 'Peter'
            SELECT * FROM users ORDER BY id LIMIT 2 SKIP 10
              SELECT * FROM users ORDER BY id LIMIT 2 OFFSET 10
            SELECT * FROM users WHERE name IN ('Peter', 'John')
            SELECT * FROM users WHERE name IN ("Peter", "John")
              SELECT * FROM users WHERE name IN ('Peter', 'John')
            SELECT * FROM users WHERE name NOT IN ('Peter', 'John')
            SELECT COUNT(*) FROM users
            SELECT COUNT(name) FROM users WHERE age > 18
            SELECT AVG("age") FROM users
            SELECT MAX("age") FROM users
            SELECT DISTINCT(name) FROM users
            SELECT * FROM users WHERE age BETWEEN 18 AND 65;
            SELECT name, 'is_adult' = CASE WHEN age>18 THEN 'yes' ELSE 'no' END FROM users
              SELECT name, CASE WHEN age>18 THEN 'yes' ELSE 'no' END FROM users
            SELECT * FROM posts WHERE EXISTS (SELECT * FROM users WHERE posts.author_id = users.id)
            SELECT * FROM posts JOIN users ON posts.user_id = users.id
            SELECT posts.id AS post_id, users.name, users.id AS user_id FROM posts JOIN users ON posts.user_id = users.id
            SELECT posts.id AS post_id, users.name, users.id AS user_id FROM posts INNER JOIN users ON posts.user_id = users.id
            SELECT * FROM posts RIGHT JOIN users ON posts.user_id = users.id
            SELECT * FROM posts RIGHT OUTER JOIN users ON posts.user_id = users.id
            SELECT * FROM posts LEFT JOIN users ON posts.user_id = users.id
            SELECT * FROM posts LEFT OUTER JOIN users ON posts.user_id = users.id
            SELECT category FROM posts GROUP BY category
            SELECT category, SUM('num_comments') FROM posts GROUP BY category
              SELECT category, SUM(num_comments) FROM posts GROUP BY category
            SELECT category, status, SUM('num_comments') FROM posts GROUP BY category, status
              SELECT category, status, SUM(num_comments) FROM posts GROUP BY category, status
            SELECT category, SUM(num_comments) FROM posts WHERE num_comments > 7 GROUP BY category
            SELECT category, SUM(num_comments) FROM posts GROUP BY category HAVING num_comments > 7
              SELECT category, SUM(num_comments) FROM posts GROUP BY category HAVING SUM(num_comments) > 7
            SELECT title, COUNT(title) FROM movies GROUP BY title HAVING COUNT(title) > 1
            SELECT status, COUNT(*), MIN(num_comments), AVG(num_comments), MAX(category) FROM posts GROUP BY status
              SELECT status, COUNT(*), MIN(num_comments), AVG(num_comments::float8), MAX(category) FROM posts GROUP BY 1
            """;

    private static TestDatabases databases(Blog blog) {
        return BLOGS.computeIfAbsent(blog, Blog::databases);
    }

    private static QueryAssert query(Blog blog, String sql) {
        return databases(blog).query(sql).pushesDown();
    }

    static Stream<Arguments> queries() {
        return Stream.of(Blog.values())
                .flatMap(blog -> Spelling.list(QUERIES).map(spelling -> Arguments.of(blog, spelling)));
    }

    static Stream<Arguments> changes() {
        return Stream.of(Blog.values())
                .flatMap(blog -> Stream.of(
                                "UPDATE users SET age = 18 WHERE age < 18",
                                "UPDATE users SET age = age+1",
                                "DELETE FROM users",
                                "DELETE FROM users WHERE age < 18")
                        .map(sql -> Arguments.of(blog, sql)));
    }

    @ParameterizedTest
    @MethodSource("queries")
    void queryGivesTheRowsOfPostgres(Blog blog, Spelling query) {
        query(blog, query.ours()).matchesPostgres(query.postgres());
    }

    @ParameterizedTest
    @MethodSource("changes")
    void changeLeavesTheRowsOfPostgres(Blog blog, String sql) throws SQLException {
        int count;
        Answer expected;
        try (Connection postgres = databases(blog).postgres().connect();
                Statement statement = postgres.createStatement()) {
            postgres.setAutoCommit(false);
            count = statement.executeUpdate(sql);
            expected = Answer.of(postgres, "SELECT * FROM users");
            postgres.rollback();
        }
        for (TestDatabase database : databases(blog).all()) {
            for (Pushdown mode : Pushdown.values()) {
                try (Statement statement = database.connection(mode).createStatement()) {
                    assertThat(statement.executeUpdate(sql))
                            .as("%s, %s", database, mode)
                            .isEqualTo(count);
                    Answer left = Answer.of(database.connection(), "SELECT * FROM users");
                    // An empty inferred table has no columns once its cached sample has expired.
                    assertThat(
                                    left.rows().isEmpty() && expected.rows().isEmpty()
                                            ? Optional.empty()
                                            : left.differenceFrom(expected, false))
                            .as("%s, %s", database, mode)
                            .isEmpty();
                } finally {
                    Blog.restoreUsers(database);
                }
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void orderKeepsRowsWithNoValue(Blog blog) {
        query(blog, "SELECT name FROM users ORDER BY name ASC").matchesPostgresInOrder();
        query(blog, "SELECT name FROM users ORDER BY name DESC").matchesPostgresInOrder();
        query(blog, "SELECT * FROM users ORDER BY age DESC, id LIMIT 5").matchesPostgresInOrder();
    }

    @ParameterizedTest
    @EnumSource
    void skipIsAnOffset(Blog blog) throws SQLException {
        for (TestDatabase database : databases(blog).all()) {
            for (Pushdown mode : Pushdown.values()) {
                assertThat(Answer.of(database.connection(mode), "SELECT * FROM users LIMIT 5 SKIP 10")
                                .lines())
                        .hasSize(3)
                        .doesNotHaveDuplicates()
                        .isSubsetOf(Answer.of(databases(blog).postgres().connection(), "SELECT * FROM users")
                                .lines());
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void primaryKeyIsUsed(Blog blog) {
        query(blog, "SELECT * FROM users WHERE id = 3").sends(".get(3)").matchesPostgres();
        query(blog, "SELECT * FROM users WHERE id = 99").returns();
        query(blog, "SELECT * FROM users WHERE id IN (3, 4, 99)")
                .sends(".getAll(3, 4, 99")
                .matchesPostgres();
        query(blog, "SELECT * FROM users WHERE id >= 3 AND id < 6")
                .sends(".between(3, 6")
                .matchesPostgres();
        query(blog, "SELECT * FROM users ORDER BY id DESC LIMIT 2")
                .sends(".orderBy({index: r.desc('id')})", ".limit(2)")
                .matchesPostgresInOrder();
        query(blog, "SELECT * FROM posts JOIN users ON posts.user_id = users.id")
                .under(REQUIRE)
                .sends(".eqJoin(");
    }

    @ParameterizedTest
    @EnumSource(names = {"DECLARED_WITH_INDEXES", "INFERRED_WITH_INDEXES"})
    void secondaryIndexesAreUsed(Blog blog) {
        query(blog, "SELECT * FROM users WHERE name = 'Peter'").sends(".getAll('Peter', {index: 'name'})");
        query(blog, "SELECT * FROM users WHERE name IN ('John', 'Peter')")
                .sends(".getAll('John', 'Peter', {index: 'name'})");
        query(blog, "SELECT name FROM users WHERE age BETWEEN 18 AND 65")
                .sends("between(18, 65, {index: 'age', rightBound: 'closed'})")
                .matchesPostgres();
        query(blog, "SELECT age FROM users WHERE age > 18 ORDER BY age LIMIT 3")
                .sends(".between(18, ", ".orderBy({index: 'age'})")
                .matchesPostgresInOrder();
        query(blog, "SELECT * FROM posts RIGHT JOIN users ON posts.user_id = users.id")
                .under(REQUIRE)
                .sends("index: 'user_id'");
        query(blog, "SELECT * FROM users WHERE name = 'Peter'")
                .under(Pushdown.OFF)
                .doesNotSend("getAll", "filter");
    }

    @ParameterizedTest
    @EnumSource
    void doubleQuotesMakeAStringOnlyWhereNoColumnFits(Blog blog) throws SQLException {
        query(blog, "SELECT id FROM users WHERE name = \"name\"").matchesPostgres();
        databases(blog).query("SELECT \"Peter\" FROM users").fails("42703", "Peter");
        databases(blog)
                .query("SELECT id FROM users WHERE name = users.\"Peter\"")
                .fails("42703", "Peter");
        for (TestDatabase database : databases(blog).all()) {
            try (Statement statement = database.connection().createStatement()) {
                statement.executeQuery("SELECT id FROM users WHERE name = \"Peter\"");
                assertThat((Throwable) statement.getWarnings()).hasMessageContaining("Peter");
                statement.executeQuery("SELECT id FROM users WHERE name = 'Peter'");
                assertThat((Throwable) statement.getWarnings()).isNull();
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void looseSpellingsGoNoFurtherThanTheirOneReading(Blog blog) {
        query(blog, "SELECT name, 'is_adult' = CASE WHEN age>18 THEN 'yes' ELSE 'no' END FROM users")
                .hasColumns("name", "is_adult");
        query(blog, "SELECT MAX('age'), COUNT('name') FROM users").matchesPostgres();
        databases(blog)
                .query("SELECT SUM(num_comments), MAX(num_comments) FROM posts GROUP BY status HAVING num_comments > 7")
                .fails("42803", "num_comments");
    }

    @ParameterizedTest
    @EnumSource
    void typosAreErrors(Blog blog) {
        databases(blog)
                .query("INSERT INTO users(user_id, age, name) VALUES (\"f62255a8259f\", 30, Peter)")
                .fails("42703", "Peter", "line 1, column 67");
        databases(blog)
                .query("SELECT posts.id AS post_id, user.name FROM posts JOIN users ON posts.user_id = users.id")
                .fails("42P01", "users", "line 1, column 29");
        query(blog, "SELECT * FROM users").matchesPostgres();
    }
}
