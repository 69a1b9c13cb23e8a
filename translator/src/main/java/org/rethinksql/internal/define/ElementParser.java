package org.rethinksql.internal.define;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.lex.Token;
import org.rethinksql.internal.lex.TokenCursor;
import org.rethinksql.internal.schema.Constraint;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.schema.QualifiedName;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.SqlMode;

/** Reads a table's constraints and indexes. */
final class ElementParser {
    private static final Pattern OPERATOR_CLASS =
            Pattern.compile("(?i)((text|varchar|bpchar)(_pattern)?|int[248]|float[48]|numeric|bool|uuid|bytea|date|time"
                    + "|timestamp(tz)?|array|jsonb(_path)?|gi(n|st)_trgm)_ops");

    private final TokenCursor in;
    private final Clauses clauses;

    ElementParser(TokenCursor in, Clauses clauses) {
        this.in = in;
        this.clauses = clauses;
    }

    /** Whether a constraint or an index comes next, and not a column. */
    boolean atElement() {
        return in.atAny("CONSTRAINT", "UNIQUE")
                || in.at("PRIMARY", "KEY")
                || in.at("FOREIGN", "KEY")
                || in.at("CHECK", "(")
                || (followsMySql() && in.atAny("FULLTEXT", "SPATIAL"))
                || atIndex();
    }

    /** Tells {@code KEY name (column)} from a column such as {@code key VARCHAR(10)}. MySQL reserves both words. */
    private boolean atIndex() {
        boolean named = in.peek(2).is("(") && in.peek(3).isName() && !in.peek(3).is("MAX");
        return in.atAny("KEY", "INDEX")
                && (in.peek(1).is("(") || named || followsMySql() || in.fork(2).atAny("CLUSTERED", "NONCLUSTERED"));
    }

    private boolean followsMySql() {
        return in.mode().has(SqlMode.Choice.MYSQL_TABLES);
    }

    /** Reads CONSTRAINT and the name, which MySQL lets one leave out. */
    @Nullable
    Name constraintName() {
        return in.accept("CONSTRAINT") && !(followsMySql() && in.atAny("PRIMARY", "UNIQUE", "FOREIGN", "CHECK"))
                ? in.name()
                : null;
    }

    TableElement element() {
        Name name = constraintName();
        if (in.accept("PRIMARY", "KEY")) {
            in.acceptAny("CLUSTERED", "NONCLUSTERED");
            Name given = followsMySql() ? nameOr(name) : name;
            TableElement.Unique key = key(given, false);
            return new TableElement.PrimaryKey(given, key.columns(), key.options());
        } else if (in.accept("UNIQUE")) {
            in.acceptAny("KEY", "INDEX", "CLUSTERED", "NONCLUSTERED");
            boolean nullsEqual = nullsEqual();
            Name given = nameOr(name);
            return followsMySql() ? index(given, true, false) : key(given, nullsEqual);
        } else if (in.accept("FOREIGN", "KEY")) {
            Name indexName = nameOr(name);
            return references(name == null ? indexName : name, in.parenthesized(in::name));
        } else if (in.accept("CHECK")) {
            in.accept("NOT", "FOR", "REPLICATION");
            TableElement check = new TableElement.Check(name, null, clauses.parenthesizedExpression());
            clauses.refuse("INITIALLY DEFERRED", "DEFERRABLE INITIALLY DEFERRED");
            attributes();
            return check;
        } else if (name == null && in.acceptAny("KEY", "INDEX")) {
            return index(nameOr(null), false, false);
        }
        clauses.refuse("EXCLUDE", "DEFAULT", "FULLTEXT", "SPATIAL");
        throw in.expected("PRIMARY KEY, UNIQUE, FOREIGN KEY or CHECK");
    }

    /** Reads the name that MySQL lets a key have after its kind, and any USING after that. */
    private @Nullable Name nameOr(@Nullable Name otherwise) {
        Name name = in.atAny("(", "USING") ? otherwise : in.name();
        in.acceptAny("CLUSTERED", "NONCLUSTERED");
        indexMethod();
        return name;
    }

    private TableElement.Unique key(@Nullable Name name, boolean nullsEqual) {
        List<Integer> prefixes = new ArrayList<>();
        List<Name> columns = in.parenthesized(() -> {
            Name column = in.name();
            prefixes.add(prefix());
            endIndexKey();
            return column;
        });
        indexOptions();
        return new TableElement.Unique(
                name, columns, new TableElement.KeyOptions(ifAny(prefixes), nullsEqual, attributes()));
    }

