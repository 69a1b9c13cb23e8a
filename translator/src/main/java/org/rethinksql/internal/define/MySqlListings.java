package org.rethinksql.internal.define;

import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.lex.Token;
import org.rethinksql.internal.lex.TokenCursor;
import org.rethinksql.internal.schema.Name;

/** Turns SHOW and DESCRIBE into queries that give MySQL's columns. */
final class MySqlListings {
    private static final String COLUMNS = "\"Field\", \"Type\", \"Null\", \"Key\", \"Default\", \"Extra\"";

    private final TokenCursor in;
    private final String database;

    MySqlListings(TokenCursor in, String database) {
        this.in = in;
        this.database = database;
    }

    /** Null if the statement is no listing. */
    @Nullable
    String statement() {
        if (in.acceptAny("DESCRIBE", "DESC")) {
            String columns = select(COLUMNS, "columns", Listings.scope(in.qualifiedName()));
            return in.atEnd()
                    ? columns
                    : columns + " WHERE \"Field\" LIKE "
                            + Listings.literal(in.next().text());
        } else if (!in.accept("SHOW")) {
            return null;
        }
        boolean full = in.accept("FULL");
        if (in.acceptAny("DATABASES", "SCHEMAS")) {
            return named("Database", "", "databases", Name.quote(database));
        } else if (in.accept("TABLES")) {
            Name named = in.acceptAny("FROM", "IN") ? in.name() : Name.exact(database);
            return named(
                    "Tables_in_" + named.text(), full ? ", \"Table_type\"" : "", "tables", Listings.written(named));
        } else if (in.acceptAny("COLUMNS", "FIELDS")) {
            return filtered(select(full ? "*" : COLUMNS, "columns", Listings.scope(Listings.table(in))), "Field");
        } else if (in.acceptAny("INDEXES", "INDEX", "KEYS")) {
            return filtered(select("*", "index", Listings.scope(Listings.table(in))), "Key_name");
        } else if (in.accept("TABLE", "STATUS")) {
            return filtered(select("*", "table_status", database()), "Name");
        } else if (in.accept("TRIGGERS")) {
            return filtered(select("*", "triggers", database()), "Table");
        } else if (in.accept("CREATE", "TABLE") || in.accept("CREATE", "VIEW")) {
            return select("*", "create_table", Listings.scope(in.qualifiedName()));
        } else if (in.accept("CREATE", "DATABASE") || in.accept("CREATE", "SCHEMA")) {
            return select("*", "create_database", Listings.written(in.name()));
        }
        throw in.peek().isName()
                ? in.unsupported("SHOW "
                        + (in.at("CREATE")
                                        ? "CREATE " + in.peek(1).text()
                                        : in.peek().text())
                                .toUpperCase(Locale.ROOT))
                : in.expected("TABLES, DATABASES, COLUMNS or INDEX");
    }

    private String database() {
        return in.acceptAny("FROM", "IN") ? Listings.written(in.name()) : Name.quote(database);
    }

    private static String select(String columns, String listing, String scope) {
        return "SELECT " + columns + Listings.from("show_" + listing, scope);
    }

    /** A listing of names, whose label shows the pattern too. */
    private String named(String title, String more, String listing, String scope) {
        String label = in.at("LIKE") ? title + " (" + in.peek(1).text() + ")" : title;
        return filtered(
                "SELECT * FROM (" + select("\"Name\" AS " + Name.quote(label) + more, listing, scope) + ") listing",
                label);
    }

    private String filtered(String query, String subject) {
        if (in.accept("LIKE")) {
            return query + " WHERE " + Name.quote(subject) + " LIKE " + Listings.literal(in.string());
        }
        StringBuilder text = new StringBuilder(query);
        if (in.at("WHERE")) {
            while (!in.atEnd()) {
                text.append(' ').append(inStandardSpelling(in.next()));
            }
        }
        return text.toString();
    }

    private static String inStandardSpelling(Token token) {
        return switch (token.type()) {
            case STRING -> Listings.literal(token.text());
            case QUOTED_NAME -> Name.quote(token.text());
            case SYMBOL -> token.is("||") ? "OR" : token.is("&&") ? "AND" : token.text();
            case BINARY -> "X'" + token.text().substring(1) + "'";
            case PARAMETER -> "?";
            case WORD, NUMBER, END -> token.text();
        };
    }
}
