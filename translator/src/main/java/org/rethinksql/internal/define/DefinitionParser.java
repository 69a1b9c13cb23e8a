package org.rethinksql.internal.define;

import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.Position;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.lex.Token;
import org.rethinksql.internal.lex.TokenCursor;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.schema.QualifiedName;
import org.rethinksql.internal.value.Collation;
import org.rethinksql.internal.value.SqlMode;

/** Reads DDL. A clause is either kept in the result or refused. */
public final class DefinitionParser {
    private static final Set<String> EXTENSIONS =
            Set.of("uuid-ossp", "pgcrypto", "btree_gin", "btree_gist", "citext", "plpgsql");

    private final TokenCursor in;
    private final Clauses clauses;

    private DefinitionParser(String sql, List<Token> tokens) {
        this.in = new TokenCursor(tokens);
        this.clauses = new Clauses(sql, in);
    }

    /** Parses the tokens of {@code sql}, or returns null if the statement is not DDL. */
    public static @Nullable Definition parse(String sql, List<Token> tokens) {
        DefinitionParser parser = new DefinitionParser(sql, tokens);
        Definition definition = parser.statement();
        if (definition != null) {
            parser.in.expectEnd();
        }
        return definition;
    }

    private @Nullable Definition statement() {
        if (in.accept("CREATE")) {
            return create();
        } else if (in.accept("DROP")) {
            return drop();
        } else if (in.accept("ALTER")) {
            return alter();
        } else if (in.accept("COMMENT")) {
            return comment();
        } else if (in.accept("ANALYZE")) {
            return analyze();
        } else if (in.accept("SET", "CONSTRAINTS") || in.accept("SET", "CONSTRAINT")) {
            List<QualifiedName> names = in.accept("ALL") ? List.of() : in.list(in::qualifiedName);
            if (!in.atAny("DEFERRED", "IMMEDIATE")) {
                throw in.expected("DEFERRED or IMMEDIATE");
            }
            return new Definition.SetConstraints(names, in.next().is("DEFERRED"));
        } else if (in.accept("RENAME", "TABLE")
                || (in.peek(2).is("TO") && !in.mode().has(SqlMode.Choice.STRICT_SPELLING) && in.accept("RENAME"))) {
            List<Definition> renames = in.list(this::renaming);
            return renames.size() == 1 ? renames.get(0) : new Definition.Several(renames);
        }
        return null;
    }

    private Definition renaming() {
        QualifiedName name = in.qualifiedName();
        in.expect("TO");
        return new Definition.RenameTable(name, false, in.qualifiedName(), Definition.Renamed.TABLE);
    }

    private boolean followsMySql() {
        return in.mode().has(SqlMode.Choice.MYSQL_TABLES);
    }

    /** Consumes what MySQL and Oracle write before VIEW. A view is always read with the grants of its reader. */
    private void viewOptions() {
        if (!followsMySql()) {
            if (!in.mode().has(SqlMode.Choice.STRICT_SPELLING)) {
                in.acceptAny("FORCE", "NOFORCE");
                in.acceptAny("EDITIONABLE", "NONEDITIONABLE");
            }
            return;
        }
        StorageClauses.ofMySqlChange(in);
        if (in.accept("DEFINER", "=")) {
            while (!in.atEnd() && !in.atAny("SQL", "VIEW", "PROCEDURE", "FUNCTION", "TRIGGER", "EVENT")) {
                in.next();
            }
        }
        if (in.accept("SQL", "SECURITY") && !in.acceptAny("DEFINER", "INVOKER")) {
            throw in.expected("DEFINER or INVOKER");
        }
    }

