package org.rethinksql.internal.define;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.lex.TokenCursor;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.schema.QualifiedName;
import org.rethinksql.internal.value.Collation;
import org.rethinksql.internal.value.SqlMode;

/** Reads what follows ALTER TABLE. */
final class AlterParser {
    private final TokenCursor in;
    private final Clauses clauses;
    private final ElementParser elementParser;
    private final List<Alteration> into = new ArrayList<>();
    private @Nullable QualifiedName newName;

    AlterParser(TokenCursor in, Clauses clauses) {
        this.in = in;
        this.clauses = clauses;
        this.elementParser = new ElementParser(in, clauses);
    }

    Definition alter() {
        boolean ifExists = clauses.ifExists();
        in.accept("ONLY");
        QualifiedName name = in.qualifiedName();
        if (in.accept("RESUME")) {
            return new Definition.Resume(name);
        } else if (in.at("OWNER", "TO") && in.fork(3).atEnd() && clauses.owner()) {
            return new Definition.SetOwner(name, ifExists);
        }
        do {
            alteration();
        } while (in.accept(",") || (followsMySql() && !in.atEnd() && atTableOption()));
        Definition alter = new Definition.AlterTable(name, ifExists, into);
        if (newName == null) {
            return alter;
        }
        Definition rename = new Definition.RenameTable(name, ifExists, newName, Definition.Renamed.TABLE);
        if (!into.isEmpty() && !followsMySql()) {
            throw SqlError.unsupported("RENAME TO beside another action")
                    .at(newName.name().position());
        }
        return into.isEmpty() ? rename : new Definition.Several(List.of(alter, rename));
    }

    private boolean followsMySql() {
        return in.mode().has(SqlMode.Choice.MYSQL_TABLES);
    }

    /** Whether the spellings of Oracle and SQL Server apply. */
    private boolean isNative() {
        return !followsMySql() && !in.mode().has(SqlMode.Choice.STRICT_SPELLING);
    }

    private void alteration() {
        // Rows are checked in either case.
        if (isNative() && !in.accept("WITH", "CHECK")) {
            in.accept("WITH", "NOCHECK");
        }
        if (in.accept("ADD")) {
            if (in.accept("(")) {
                do {
                    add();
                } while (in.accept(","));
                in.expect(")");
            } else {
                add();
            }
        } else if (in.accept("DROP")) {
            drop();
        } else if (in.accept("RENAME")) {
            rename();
        } else if (followsMySql() && in.accept("ALTER", "INDEX")) {
            // Whether the planner may use an index changes no answer.
            in.name();
            in.expect(in.at("VISIBLE") ? "VISIBLE" : "INVISIBLE");
            into.add(new Alteration.Tune(null));
        } else if (in.accept("ALTER", "CONSTRAINT")) {
            into.add(new Alteration.SetDeferral(in.name(), elementParser.attributes()));
        } else if (in.accept("ALTER")) {
            in.accept("COLUMN");
            alterColumn(in.name());
        } else if (isNative() && in.accept("MODIFY", "(")) {
            do {
                modifyParts();
            } while (in.accept(","));
            in.expect(")");
        } else if (isNative() && atOracleModify()) {
            in.next();
            modifyParts();
        } else if (in.atAny("MODIFY", "CHANGE")) {
            redefine(in.next().is("CHANGE"));
        } else if (in.accept("VALIDATE", "CONSTRAINT")
                || (isNative() && (in.accept("CHECK", "CONSTRAINT") || in.accept("ENABLE", "CONSTRAINT")))) {
            into.add(in.accept("ALL") ? new Alteration.Tune(null) : new Alteration.ValidateConstraint(in.name()));
        } else if (tuning()) {
            into.add(new Alteration.Tune(null));
        } else if (!tableOption() && !continuesList()) {
            throw in.peek().isName()
                    ? in.unsupported("ALTER TABLE ... " + in.peek().text().toUpperCase(Locale.ROOT))
                    : in.expected("ADD, DROP, ALTER or RENAME");
        }
    }

