package org.rethinksql.conformance.generated;

import com.rethinkdb.gen.proto.TermType;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rethinksql.conformance.PostgresDatabase;
import org.rethinksql.conformance.TestDatabase;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.plan.Pushdown;

/**
 * A generated table. Every table has a unique {@code id}, and its {@code k} is never NULL.
 *
 * @param key a declared table's key constraint, or empty
 * @param rows values by column; NULL is null, or in a document may be a missing field
 */
record Table(
        String name,
        boolean declared,
        Map<String, Domain> columns,
        String key,
        List<List<String>> indexes,
        List<Map<String, String>> rows) {
    /** In a document this column is the field {@code v} of the object {@code o}. */
    private static final String NESTED = "o_v";

    static Table generate(String name, boolean declared, int mostIndexes, Dice dice) {
        return generate(name, declared, columns(declared), mostIndexes, dice);
    }

    /** A table with MySQL's types. */
    static Table generateForMySql(String name, boolean declared, int mostIndexes, Dice dice) {
        Map<String, Domain> columns = columns(declared);
        columns.remove("seen");
        columns.remove("fine");
        columns.put("stamp", Domain.TIMESTAMP);
        columns.replaceAll((column, domain) -> domain == Domain.TEXT
                ? Domain.MYSQL_TEXT
                : (domain == Domain.TIMESTAMP ? Domain.MYSQL_DATETIME : domain));
        return generate(name, declared, columns, mostIndexes, dice);
    }

    private static Table generate(
            String name, boolean declared, Map<String, Domain> columns, int mostIndexes, Dice dice) {
        List<String> names = List.copyOf(columns.keySet());
        List<List<String>> indexes = Stream.generate(() -> dice.some(dice.oneIn(2) ? 1 : 2, () -> dice.of(names)))
                .limit(mostIndexes)
                .filter(index -> Set.copyOf(index).size() == index.size() && !index.equals(List.of("id")))
                .distinct()
                .toList();
        List<Map<String, String>> rows = rows(columns, dice);
        String key = declared ? dice.of(", PRIMARY KEY (id)", ", PRIMARY KEY (id)", ", PRIMARY KEY (k, id)", "") : "";
        return new Table(name, declared, columns, key, indexes, rows);
    }

    private static Map<String, Domain> columns(boolean declared) {
        Map<String, Domain> columns = new LinkedHashMap<>();
        for (String name : List.of("id", "k", "i", NESTED)) {
            columns.put(name, declared ? Domain.INTEGER : Domain.WHOLE);
        }
        columns.put("f", Domain.DOUBLE);
        columns.put("s", Domain.TEXT);
        columns.put("u", Domain.TEXT);
        columns.put("flag", Domain.BOOLEAN);
        columns.put("seen", Domain.INSTANT);
        if (declared) {
            columns.put("big", Domain.BIGINT);
            columns.put("cost", Domain.MONEY);
            columns.put("fine", Domain.WIDE_DECIMAL);
            columns.put("born", Domain.DATE);
            columns.put("stamp", Domain.TIMESTAMP);
        }
        return columns;
    }

    static List<Map<String, String>> rows(Map<String, Domain> columns, Dice dice) {
        return IntStream.range(0, 8 + dice.below(25))
                .mapToObj(id -> row(id, columns, dice))
                .toList();
    }

    /** Row 0 has every field, so that inference finds every column. */
    private static Map<String, String> row(int id, Map<String, Domain> columns, Dice dice) {
        Map<String, String> row = new HashMap<>();
        columns.forEach((name, domain) -> {
            if (id == 0 || name.equals("k") || !dice.oneIn(4)) {
                row.put(name, dice.of(domain.values));
            } else if (dice.oneIn(2)) {
                row.put(name, null);
            }
        });
        row.put("id", String.valueOf(id));
        return row;
    }

    String selectAll() {
        return "SELECT " + String.join(", ", columns.keySet()) + " FROM " + name;
    }

    void create(PostgresDatabase database) throws SQLException {
        database.execute(definition(), insertion());
    }

    /** Creates the table and its indexes by SQL. */
    void create(Connection connection) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            statement.execute(definition());
            statement.execute(insertion());
            for (List<String> index : declared ? indexes : List.<List<String>>of()) {
                statement.execute(
                        "CREATE INDEX %s ON %s (%s)".formatted(nameOf(index), name, String.join(", ", index)));
            }
        }
    }

    void create(TestDatabase database) throws SQLException {
        if (declared) {
            create(database.connection(Pushdown.AUTO));
            return;
        }
        database.createDocuments(name, "[]");
        Term table = database.table(name);
        database.server()
                .run(table.call(
                        TermType.INSERT, rows.stream().map(this::document).toList()));
        for (List<String> index : indexes) {
            database.server().run(table.call(TermType.INDEX_CREATE, nameOf(index), Reql.func("row", row -> {
                List<Term> parts = index.stream()
                        .map(column -> column.equals(NESTED) ? row.field("o").field("v") : row.field(column))
                        .toList();
                return parts.size() == 1 ? parts.get(0) : Reql.array(parts);
            })));
        }
        database.server().run(table.call(TermType.INDEX_WAIT));
    }

    private String nameOf(List<String> index) {
        return name + "_by_" + String.join("_", index);
    }

    private String definition() {
        String list = columns.entrySet().stream()
                .map(column -> column.getKey() + " " + column.getValue().sqlType
                        + (Set.of("id", "k").contains(column.getKey()) ? " NOT NULL" : ""))
                .collect(Collectors.joining(", "));
        return "CREATE TABLE " + name + " (" + list + key + ")";
    }

    private String insertion() {
        return rows.stream()
                .map(row -> columns.keySet().stream()
                        .map(column -> row.get(column) == null
                                ? "NULL"
                                : columns.get(column).literal(row.get(column)))
                        .collect(Collectors.joining(", ", "(", ")")))
                .collect(Collectors.joining(", ", "INSERT INTO " + name + " VALUES ", ""));
    }

    private Map<String, Object> document(Map<String, String> row) {
        Map<String, Object> document = new HashMap<>();
        row.forEach((column, value) -> {
            Object datum = value == null ? null : columns.get(column).datum(value);
            if (column.equals(NESTED)) {
                document.put("o", Collections.singletonMap("v", datum));
            } else {
                document.put(column, datum);
            }
        });
        return document;
    }

    @Override
    public String toString() {
        return name + (declared ? " declared" + key : " inferred") + ", indexes " + indexes;
    }
}
