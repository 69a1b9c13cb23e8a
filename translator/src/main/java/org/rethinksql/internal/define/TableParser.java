package org.rethinksql.internal.define;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.lex.TokenCursor;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.schema.QualifiedName;
import org.rethinksql.internal.value.SqlMode;

/** Reads what follows CREATE TABLE. */
final class TableParser {
    private final TokenCursor in;
    private final Clauses clauses;
    private final ElementParser elementParser;

    TableParser(TokenCursor in, Clauses clauses) {
        this.in = in;
        this.clauses = clauses;
        this.elementParser = new ElementParser(in, clauses);
    }

    Definition create(boolean temporary) {
        boolean ifNotExists = clauses.ifNotExists();
        if (in.at("#")) {
            throw in.unsupported("A temporary table named with # in place of CREATE TEMP TABLE");
        }
        // SQL Server's #t is temporary.
        boolean hashed = in.peek().text().matches("#[^#].*")
                && !followsMySql()
                && !in.mode().has(SqlMode.Choice.STRICT_SPELLING);
        QualifiedName name = clauses.newName(temporary || hashed);
        TextOptions text = new TextOptions(in, clauses);
        clauses.refuse("OF", "PARTITION OF");
        boolean bracketed = followsMySql() && in.accept("(", "LIKE");
        if (bracketed || in.accept("LIKE")) {
            var like = new TableElement.Like(in.qualifiedName(), 0, EnumSet.allOf(TableElement.Like.Part.class));
            if (bracketed) {
                in.expect(")");
            }
            return new Definition.CreateTable(
                    name, ifNotExists, List.of(), List.of(like), null, Definition.OnCommit.PRESERVE_ROWS, null);
        } else if (in.atAny("AS", "SELECT", "WITH", "WITHOUT", "USING", "TABLESPACE", "ON")
                || atNamesBeforeQuery()
                || (followsMySql() && (!in.at("(") || in.at("(", "SELECT")))) {
            List<Name> columns = followsMySql() ? List.of() : clauses.optionalNames();
            Definition.OnCommit onCommit = storageOptions();
            String comment = followsMySql() && !in.at("WITH") ? options(new ArrayList<>(), text) : null;
            in.accept("AS");
            SqlText query = clauses.query();
            boolean withData = in.accept("WITH", "DATA") || !in.accept("WITH", "NO", "DATA");
            var table = new Definition.CreateTable(
                    name, ifNotExists, List.of(), List.of(), comment, onCommit, text.asDefault());
            return new Definition.CreateTableAs(table, columns, query, withData);
        }
        List<ColumnDefinition> columns = new ArrayList<>();
        List<TableElement> elements = new ArrayList<>();
        in.expect("(");
        if (!in.at(")")) {
            do {
                clauses.refuse("FULLTEXT KEY", "FULLTEXT INDEX", "SPATIAL KEY", "SPATIAL INDEX", "EXCLUDE USING");
                if (in.accept("LIKE")) {
                    elements.add(elementParser.like(columns.size()));
                } else if (elementParser.atElement()) {
                    elements.add(elementParser.element());
                } else {
                    columns.add(ColumnParser.read(in, clauses, elements));
                }
                // SQL Server allows a comma after the last element.
            } while (in.accept(",")
                    && !(in.at(")") && !followsMySql() && !in.mode().has(SqlMode.Choice.STRICT_SPELLING)));
        }
        in.expect(")");
        Definition.OnCommit onCommit = storageOptions();
        String comment = options(columns, text);
        var table =
                new Definition.CreateTable(name, ifNotExists, columns, elements, comment, onCommit, text.asDefault());
        if (in.atEnd()) {
            return table;
        } else if (!followsMySql()) {
            throw in.unsupported("A query after the definitions of a table's columns");
        }
        in.accept("AS");
        return new Definition.CreateTableAs(table, List.of(), clauses.query(), true);
    }

    private Definition.OnCommit storageOptions() {
        Definition.OnCommit onCommit = Definition.OnCommit.PRESERVE_ROWS;
        do {
            if (in.accept("ON", "COMMIT")) {
                onCommit = onCommit();
            }
        } while (clauses.storageOption());
        return onCommit;
    }

    private Definition.OnCommit onCommit() {
        for (Definition.OnCommit action : Definition.OnCommit.values()) {
            if (in.accept(action.name().split("_", -1))) {
                return action;
            }
        }
        throw in.expected("PRESERVE ROWS, DELETE ROWS or DROP");
    }

    private boolean atNamesBeforeQuery() {
        int ahead = 1;
        while (in.peek(ahead).isName() && in.peek(ahead + 1).is(",")) {
            ahead += 2;
        }
        return in.at("(")
                && in.peek(ahead + 1).is(")")
                && in.fork(ahead + 2).atAny("AS", "WITH", "ON", "USING", "TABLESPACE");
    }

    /** Reads the options of a table that are not PostgreSQL's, and returns its comment. */
    private @Nullable String options(List<ColumnDefinition> columns, TextOptions text) {
        String comment = null;
        while (!in.atEnd() && !in.atAny("AS", "SELECT", "(")) {
            in.accept("DEFAULT");
            if (in.accept("COMMENT")) {
                in.accept("=");
                comment = in.string();
            } else if (in.accept("AUTO_INCREMENT")) {
                in.accept("=");
                long start = Math.max(1, in.integer());
                columns.replaceAll(column -> column.identity() == null ? column : startingAt(column, start));
            } else if (!text.read()
                    && !StorageClauses.ofMySqlTable(in, clauses)
                    && !StorageClauses.ofOthers(in)
                    && !in.accept("WITHOUT", "ROWID")
                    && !in.acceptAny("STRICT", ",")) {
                throw in.peek().isName()
                        ? in.unsupported("The table option " + in.peek().text())
                        : in.expected("the end of the statement");
            }
        }
        return comment;
    }

    /** In MySQL, TRUNCATE starts again from 1 whatever the first value was. */
    private ColumnDefinition startingAt(ColumnDefinition column, long start) {
        var identity = new ColumnDefinition.Identity(
                false, followsMySql() ? SequenceOptions.restarting(start) : SequenceOptions.counting(start, null));
        return new ColumnDefinition(
                column.name(), column.type(), true, null, identity, column.comment(), false, column.options());
    }

    private boolean followsMySql() {
        return in.mode().has(SqlMode.Choice.MYSQL_TABLES);
    }
}