    /** Reads what follows PRIMARY KEY or UNIQUE in a column's definition. */
    TableElement.KeyOptions columnKeyOptions() {
        boolean nullsEqual = followsMySql() ? nullsEqual() : indexOptions();
        return new TableElement.KeyOptions(List.of(), nullsEqual, attributes());
    }

    private boolean nullsEqual() {
        return !in.accept("NULLS", "DISTINCT") && in.accept("NULLS", "NOT", "DISTINCT");
    }

    private static boolean atPrefix(TokenCursor in) {
        return in.at("(")
                && in.peek(1).type() == Token.Type.NUMBER
                && in.peek(2).is(")");
    }

    /** Reads the length after a column of a key, or gives 0. */
    private int prefix() {
        if (!atPrefix(in)) {
            return 0;
        } else if (!followsMySql()) {
            throw in.unsupported("An index on a prefix of a column");
        }
        in.expect("(");
        Token token = in.peek();
        long length = in.integer();
        if (length < 1 || length > Short.MAX_VALUE) {
            throw token.unexpected(": expected the length of a prefix");
        }
        in.expect(")");
        return (int) length;
    }

    private static List<Integer> ifAny(List<Integer> prefixes) {
        return prefixes.stream().anyMatch(length -> length > 0) ? List.copyOf(prefixes) : List.of();
    }

    /** Reads USING. RethinkDB has one kind of index, and the kind changes no answer. */
    String indexMethod() {
        if (!in.accept("USING")) {
            return "btree";
        }
        clauses.only(Set.of("btree", "hash", "brin", "gin", "gist", "spgist"), "The index method ", "");
        return in.peek(-1).text().toLowerCase(Locale.ROOT);
    }

    /** Reads what may follow an index's keys, and returns whether it has NULLS NOT DISTINCT. The rest changes only speed. */
    private boolean indexOptions() {
        boolean nullsEqual = false;
        int start;
        do {
            start = in.index();
            nullsEqual |= nullsEqual();
            if (in.accept("INCLUDE")) {
                in.parenthesized(in::name);
            } else if (!clauses.storageOption() && !StorageClauses.ofMySqlIndex(in)) {
                indexMethod();
            }
        } while (in.index() > start);
        return nullsEqual;
    }

    TableElement.Like like(int position) {
        QualifiedName source = in.qualifiedName();
        Set<TableElement.Like.Part> parts = EnumSet.noneOf(TableElement.Like.Part.class);
        while (in.atAny("INCLUDING", "EXCLUDING")) {
            boolean including = in.next().is("INCLUDING");
            List<TableElement.Like.Part> named = Arrays.stream(TableElement.Like.Part.values())
                    .filter(part -> in.atAny("ALL", part.name()))
                    .toList();
            if (named.isEmpty()) {
                throw in.expected("ALL, DEFAULTS, CONSTRAINTS, INDEXES or another part of a table");
            }
            in.next();
            if (including) {
                parts.addAll(named);
            } else {
                named.forEach(parts::remove);
            }
        }
        return new TableElement.Like(source, position, parts);
    }

    /** Reads when a constraint is checked. One that is NOT VALID is checked as any other is, so the rows must meet it. */
    Constraint.Deferral attributes() {
        Token first = in.peek();
        Boolean deferrable = null;
        boolean deferred = false;
        while (true) {
            clauses.refuse("NOT ENFORCED", "ON CONFLICT", "DISABLE");
            if (in.at("DEFERRABLE") || in.at("NOT", "DEFERRABLE")) {
                deferrable = !in.accept("NOT");
                in.next();
            } else if (in.accept("INITIALLY", "DEFERRED")) {
                deferred = true;
            } else if (!attribute()) {
                break;
            }
        }
        if (deferred && Boolean.FALSE.equals(deferrable)) {
            throw first.unexpected(": a constraint that is INITIALLY DEFERRED must be DEFERRABLE");
        } else if (deferred) {
            return Constraint.Deferral.DEFERRED;
        }
        return Boolean.TRUE.equals(deferrable) ? Constraint.Deferral.IMMEDIATE : Constraint.Deferral.NONE;
    }

