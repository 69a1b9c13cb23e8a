package org.rethinksql.internal.define;

import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.lex.Token;
import org.rethinksql.internal.lex.TokenCursor;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.schema.QualifiedName;
import org.rethinksql.internal.value.SqlMode;

/** Turns SHOW and DESCRIBE into queries over {@code information_schema}. */
public final class Listings {
    private final TokenCursor in;
    private final String database;

    private Listings(List<Token> tokens, String database) {
        this.in = new TokenCursor(tokens);
        this.database = database;
    }

    /** The SELECT that a statement stands for, or null if it is not a SHOW or a DESCRIBE. */
    public static @Nullable String asQuery(List<Token> tokens, String database) {
        Listings listings = new Listings(tokens, database);
        String query = listings.in.mode().has(SqlMode.Choice.MYSQL_STATEMENTS)
                ? new MySqlListings(listings.in, database).statement()
                : listings.statement();
        if (query != null) {
            listings.in.expectEnd();
        }
        return query;
    }

    static String literal(String text) {
        return "'" + text.replace("'", "''") + "'";
    }

    private @Nullable String statement() {
        if (in.acceptAny("DESCRIBE", "DESC")) {
            in.accept("TABLE");
            return columns(in.qualifiedName());
        } else if (!in.accept("SHOW")) {
            return null;
        } else if (in.acceptAny("DATABASES", "SCHEMAS")) {
            return "SELECT catalog_name AS schema_name FROM information_schema.schemata" + like(" WHERE catalog_name")
                    + " ORDER BY catalog_name";
        } else if (in.accept("TABLES") || in.accept("FULL", "TABLES")) {
            String type = in.peek(-2).is("FULL") ? ", table_type" : "";
            String scope = in.acceptAny("FROM", "IN") ? written(in.name()) : Name.quote(database);
            return "SELECT table_name" + type + from("tables", scope) + like(" WHERE table_name")
                    + " ORDER BY table_name";
        } else if (in.acceptAny("COLUMNS", "FIELDS")) {
            return columns(table(in));
        } else if (in.acceptAny("INDEXES", "INDEX", "KEYS")) {
            return "SELECT index_name, column_name, ordinal_position, is_unique, is_multi, is_usable"
                    + from("indexes", scope(table(in))) + " ORDER BY index_name, ordinal_position";
        }
        throw in.peek().isName()
                ? in.unsupported("SHOW " + in.peek().text().toUpperCase(Locale.ROOT))
                : in.expected("TABLES, DATABASES, COLUMNS or INDEXES");
    }

    static QualifiedName table(TokenCursor in) {
        if (!in.acceptAny("FROM", "IN")) {
            throw in.expected("FROM");
        }
        QualifiedName table = in.qualifiedName();
        return table.database() == null && in.acceptAny("FROM", "IN")
                ? new QualifiedName(in.name(), table.name())
                : table;
    }

    private String columns(QualifiedName table) {
        return "SELECT column_name, column_type, is_nullable, column_key, column_default"
                + from("columns", scope(table)) + like(" WHERE column_name") + " ORDER BY ordinal_position";
    }

    static String scope(QualifiedName table) {
        Name named = table.database();
        return (named == null ? "" : written(named)) + "." + written(table.name());
    }

    /**
     * A FROM clause that lists one database or table, through a name such as {@code "columns OF shop.orders"}. Unlike a WHERE, this
     * resolves the name by the usual rules, fails if it is unknown, and samples no other table.
     */
    static String from(String listing, String scope) {
        return " FROM information_schema." + Name.quote(listing + " OF " + scope);
    }

    static String written(Name name) {
        return name.quoted() ? Name.quote(name.text()) : name.text();
    }

    private String like(String subject) {
        return in.accept("LIKE") ? subject + " LIKE " + literal(in.string()) : "";
    }
}