    /** In SQL Server, one ADD or DROP COLUMN takes a list. */
    private boolean continuesList() {
        Alteration last = into.isEmpty() || !isNative() ? null : into.get(into.size() - 1);
        if (last instanceof Alteration.AddColumn || last instanceof Alteration.Add) {
            add();
            return true;
        } else if (last instanceof Alteration.DropColumn
                && (in.fork(1).atEnd() || in.peek(1).is(","))) {
            into.add(new Alteration.DropColumn(in.name(), false, false));
            return true;
        }
        return false;
    }

    private boolean tuning() {
        if (in.atAny("SET", "RESET") && in.peek(1).is("(")) {
            in.next();
            clauses.storageParameters();
            return true;
        }
        return in.accept("SET", "LOGGED")
                || in.accept("SET", "UNLOGGED")
                || in.accept("SET", "WITHOUT", "OIDS")
                || clauses.owner()
                || (followsMySql()
                        && (in.accept("DISABLE", "KEYS")
                                || in.accept("ENABLE", "KEYS")
                                || in.accept("FORCE")
                                || StorageClauses.ofMySqlChange(in)
                                || StorageClauses.ofMySqlTable(in, clauses)));
    }

    /** MySQL's table options need no commas between them. */
    private boolean atTableOption() {
        return in.peek(1).is("=") || in.atAny("DEFAULT", "CHARACTER", "CHARSET", "COLLATE", "COMMENT", "ENGINE");
    }

    private boolean tableOption() {
        if (in.accept("AUTO_INCREMENT")) {
            in.accept("=");
            into.add(new Alteration.AlterIdentity(null, SequenceOptions.restarting(in.integer())));
            return true;
        } else if (!followsMySql()) {
            return false;
        } else if (in.accept("COMMENT")) {
            in.accept("=");
            into.add(new Alteration.SetComment(in.string()));
            return true;
        }
        boolean convert = in.accept("CONVERT", "TO");
        TextOptions text = new TextOptions(in, clauses);
        do {
            in.accept("DEFAULT");
        } while (text.read() && in.atAny("DEFAULT", "COLLATE"));
        Collation collation = text.asDefault();
        return collation != null && into.add(new Alteration.SetCollation(collation, convert));
    }

    private void rename() {
        if (in.acceptAny("TO", "AS")
                || (followsMySql()
                        && !in.atAny("COLUMN", "INDEX", "KEY")
                        && !in.peek(1).is("TO"))) {
            newName = in.qualifiedName();
            return;
        }
        boolean index = followsMySql() && in.acceptAny("INDEX", "KEY");
        boolean constraint = !in.accept("COLUMN") && in.accept("CONSTRAINT");
        Name from = in.name();
        in.expect("TO");
        Name to = in.name();
        if (index) {
            into.add(new Alteration.RenameIndex(from, to));
        } else {
            into.add(constraint ? new Alteration.RenameConstraint(from, to) : new Alteration.RenameColumn(from, to));
        }
    }

    private void add() {
        if (isNative()
                && (in.at("DEFAULT") || (in.at("CONSTRAINT") && in.peek(2).is("DEFAULT")))) {
            Name name = elementParser.constraintName();
            in.expect("DEFAULT");
            SqlText value = clauses.defaultValue();
            in.expect("FOR");
            into.add(new Alteration.SetDefault(in.name(), value, name));
            return;
        } else if (!in.accept("COLUMN") && elementParser.atElement()) {
            into.add(new Alteration.Add(elementParser.element()));
            return;
        } else if (followsMySql() && in.accept("(")) {
            do {
                add();
            } while (in.accept(","));
            in.expect(")");
            return;
        }
        boolean ifNotExists = clauses.ifNotExists();
        List<TableElement> elements = new ArrayList<>();
        ColumnDefinition column = ColumnParser.readPlaced(in, clauses, elements);
        into.add(new Alteration.AddColumn(column, elements, ifNotExists));
        place(column.name());
    }

    private void place(Name column) {
        if (in.atAny("FIRST", "AFTER")) {
            into.add(new Alteration.Move(column, in.next().is("AFTER") ? in.name() : null));
        }
    }