    private boolean attribute() {
        return in.accept("INITIALLY", "IMMEDIATE")
                || in.accept("NOT", "VALID")
                || in.accept("NO", "INHERIT")
                || in.accept("ENFORCED")
                || (!in.mode().has(SqlMode.Choice.STRICT_SPELLING)
                        && (in.acceptAny("ENABLE", "VALIDATE", "NOVALIDATE", "RELY", "NORELY")
                                || in.accept("NOT", "FOR", "REPLICATION")));
    }

    TableElement.ForeignKey references(@Nullable Name name, List<Name> columns) {
        in.expect("REFERENCES");
        QualifiedName parent = in.qualifiedName();
        List<Name> parentColumns = clauses.optionalNames();
        if (!in.accept("MATCH", "SIMPLE") && !(columns.size() == 1 && in.accept("MATCH", "FULL"))) {
            clauses.refuse("MATCH FULL", "MATCH PARTIAL");
        }
        Constraint.Deferral deferral = Constraint.Deferral.NONE;
        Constraint.Action onDelete = Constraint.Action.NO_ACTION;
        Constraint.Action onUpdate = Constraint.Action.NO_ACTION;
        while (true) {
            if (in.accept("ON", "DELETE")) {
                onDelete = action();
            } else if (in.accept("ON", "UPDATE")) {
                onUpdate = action();
            } else {
                Constraint.Deferral given = attributes();
                deferral = given == Constraint.Deferral.NONE ? deferral : given;
                if (!in.at("ON", "DELETE") && !in.at("ON", "UPDATE")) {
                    return new TableElement.ForeignKey(
                            name, columns, parent, parentColumns, onDelete, onUpdate, deferral);
                }
            }
        }
    }

    private Constraint.Action action() {
        for (Constraint.Action action : Constraint.Action.values()) {
            if (in.accept(action.name().split("_", -1))) {
                return action;
            }
        }
        throw in.expected("CASCADE, RESTRICT, NO ACTION, SET NULL or SET DEFAULT");
    }

    /** Reads the keys of an index, and all that follows them. A unique index on columns is a UNIQUE constraint. */
    TableElement index(@Nullable Name name, boolean unique, boolean inverted) {
        List<List<Name>> paths = new ArrayList<>();
        List<Integer> prefixes = new ArrayList<>();
        List<SqlText> keys = in.parenthesized(() -> {
            TokenCursor start = in.fork(0);
            SqlText key = in.peek().isName() && atPrefix(in.fork(1)) ? clauses.token() : clauses.indexKey();
            List<Name> path = start.peek().isName() ? path(start) : List.of();
            if (start.index() == in.index()) {
                paths.add(path);
            }
            prefixes.add(prefix());
            endIndexKey();
            return key;
        });
        boolean nullsEqual = indexOptions() && unique;
        SqlText where = in.accept("WHERE") ? clauses.indexCondition() : null;
        indexOptions();
        TableElement.Index whole =
                paths.size() == keys.size() ? new TableElement.Index(name, paths, inverted, ifAny(prefixes)) : null;
        if (whole != null && where == null) {
            return unique && paths.stream().allMatch(path -> path.size() == 1)
                    ? new TableElement.Unique(
                            name,
                            Lists.map(paths, path -> path.get(0)),
                            new TableElement.KeyOptions(whole.prefixes(), nullsEqual, Constraint.Deferral.NONE))
                    : whole;
        } else if (nullsEqual || !ifAny(prefixes).isEmpty()) {
            throw SqlError.unsupported((nullsEqual ? "NULLS NOT DISTINCT" : "A prefix")
                            + " in an index that is partial or on an expression")
                    .at(keys.get(0).position());
        }
        return new TableElement.ExpressionIndex(name, unique, keys, where, whole);
    }

    private static List<Name> path(TokenCursor in) {
        List<Name> path = new ArrayList<>();
        do {
            path.add(in.name());
        } while (in.accept("."));
        return path;
    }

    private void endIndexKey() {
        if (in.at("(")) {
            throw in.unsupported("A key on an expression or on a prefix of a column");
        }
        TextOptions text = new TextOptions(in, clauses);
        if (text.read() && text.asDefault() != null) {
            throw in.unsupported("A collation on the key of an index");
        }
        // These operator classes all keep the type's own equality.
        if (in.peek().isName() && OPERATOR_CLASS.matcher(in.peek().text()).matches()) {
            in.next();
        }
        in.acceptAny("ASC", "DESC");
        if (in.accept("NULLS") && !in.acceptAny("FIRST", "LAST")) {
            throw in.expected("FIRST or LAST");
        }
    }
}