    private Definition create() {
        boolean orReplace = in.accept("OR", "REPLACE") || in.accept("OR", "ALTER");
        viewOptions();
        boolean scoped = in.acceptAny("LOCAL", "GLOBAL");
        boolean temporary = in.acceptAny("TEMP", "TEMPORARY");
        if (scoped && !temporary) {
            throw in.expected("TEMPORARY");
        } else if (in.atAny("VIEW", "RECURSIVE")) {
            return createView(orReplace, temporary);
        } else if (orReplace) {
            throw unknownObject("CREATE OR REPLACE");
        } else if (in.accept("TABLE") || (!temporary && in.accept("UNLOGGED", "TABLE"))) {
            return new TableParser(in, clauses).create(temporary);
        } else if (temporary && !in.at("SEQUENCE")) {
            throw unknownObject("CREATE TEMPORARY");
        } else if (in.acceptAny("DATABASE", "SCHEMA")) {
            return createDatabase();
        } else if (in.accept("SEQUENCE") || in.accept("UNLOGGED", "SEQUENCE")) {
            boolean ifNotExists = clauses.ifNotExists();
            QualifiedName name = clauses.newName(temporary);
            SequenceOptions options = SequenceOptions.read(in);
            Definition.Owner owner = owner();
            return new Definition.CreateSequence(name, ifNotExists, options.and(SequenceOptions.read(in)), owner);
        }
        if (in.accept("EXTENSION")) {
            return createExtension();
        } else if (in.accept("TYPE")) {
            return TypeParser.create(in);
        } else if (in.accept("CAST")) {
            return TypeParser.cast(in);
        }
        boolean unique = in.accept("UNIQUE");
        in.acceptAny("CLUSTERED", "NONCLUSTERED", "BITMAP");
        if (!in.accept("INDEX")) {
            throw unknownObject("CREATE");
        }
        return createIndex(unique);
    }

    private Definition createExtension() {
        clauses.ifNotExists();
        clauses.only(EXTENSIONS, "The extension ", "");
        in.accept("WITH");
        if (in.accept("SCHEMA")) {
            in.name();
        }
        return new Definition.CreateExtension();
    }

    private Definition createDatabase() {
        boolean ifNotExists = clauses.ifNotExists();
        Name name = in.name();
        return new Definition.CreateDatabase(name, ifNotExists, databaseOptions());
    }

    private @Nullable Collation databaseOptions() {
        TextOptions text = new TextOptions(in, clauses);
        while (!in.atEnd()) {
            if (!in.acceptAny("WITH", "DEFAULT")
                    && !text.read()
                    && !(in.at("ENCRYPTION") && StorageClauses.ofMySqlTable(in, clauses))) {
                throw in.unsupported("The database option " + in.peek().text());
            }
        }
        return text.asDefault();
    }

    private Definition createView(boolean orReplace, boolean temporary) {
        boolean recursive = in.accept("RECURSIVE");
        in.expect("VIEW");
        boolean ifNotExists = clauses.ifNotExists();
        QualifiedName name = clauses.newName(temporary);
        List<Name> columns = recursive ? in.parenthesized(in::name) : clauses.optionalNames();
        clauses.refuse("WITH SCHEMABINDING", "WITH ENCRYPTION");
        clauses.storageOption();
        in.expect("AS");
        SqlText query = recursive ? recursion(name.name(), columns, clauses.query()) : clauses.query();
        clauses.refuse("WITH CHECK OPTION", "WITH LOCAL CHECK OPTION", "WITH CASCADED CHECK OPTION", "WITH READ ONLY");
        return new Definition.CreateView(name, orReplace, ifNotExists, columns, query);
    }

    /** The query that a recursive view stands for. It starts earlier, so that errors keep their column. */
    private static SqlText recursion(Name view, List<Name> columns, SqlText body) {
        String name = Name.quote(view.text());
        String list = columns.stream().map(column -> Name.quote(column.text())).collect(Collectors.joining(", "));
        String head = "WITH RECURSIVE " + name + " (" + list + ") AS (";
        Position start = new Position(body.position().line(), body.position().column() - head.length());
        return new SqlText(head + body.sql() + ") SELECT " + list + " FROM " + name, start, body.mode());
    }

