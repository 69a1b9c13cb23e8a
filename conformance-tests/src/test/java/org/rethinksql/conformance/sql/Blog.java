package org.rethinksql.conformance.sql;

import com.rethinkdb.gen.proto.TermType;
import java.sql.SQLException;
import java.util.List;
import org.rethinksql.conformance.TestDatabase;
import org.rethinksql.conformance.TestDatabases;
import org.rethinksql.internal.emit.Reql;

/** The cheat sheet's tables, with NULLs and missing fields, in each form that a table can take. */
enum Blog {
    DECLARED(true, false),
    DECLARED_WITH_INDEXES(true, true),
    INFERRED(false, false),
    INFERRED_WITH_INDEXES(false, true);

    /** The columns are in the order in which inference lists them. */
    private record Table(String name, String columns, List<String> indexed, String documents) {
        String definition() {
            return "CREATE TABLE " + name + " (id INT PRIMARY KEY, " + columns + ")";
        }
    }

    private static final Table USERS =
            new Table("users", "age INT, name VARCHAR(50), user_id VARCHAR(20)", List.of("age", "name"), """
            [{"id": 1, "age": 30, "name": "Peter", "user_id": "f622"},
             {"id": 2, "age": 17, "name": "Peter", "user_id": "a001"},
             {"id": 3, "age": 18, "name": "John", "user_id": "a002"},
             {"id": 4, "age": 65, "name": "Ada", "user_id": null},
             {"id": 5, "age": 66, "name": "peter"},
             {"id": 6, "age": null, "name": "Paula", "user_id": "a003"},
             {"id": 7, "name": "Zoë", "user_id": "a004"},
             {"id": 8, "age": 40, "name": null, "user_id": "a005"},
             {"id": 9, "age": 19, "user_id": "a006"},
             {"id": 10},
             {"id": 11, "age": 0, "name": "", "user_id": "a007"},
             {"id": 12, "age": 30, "name": "😀", "user_id": "a008"},
             {"id": 13, "age": 5, "name": "Ann\\nPeter", "user_id": "a009"}]""");
    private static final Table POSTS = new Table(
            "posts",
            "author_id INT, category VARCHAR(20), num_comments INT, status VARCHAR(20), user_id INT",
            List.of("user_id", "category"),
            """
            [{"id": 101, "author_id": 1, "category": "news", "num_comments": 8, "status": "live", "user_id": 1},
             {"id": 102, "author_id": 1, "category": "news", "num_comments": 7, "status": "draft", "user_id": 1},
             {"id": 103, "author_id": 99, "category": "news", "num_comments": 3, "status": "live", "user_id": 3},
             {"id": 104, "author_id": 3, "category": "art", "num_comments": 4, "status": "live", "user_id": 99},
             {"id": 105, "author_id": null, "category": "art", "num_comments": 4, "status": null, "user_id": null},
             {"id": 106, "category": "void", "num_comments": null, "status": "draft"},
             {"id": 107, "author_id": 10, "category": null, "num_comments": 9, "user_id": 10},
             {"id": 108, "author_id": 8, "num_comments": 1, "status": null, "user_id": 8},
             {"id": 109, "author_id": 4, "category": "tech", "num_comments": 7, "status": "live", "user_id": 4},
             {"id": 110, "author_id": 4, "category": "void", "user_id": 4}]""");
    private static final Table MOVIES = new Table("movies", "title VARCHAR(50)", List.of("title"), """
            [{"id": 1, "title": "Solaris"}, {"id": 2, "title": "Solaris"}, {"id": 3, "title": "Brazil"},
             {"id": 4, "title": null}, {"id": 5, "title": null}, {"id": 6}]""");

    private final boolean declared;
    private final boolean indexed;

    Blog(boolean declared, boolean indexed) {
        this.declared = declared;
        this.indexed = indexed;
    }

    TestDatabases databases() {
        TestDatabases databases = new TestDatabases("blog");
        for (Table table : List.of(USERS, POSTS, MOVIES)) {
            databases
                    .withRethink(database -> create(table, database))
                    .withPostgres(
                            table.definition(),
                            "INSERT INTO %s SELECT * FROM json_populate_recordset(NULL::%1$s, '%s')"
                                    .formatted(table.name(), table.documents()));
        }
        return databases;
    }

    static void restoreUsers(TestDatabase database) {
        database.replaceDocuments(USERS.name(), Reql.op(TermType.JSON, USERS.documents()));
    }

    private void create(Table table, TestDatabase database) throws SQLException {
        List<String> fields = indexed ? table.indexed() : List.of();
        if (!declared) {
            database.createDocuments(table.name(), table.documents(), fields.toArray(String[]::new));
            return;
        }
        database.execute(table.definition());
        database.insertDocuments(table.name(), table.documents());
        for (String field : fields) {
            database.execute("CREATE INDEX %s ON %s (%1$s)".formatted(field, table.name()));
        }
    }
}
