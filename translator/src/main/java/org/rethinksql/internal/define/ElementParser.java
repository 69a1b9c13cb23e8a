package org.rethinksql.internal.define;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.lex.Token;
import org.rethinksql.internal.lex.TokenCursor;
import org.rethinksql.internal.schema.Constraint;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.schema.QualifiedName;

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
                || atIndex();
    }

    /** Tells {@code KEY name (column)} from a column such as {@code key VARCHAR(10)}. */
    private boolean atIndex() {
        boolean named = in.peek(2).is("(") && in.peek(3).isName() && !in.peek(3).is("MAX");
        return in.atAny("KEY", "INDEX") && (in.peek(1).is("(") || named);
    }

    TableElement element() {
        Name name = in.accept("CONSTRAINT") ? in.name() : null;
        TableElement element;
        if (in.accept("PRIMARY", "KEY")) {
            in.acceptAny("CLUSTERED", "NONCLUSTERED");
            element = new TableElement.PrimaryKey(name, keyColumns());
        } else if (in.accept("UNIQUE")) {
            in.acceptAny("KEY", "INDEX", "NONCLUSTERED");
            nullsDistinct();
            element = new TableElement.Unique(nameOr(name), keyColumns());
        } else if (in.accept("FOREIGN", "KEY")) {
            Name indexName = nameOr(name);
            element = references(name == null ? indexName : name, in.parenthesized(in::name));
        } else if (in.accept("CHECK")) {
            element = new TableElement.Check(name, null, clauses.parenthesizedExpression());
        } else if (name == null && in.acceptAny("KEY", "INDEX")) {
            element = new TableElement.Index(nameOr(null), paths(), false);
        } else {
            clauses.refuse("EXCLUDE", "DEFAULT");
            throw in.expected("PRIMARY KEY, UNIQUE, FOREIGN KEY or CHECK");
        }
        indexMethod();
        indexOptions();
        attributes();
        return element;
    }

    private @Nullable Name nameOr(@Nullable Name otherwise) {
        return in.at("(") ? otherwise : in.name();
    }

    void nullsDistinct() {
        clauses.refuse("NULLS NOT DISTINCT");
        in.accept("NULLS", "DISTINCT");
    }

    /** Reads USING. RethinkDB has one kind of index, and the kind changes no answer. */
    String indexMethod() {
        if (!in.accept("USING")) {
            return "btree";
        }
        clauses.only(Set.of("btree", "hash", "brin", "gin", "gist", "spgist"), "The index method ", "");
        return in.peek(-1).text().toLowerCase(Locale.ROOT);
    }

    /** Reads what may follow an index's keys. INCLUDE and the storage options change only PostgreSQL's speed. */
    void indexOptions() {
        do {
            nullsDistinct();
            if (in.accept("INCLUDE")) {
                in.parenthesized(in::name);
            }
        } while (clauses.storageOption() || in.at("NULLS", "DISTINCT"));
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

    /**
     * Reads when a constraint is checked. Without SET CONSTRAINTS, one that is only DEFERRABLE is checked as any other is. So
     * is one that is NOT VALID, which cannot be added unless the rows meet it.
     */
    void attributes() {
        do {
            clauses.refuse("INITIALLY DEFERRED", "NOT ENFORCED", "ON CONFLICT");
        } while (attribute());
    }

    private boolean attribute() {
        return in.accept("NOT", "DEFERRABLE")
                || in.accept("INITIALLY", "IMMEDIATE")
                || in.accept("NOT", "VALID")
                || in.accept("NO", "INHERIT")
                || in.acceptAny("DEFERRABLE", "ENFORCED");
    }

    TableElement.ForeignKey references(@Nullable Name name, List<Name> columns) {
        in.expect("REFERENCES");
        QualifiedName parent = in.qualifiedName();
        List<Name> parentColumns = clauses.optionalNames();
        if (!in.accept("MATCH", "SIMPLE") && !(columns.size() == 1 && in.accept("MATCH", "FULL"))) {
            clauses.refuse("MATCH FULL", "MATCH PARTIAL");
        }
        boolean deferred = false;
        Constraint.Action onDelete = Constraint.Action.NO_ACTION;
        Constraint.Action onUpdate = Constraint.Action.NO_ACTION;
        while (true) {
            if (in.accept("ON", "DELETE")) {
                onDelete = action();
            } else if (in.accept("ON", "UPDATE")) {
                onUpdate = action();
            } else if (in.accept("INITIALLY", "DEFERRED")) {
                deferred = true;
            } else if (!attribute()) {
                return new TableElement.ForeignKey(name, columns, parent, parentColumns, onDelete, onUpdate, deferred);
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

    private List<Name> keyColumns() {
        return in.parenthesized(() -> {
            Name column = in.name();
            endIndexKey();
            return column;
        });
    }

    /** Reads the keys of CREATE INDEX, and all that follows them. */
    TableElement index(@Nullable Name name, boolean unique, boolean inverted) {
        List<List<Name>> paths = new ArrayList<>();
        List<SqlText> keys = in.parenthesized(() -> {
            if (in.peek(1).is("(")
                    && in.peek(2).type() == Token.Type.NUMBER
                    && in.peek(3).is(")")) {
                throw in.fork(1).unsupported("An index on a prefix of a column");
            }
            TokenCursor start = in.fork(0);
            SqlText key = clauses.indexKey();
            List<Name> path = start.peek().isName() ? path(start) : List.of();
            if (start.index() == in.index()) {
                paths.add(path);
            }
            endIndexKey();
            return key;
        });
        indexMethod();
        indexOptions();
        SqlText where = in.accept("WHERE") ? clauses.expression() : null;
        TableElement.Index whole = paths.size() == keys.size() ? new TableElement.Index(name, paths, inverted) : null;
        return whole != null && where == null
                ? whole
                : new TableElement.ExpressionIndex(name, unique, keys, where, whole);
    }

    private static List<Name> path(TokenCursor in) {
        List<Name> path = new ArrayList<>();
        do {
            path.add(in.name());
        } while (in.accept("."));
        return path;
    }

    private List<List<Name>> paths() {
        return in.parenthesized(() -> {
            if (in.at("(")) {
                throw in.unsupported("Outside CREATE INDEX, an index on an expression");
            }
            List<Name> path = path(in);
            endIndexKey();
            return path;
        });
    }

    private void endIndexKey() {
        if (in.at("(")) {
            throw in.unsupported("A key on an expression or on a prefix of a column");
        }
        clauses.textOption();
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