    private Definition createIndex(boolean unique) {
        // CONCURRENTLY changes nothing, because RethinkDB builds every index without blocking writes.
        in.accept("CONCURRENTLY");
        boolean ifNotExists = clauses.ifNotExists();
        Name name = in.at("ON") ? null : in.qualifiedName().name();
        ElementParser elements = new ElementParser(in, clauses);
        elements.indexMethod();
        in.expect("ON");
        in.accept("ONLY");
        QualifiedName table = in.qualifiedName();
        String method = elements.indexMethod();
        if (unique && !method.equals("btree") && in.mode().has(SqlMode.Choice.STRICT_SPELLING)) {
            throw in.unsupported("A unique index USING " + method);
        }
        TableElement index = elements.index(name, unique, method.equals("gin"));

        return new Definition.CreateIndex(table, index, unique, ifNotExists);
    }

    private Definition drop() {
        boolean temporary = followsMySql() && in.accept("TEMPORARY");
        if (!in.atAny("DATABASE", "SCHEMA", "TABLE", "VIEW", "INDEX", "SEQUENCE", "TYPE")) {
            throw unknownObject("DROP");
        }
        Token object = in.next();
        if (object.is("INDEX")) {
            in.accept("CONCURRENTLY");
        }
        boolean ifExists = clauses.ifExists();
        if (object.is("DATABASE") || (object.is("SCHEMA") && followsMySql())) {
            return new Definition.DropDatabase(in.name(), ifExists, false);
        } else if (object.is("SCHEMA")) {
            return new Definition.DropDatabase(in.name(), ifExists, !clauses.cascade());
        } else if (object.is("INDEX")) {
            List<QualifiedName> indexes = in.list(in::qualifiedName);
            QualifiedName table = in.accept("ON") ? in.qualifiedName() : null;
            // Even with CASCADE, an index that a foreign key needs is refused.
            clauses.cascade();
            while (StorageClauses.ofMySqlChange(in)) {
                in.accept(",");
            }
            return new Definition.DropIndex(indexes, table, ifExists);
        }
        List<QualifiedName> names = in.list(() -> clauses.newName(temporary));
        // MySQL reads CASCADE, and does nothing for it.
        boolean cascade = clauses.cascade() && !followsMySql();
        if (!in.mode().has(SqlMode.Choice.STRICT_SPELLING)) {
            in.accept("PURGE");
        }
        if (object.is("TABLE")) {
            return new Definition.DropTable(names, ifExists, cascade);
        } else if (object.is("TYPE")) {
            return new Definition.DropType(names, ifExists, cascade);
        }
        return object.is("VIEW")
                ? new Definition.DropView(names, ifExists, cascade)
                : new Definition.DropSequence(names, ifExists, cascade);
    }

    private Definition alter() {
        viewOptions();
        if (in.accept("TABLE")) {
            return new AlterParser(in, clauses).alter();
        } else if (followsMySql() && in.at("VIEW")) {
            return createView(true, false);
        } else if (followsMySql() && in.acceptAny("DATABASE", "SCHEMA")) {
            Name database = in.atAny("DEFAULT", "CHARACTER", "CHARSET", "COLLATE") ? null : in.name();
            Collation collation = databaseOptions();
            if (collation == null) {
                throw in.expected("CHARACTER SET or COLLATE");
            }
            return new Definition.AlterDatabase(database, collation);
        } else if (in.accept("TYPE")) {
            return TypeParser.alter(in, clauses);
        } else if (in.atAny("VIEW", "INDEX")) {
            return rename(in.next().is("VIEW") ? Definition.Renamed.VIEW : Definition.Renamed.INDEX);
        } else if (in.at("SCHEMA") && in.peek(2).is("OWNER")) {
            in.next();
            Name schema = in.name();
            clauses.owner();
            return new Definition.SetOwner(new QualifiedName(schema, schema), true);
        } else if (!in.accept("SEQUENCE")) {
            throw unknownObject("ALTER");
        }
        boolean ifExists = clauses.ifExists();
        QualifiedName name = in.qualifiedName();
        clauses.refuse("RENAME", "SET SCHEMA");
        if (clauses.owner()) {
            return new Definition.SetOwner(name, ifExists);
        } else if (in.atEnd()) {
            throw in.expected("a sequence option");
        }
        SequenceOptions options = SequenceOptions.read(in);
        Definition.Owner owner = owner();
        return new Definition.AlterSequence(name, ifExists, options.and(SequenceOptions.read(in)), owner);
    }