    private void redefine(boolean renames) {
        in.accept("COLUMN");
        Name column = renames ? in.name() : in.peek().toName();
        List<TableElement> elements = new ArrayList<>();
        ColumnDefinition definition = ColumnParser.readPlaced(in, clauses, elements);
        into.add(new Alteration.Redefine(column, definition));
        elements.forEach(element -> into.add(new Alteration.Add(element)));
        place(definition.name());
    }

    /** Whether a MODIFY has no type or one of Oracle's, and no clause that needs a whole definition. */
    private boolean atOracleModify() {
        if (!in.at("MODIFY") || !in.fork(2).atAny("NOT", "NULL", "DEFAULT", "VARCHAR2", "NVARCHAR2", "NUMBER", "RAW")) {
            return false;
        }
        TokenCursor rest = in.fork(2);
        while (!rest.atEnd()
                && !rest.atAny(
                        "PRIMARY",
                        "UNIQUE",
                        "CHECK",
                        "REFERENCES",
                        "COMMENT",
                        "COLLATE",
                        "GENERATED",
                        "IDENTITY",
                        "AUTO_INCREMENT")) {
            rest.next();
        }
        return rest.atEnd();
    }

    /** Oracle's MODIFY, which keeps the parts that it does not name. */
    private void modifyParts() {
        Name column = in.name();
        if (!in.atAny("NOT", "NULL", "DEFAULT", "CONSTRAINT")) {
            into.add(new Alteration.SetType(column, WrittenType.read(in), null));
        }
        if (in.accept("DEFAULT")) {
            into.add(new Alteration.SetDefault(column, clauses.defaultValue("NOT", "NULL", "CONSTRAINT"), null));
        }
        elementParser.constraintName();
        nullability(column);
        in.accept("ENABLE");
    }

    private void nullability(Name column) {
        if (in.at("NOT", "NULL") || in.at("NULL")) {
            into.add(new Alteration.SetNotNull(column, in.accept("NOT")));
            in.next();
        }
    }

    private void drop() {
        if (in.accept("PRIMARY", "KEY")) {
            into.add(new Alteration.DropConstraint(null, false, clauses.cascade(), false));
        } else if (in.acceptAny("CONSTRAINT", "CHECK") || in.accept("FOREIGN", "KEY")) {
            boolean foreign = in.peek(-1).is("KEY");
            boolean ifExists = clauses.ifExists();
            into.add(new Alteration.DropConstraint(in.name(), ifExists, clauses.cascade(), foreign));
        } else if (atIndexName() && in.acceptAny("INDEX", "KEY")) {
            boolean ifExists = clauses.ifExists();
            into.add(new Alteration.DropIndex(in.name(), ifExists));
        } else if (isNative() && in.at("(")) {
            List<Name> columns = in.parenthesized(in::name);
            boolean cascade = clauses.cascade();
            columns.forEach(column -> into.add(new Alteration.DropColumn(column, false, cascade)));
        } else {
            in.accept("COLUMN");
            boolean ifExists = clauses.ifExists();
            into.add(new Alteration.DropColumn(in.name(), ifExists, clauses.cascade()));
        }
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

    private void alterIdentity(Name column) {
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

    private void alterColumn(Name column) {
        if (in.accept("SET", "DEFAULT")) {
            into.add(new Alteration.SetDefault(column, clauses.expression(), null));
        } else if (in.accept("DROP", "DEFAULT")) {
            into.add(new Alteration.SetDefault(column, null, null));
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
            alterIdentity(column);
        } else if (columnTuning()) {
            into.add(new Alteration.Tune(column));
        } else if (in.accept("SET", "DATA", "TYPE") || in.accept("TYPE") || !in.atAny("SET", "DROP", "RESET")) {
            WrittenType type = WrittenType.read(in);
            TextOptions text = new TextOptions(in, clauses);
            text.read();
            into.add(new Alteration.SetType(
                    column, text.applyTo(type), in.accept("USING") ? clauses.expression() : null));
            nullability(column);
        } else {
            throw in.unsupported(
                    "ALTER COLUMN ... " + in.peek().text() + " " + in.peek(1).text());
        }
    }
}
