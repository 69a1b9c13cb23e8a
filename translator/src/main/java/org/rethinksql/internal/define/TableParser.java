package org.rethinksql.internal.define;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.lex.TokenCursor;
import org.rethinksql.internal.lex.TypeNames;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.schema.QualifiedName;
import org.rethinksql.internal.value.SqlType;

/** Reads what follows CREATE TABLE and ALTER TABLE. */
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
        QualifiedName name = clauses.newName(temporary);
        clauses.refuse("OF", "PARTITION OF");
        if (in.accept("LIKE")) {
            var like = new TableElement.Like(in.qualifiedName(), 0, EnumSet.allOf(TableElement.Like.Part.class));
            return new Definition.CreateTable(
                    name, ifNotExists, List.of(), List.of(like), null, Definition.OnCommit.PRESERVE_ROWS);
        } else if (in.atAny("AS", "SELECT", "WITH", "WITHOUT", "USING", "TABLESPACE", "ON") || atNamesBeforeQuery()) {
            List<Name> columns = clauses.optionalNames();
            Definition.OnCommit onCommit = storageOptions();
            in.accept("AS");
            SqlText query = clauses.query();
            boolean withData = in.accept("WITH", "DATA") || !in.accept("WITH", "NO", "DATA");
            return new Definition.CreateTableAs(name, ifNotExists, columns, query, withData, onCommit);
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
            } while (in.accept(","));
        }
        in.expect(")");
        Definition.OnCommit onCommit = storageOptions();
        String comment = options(columns);
        return new Definition.CreateTable(name, ifNotExists, columns, elements, comment, onCommit);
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

    /** Reads the options after the column list, and returns the table's comment. */
    private @Nullable String options(List<ColumnDefinition> columns) {
        String comment = null;
        while (!in.atEnd()) {
            in.accept("DEFAULT");
            if (in.accept("COMMENT")) {
                in.accept("=");
                comment = in.string();
            } else if (in.accept("ENGINE")) {
                // InnoDB is how MySQL asks for foreign keys and transactions, which every declared table has.
                clauses.only(Set.of("innodb"), "The engine ", "");
            } else if (in.accept("AUTO_INCREMENT")) {
                in.accept("=");
                long start = in.integer();
                columns.replaceAll(column -> column.identity() == null ? column : startingAt(column, start));
            } else if (!clauses.textOption() && !in.accept("WITHOUT", "ROWID") && !in.acceptAny("STRICT", ",")) {
                throw in.peek().isName()
                        ? in.unsupported("The table option " + in.peek().text())
                        : in.expected("the end of the statement");
            }
        }
        return comment;
    }

    private static ColumnDefinition startingAt(ColumnDefinition column, long start) {
        var identity = new ColumnDefinition.Identity(false, SequenceOptions.counting(start, null));
        return new ColumnDefinition(column.name(), column.type(), true, null, identity, column.comment(), false);
    }

    Definition alter() {
        boolean ifExists = clauses.ifExists();
        in.accept("ONLY");
        QualifiedName name = in.qualifiedName();
        if (in.accept("RENAME", "TO") || in.accept("RENAME", "AS")) {
            return new Definition.RenameTable(name, ifExists, in.qualifiedName(), Definition.Renamed.TABLE);
        } else if (in.accept("RESUME")) {
            return new Definition.Resume(name);
        }
        List<Alteration> alterations = new ArrayList<>();
        do {
            alteration(alterations);
        } while (in.accept(","));
        return new Definition.AlterTable(name, ifExists, alterations);
    }

    private void alteration(List<Alteration> into) {
        if (in.accept("ADD")) {
            into.addAll(in.at("(") ? in.parenthesized(this::add) : List.of(add()));
        } else if (in.accept("DROP")) {
            into.add(drop());
        } else if (in.accept("RENAME")) {
            boolean constraint = !in.accept("COLUMN") && in.accept("CONSTRAINT");
            Name from = in.name();
            in.expect("TO");
            Name to = in.name();
            into.add(constraint ? new Alteration.RenameConstraint(from, to) : new Alteration.RenameColumn(from, to));
        } else if (in.accept("ALTER")) {
            in.accept("COLUMN");
            alterColumn(in.name(), into);
        } else if (in.atAny("MODIFY", "CHANGE")) {
            boolean renames = in.next().is("CHANGE");
            in.accept("COLUMN");
            Name column = renames ? in.name() : in.peek().toName();
            List<TableElement> elements = new ArrayList<>();
            into.add(new Alteration.Redefine(column, ColumnParser.read(in, clauses, elements)));
            elements.forEach(element -> into.add(new Alteration.Add(element)));
        } else if (in.accept("AUTO_INCREMENT")) {
            in.accept("=");
            into.add(new Alteration.AlterIdentity(null, SequenceOptions.restarting(in.integer())));
        } else if (in.atAny("SET", "RESET") && in.peek(1).is("(")) {
            in.next();
            clauses.storageParameters();
            into.add(new Alteration.Tune(null));
        } else if (in.accept("VALIDATE", "CONSTRAINT")) {
            into.add(new Alteration.ValidateConstraint(in.name()));
        } else if (in.accept("SET", "LOGGED") || in.accept("SET", "UNLOGGED") || in.accept("SET", "WITHOUT", "OIDS")) {
            into.add(new Alteration.Tune(null));
        } else if (in.peek().isName()) {
            throw in.unsupported("ALTER TABLE ... " + in.peek().text().toUpperCase(Locale.ROOT));
        } else {
            throw in.expected("ADD, DROP, ALTER or RENAME");
        }
    }

    private Alteration add() {
        if (!in.accept("COLUMN") && elementParser.atElement()) {
            return new Alteration.Add(elementParser.element());
        }
        boolean ifNotExists = clauses.ifNotExists();
        List<TableElement> elements = new ArrayList<>();
        return new Alteration.AddColumn(ColumnParser.read(in, clauses, elements), elements, ifNotExists);
    }

    private Alteration drop() {
        if (in.accept("PRIMARY", "KEY")) {
            return new Alteration.DropConstraint(null, false, clauses.cascade());
        } else if (in.acceptAny("CONSTRAINT", "CHECK") || in.accept("FOREIGN", "KEY")) {
            boolean ifExists = clauses.ifExists();
            return new Alteration.DropConstraint(in.name(), ifExists, clauses.cascade());
        } else if (atIndexName() && in.acceptAny("INDEX", "KEY")) {
            boolean ifExists = clauses.ifExists();
            return new Alteration.DropIndex(in.name(), ifExists);
        }
        in.accept("COLUMN");
        boolean ifExists = clauses.ifExists();
        return new Alteration.DropColumn(in.name(), ifExists, clauses.cascade());
    }

    /** Tells MySQL's {@code DROP KEY name} from {@code DROP key} and {@code DROP key CASCADE}, which drop a column. */
    private boolean atIndexName() {
        return in.peek(1).isName() && !in.fork(1).atAny("CASCADE", "RESTRICT");
    }

    private boolean atIdentityOption() {
        return in.at("RESTART")
                || (in.at("SET")
                        && in.fork(1)
                                .atAny(
                                        "GENERATED",
                                        "INCREMENT",
                                        "START",
                                        "MINVALUE",
                                        "MAXVALUE",
                                        "NO",
                                        "CYCLE",
                                        "CACHE"));
    }

    private void alterIdentity(Name column, List<Alteration> into) {
        SequenceOptions options = SequenceOptions.NONE;
        while (atIdentityOption()) {
            if (in.accept("SET", "GENERATED", "ALWAYS")) {
                into.add(new Alteration.SetGenerated(column, true));
            } else if (in.accept("SET", "GENERATED")) {
                in.expect("BY", "DEFAULT");
                into.add(new Alteration.SetGenerated(column, false));
            } else {
                in.accept("SET");
                options = options.and(SequenceOptions.read(in));
            }
        }
        into.add(new Alteration.AlterIdentity(column, options));
    }

    private boolean columnTuning() {
        if (in.accept("SET", "STATISTICS")) {
            in.integer();
        } else if (in.atAny("SET", "RESET") && in.peek(1).is("(")) {
            in.next();
            clauses.storageParameters();
        } else {
            return in.fork(1).atAny("STORAGE", "COMPRESSION") && in.accept("SET") && clauses.columnStorage();
        }
        return true;
    }

    private void alterColumn(Name column, List<Alteration> into) {
        if (in.accept("SET", "DEFAULT")) {
            into.add(new Alteration.SetDefault(column, clauses.expression()));
        } else if (in.accept("DROP", "DEFAULT")) {
            into.add(new Alteration.SetDefault(column, null));
        } else if (in.accept("SET", "NOT", "NULL")) {
            into.add(new Alteration.SetNotNull(column, true));
        } else if (in.accept("DROP", "NOT", "NULL") || in.accept("SET", "NULL")) {
            into.add(new Alteration.SetNotNull(column, false));
        } else if (in.accept("RENAME", "TO")) {
            into.add(new Alteration.RenameColumn(column, in.name()));
        } else if (in.accept("ADD", "GENERATED")) {
            into.add(new Alteration.AddIdentity(column, ColumnParser.generated(in)));
        } else if (in.accept("DROP", "IDENTITY")) {
            into.add(new Alteration.DropIdentity(column, clauses.ifExists()));
        } else if (in.accept("DROP", "EXPRESSION")) {
            into.add(new Alteration.DropExpression(column, clauses.ifExists()));
        } else if (atIdentityOption()) {
            alterIdentity(column, into);
        } else if (columnTuning()) {
            into.add(new Alteration.Tune(column));
        } else if (in.accept("SET", "DATA", "TYPE") || in.accept("TYPE") || !in.atAny("SET", "DROP", "RESET")) {
            SqlType type = TypeNames.forColumn(TypeNames.read(in), in.mode());
            clauses.textOption();
            into.add(new Alteration.SetType(column, type, in.accept("USING") ? clauses.expression() : null));
            if (in.at("NOT", "NULL") || in.at("NULL")) {
                into.add(new Alteration.SetNotNull(column, in.accept("NOT")));
                in.next();
            }
        } else {
            throw in.unsupported(
                    "ALTER COLUMN ... " + in.peek().text() + " " + in.peek(1).text());
        }
    }
}