    private Definition.@Nullable Owner owner() {
        if (!in.accept("OWNED", "BY")) {
            return null;
        } else if (!in.peek(1).is(".") && in.accept("NONE")) {
            return new Definition.Owner(null, null);
        }
        return new Definition.Owner(tableOfColumn(), in.name());
    }

    /** Reads all but the last part of a column's full name. */
    private QualifiedName tableOfColumn() {
        QualifiedName table;
        if (in.peek(3).is(".") && !in.peek(5).is(".")) {
            Name database = in.name();
            in.expect(".");
            table = new QualifiedName(database, in.name());
        } else {
            table = in.peek(3).is(".") ? in.qualifiedName() : new QualifiedName(null, in.name());
        }
        in.expect(".");
        return table;
    }

    private Definition rename(Definition.Renamed kind) {
        boolean ifExists = clauses.ifExists();
        QualifiedName name = in.qualifiedName();
        if (kind == Definition.Renamed.VIEW && clauses.owner()) {
            return new Definition.SetOwner(name, ifExists);
        } else if (!in.accept("RENAME", "TO")) {
            throw in.unsupported("Any ALTER " + kind + " but RENAME TO");
        }
        return new Definition.RenameTable(name, ifExists, new QualifiedName(null, in.name()), kind);
    }

    private Definition comment() {
        in.expect("ON");
        if (in.atAny("EXTENSION", "SCHEMA", "DATABASE", "TYPE", "INDEX", "SEQUENCE", "CONSTRAINT")) {
            Token kind = in.next();
            in.qualifiedName();
            if (kind.is("CONSTRAINT")) {
                in.expect("ON");
                in.qualifiedName();
            }
            in.expect("IS");
            if (!in.accept("NULL")) {
                in.string();
            }
            return new Definition.UnkeptComment(kind.text().toUpperCase(Locale.ROOT));
        }
        QualifiedName table;
        Name column = null;
        if (in.acceptAny("TABLE", "VIEW")) {
            table = in.qualifiedName();
        } else if (in.accept("COLUMN")) {
            table = tableOfColumn();
            column = in.name();
        } else {
            throw unknownObject("COMMENT ON");
        }
        in.expect("IS");
        return new Definition.Comment(table, column, in.accept("NULL") ? null : in.string());
    }

    private Definition analyze() {
        if (!in.peek(1).is(".")
                && (in.peek(1).isName() || in.mode().has(SqlMode.Choice.STRICT_SPELLING))
                && !in.fork(1).atAny("PIN", "UNPIN")) {
            in.accept("VERBOSE");
        }
        in.accept("TABLE");
        QualifiedName table = in.atEnd() ? null : in.qualifiedName();
        if (in.accept("PIN")) {
            return new Definition.Analyze(table, Definition.Pinning.PIN);
        }
        return new Definition.Analyze(table, in.accept("UNPIN") ? Definition.Pinning.UNPIN : Definition.Pinning.KEEP);
    }

    private SqlError unknownObject(String verb) {
        if (in.at("PROC") || in.at("CONSTRAINT", "TRIGGER")) {
            return in.unsupported(verb + (in.at("PROC") ? " PROCEDURE" : " TRIGGER"));
        }
        return in.peek().type() == Token.Type.WORD
                ? in.unsupported(verb + " " + in.peek().text().toUpperCase(Locale.ROOT))
                : in.expected("a kind of object, such as TABLE");
    }
}
