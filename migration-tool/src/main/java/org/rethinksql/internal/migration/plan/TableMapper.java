package org.rethinksql.internal.migration.plan;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.access.DocumentAccess;
import org.rethinksql.internal.migration.dialect.Dialect;
import org.rethinksql.internal.migration.message.UsageError;
import org.rethinksql.internal.migration.model.Column;
import org.rethinksql.internal.migration.model.Entry;
import org.rethinksql.internal.migration.model.Mapping;
import org.rethinksql.internal.migration.model.Style;
import org.rethinksql.internal.migration.model.Table;
import org.rethinksql.internal.migration.store.ProgressListener;
import org.rethinksql.internal.migration.store.Source;
import org.rethinksql.internal.syntax.Node;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.SqlType;

/** Gives each source table its names, types and constraints in the target. */
final class TableMapper {
    private static final Set<String> KEYWORDS =
            Set.of(("all and any array as asc between both by case cast check column constraint"
                            + " create default desc distinct else end except false for foreign from grant group having in index into is"
                            + " join left like limit not null offset on or order primary references right select table then to true"
                            + " union unique user using values when where with")
                    .split(" ", -1));

    private final Dialect dialect;
    private final Choices choices;
    private final ProgressListener listener;
    private final Dialect sourceDialect;
    /** Most databases keep tables, indexes and constraints in one namespace. */
    private final NameAllocator schemaNames;

    private final Map<String, Mapping.Pair> pairs = new LinkedHashMap<>();

    TableMapper(Dialect from, Dialect to, Choices choices, ProgressListener listener) {
        dialect = to;
        this.choices = choices;
        this.listener = listener;
        sourceDialect = from;
        schemaNames = new NameAllocator(to, choices.style().nameCase(), false);
    }

    /** Maps the tables. A --rename or --type that names any other table is a usage error. */
    List<Mapping> map(List<Source.Description> descriptions) {
        List<Table> tables = tablesOf(descriptions);
        Choices.requireKnown(
                "--rename",
                choices.renames().keySet(),
                tables.stream().map(Table::name).toList());
        Choices.requireKnown(
                "--type",
                choices.types().keySet(),
                tables.stream()
                        .flatMap(table -> table.columnNames().stream().map(name -> table.name() + "." + name))
                        .toList());
        return mapAll(descriptions);
    }

    List<Mapping> mapAll(List<Source.Description> descriptions) {
        List<Table> tables = tablesOf(descriptions);
        Map<String, String> names = tableNames(tables.stream().map(Table::name).toList());
        Set<List<String>> referenced = new HashSet<>();
        tables.forEach(table -> table.foreignKeys()
                .forEach(key -> key.columns().forEach(name -> referenced.add(List.of(table.name(), name)))));
        for (Source.Description description : descriptions) {
            for (Table table : description.tables()) {
                Table bare = new Table(
                        names.getOrDefault(table.name(), ""),
                        table.arrays(),
                        columns(table, description, referenced),
                        List.of(),
                        List.of(),
                        List.of(),
                        List.of(),
                        table.comment());
                pairs.put(table.name(), withKey(new Mapping.Pair(table, bare, null)));
            }
        }
        pairs.replaceAll((name, pair) -> pair.withTarget(widenedToParents(pair)));
        return descriptions.stream().map(this::mapping).toList();
    }

    private static List<Table> tablesOf(List<Source.Description> descriptions) {
        return descriptions.stream()
                .flatMap(description -> description.tables().stream())
                .toList();
    }

    Map<String, String> tableNames(List<String> tables) {
        Map<String, String> names = new HashMap<>();
        for (String table : tables) {
            String chosen = choices.renames().get(table);
            if (chosen != null) {
                NameAllocator.Allocated given = new NameAllocator(dialect, Style.NameCase.KEEP, false).claim(chosen);
                if (given.reason() != null || !schemaNames.reserve(chosen)) {
                    throw new UsageError("--rename: " + chosen + " cannot be used: "
                            + Objects.requireNonNullElse(given.reason(), "another table gets it"));
                }
                names.put(table, chosen);
            }
        }
        List<String> others =
                tables.stream().filter(table -> !names.containsKey(table)).toList();
        new TreeMap<>(schemaNames.claimAll(others)).forEach((table, given) -> names.put(table, reported(table, given)));
        return names;
    }

    private String reported(String subject, NameAllocator.Allocated given) {
        if (given.reason() != null) {
            listener.warn(subject + " becomes " + given.name() + ": " + given.reason());
        } else if (KEYWORDS.contains(given.name().toLowerCase(Locale.ROOT))) {
            listener.warn(subject + " keeps its name, which is a reserved word that queries must quote");
        }
        return given.name();
    }

    private List<Column> columns(Table table, Source.Description description, Set<List<String>> referring) {
        Map<String, NameAllocator.Allocated> names =
                new NameAllocator(dialect, choices.style().nameCase(), true).claimAll(table.columnNames());
        List<Column> columns = new ArrayList<>();
        for (Column column : table.columns()) {
            String subject = table.name() + "." + column.name();
            String name = reported(subject, Objects.requireNonNull(names.get(column.name())));
            boolean primary = table.primaryKey().contains(column.name());
            boolean keyed = primary
                    || referring.contains(List.of(table.name(), column.name()))
                    || table.indexes().stream()
                            .anyMatch(index -> index.unique() && index.columns().contains(column.name()));
            String chosenAs = column.role() == Column.Role.ROOT_KEY
                    ? description.root().name() + "."
                            + description.root().primaryKey().get(0)
                    : subject;
            Column typed = typed(column, choices.types().get(chosenAs), keyed, original(description, column));
            if (column.kind() == Kind.MIXED && typed.kind() == Kind.JSON && column.role() == Column.Role.FIELD) {
                listener.warn(subject + " has no single type, and becomes JSON");
            }
            String caveat = dialect.caveat(natural(column.type()));
            if (caveat != null) {
                listener.warn(caveat);
            }
            boolean numbered = column.nextValue() != null && dialect.allowsIdentity(table, typed);
            if (column.nextValue() != null && !numbered) {
                listener.warn(subject + " will not number its rows in " + dialect.name());
            }
            columns.add(new Column(
                    name,
                    typed.type(),
                    typed.typeName(),
                    column.role(),
                    description.flow() == Mapping.Flow.FROM_ROWS ? List.of(name) : column.path(),
                    column.nullable() && !primary,
                    numbered ? null : defaultSql(subject, column, typed.type()),
                    numbered ? column.nextValue() : null,
                    column.comment()));
        }
        return columns;
    }

    private Column typed(Column column, @Nullable SqlType chosen, boolean keyed, @Nullable Column original) {
        if (chosen == null && original != null) {
            return column.withType(original.type(), original.typeName());
        }
        SqlType wanted = chosen == null ? natural(column.type()) : chosen;
        SqlType type =
                dialect.storable(wanted.kind() == Kind.ARRAY && !dialect.hasArrays() ? SqlType.JSON : wanted, keyed);
        return column.withType(type, dialect.typeName(type, keyed));
    }

    /** Replaces the types that only inference gives with ordinary SQL types. */
    private static SqlType natural(SqlType type) {
        return switch (type.kind()) {
            case WHOLE -> SqlType.BIGINT;
            case DOUBLE -> SqlType.DOUBLE;
            case MIXED -> SqlType.JSON;
            case UNKNOWN -> SqlType.VARCHAR;
            case BOOLEAN,
                    SMALLINT,
                    INTEGER,
                    BIGINT,
                    DECIMAL,
                    VARCHAR,
                    UUID,
                    VARBINARY,
                    DATE,
                    TIME,
                    TIMESTAMP,
                    TIMESTAMPTZ,
                    INTERVAL,
                    JSON,
                    ARRAY -> type;
        };
    }

    /**
     * The column's original definition, if an earlier copy brought it from the kind of database that it is now going
     * to.
     */
    private @Nullable Column original(Source.Description description, Column column) {
        Entry earlier = description.earlier();
        if (earlier == null
                || description.flow() != Mapping.Flow.FROM_DECLARED
                || !earlier.job().dialect().equals(dialect.name())) {
            return null;
        }
        int place = earlier.mapping().target().columnNames().indexOf(column.name());
        List<Column> originals = earlier.mapping().source().columns();
        if (place < 0
                || place >= originals.size()
                || !earlier.mapping().target().columns().get(place).type().equals(column.type())) {
            return null;
        }
        Column original = originals.get(place);
        return original.kind() == column.kind() && dialect.restores(original.typeName()) ? original : null;
    }

    private @Nullable String defaultSql(String subject, Column column, SqlType type) {
        String sql = column.defaultSql();
        if (sql == null || sql.matches("(?i)NULL(::.*)?")) {
            return null;
        }
        Node tree = ExpressionParser.parse(sql, sourceDialect);
        String ported = tree == null ? null : ExpressionWriter.defaultValue(tree, column.type(), type, dialect);
        if (ported == null) {
            listener.warn(subject + ": the default " + sql + " has no certain form in " + dialect.name()
                    + ", and is left out");
        }
        return ported;
    }

    private static Mapping.Pair withKey(Mapping.Pair pair) {
        Table table = pair.target();
        List<String> key = pair.targetNames(pair.source().primaryKey());
        return pair.withTarget(new Table(
                table.name(), table.arrays(), table.columns(), key, List.of(), List.of(), List.of(), table.comment()));
    }

    /** Widens integer foreign keys to their parents' type, in databases that require the same size. */
    private Table widenedToParents(Mapping.Pair pair) {
        List<Column> columns = new ArrayList<>(pair.target().columns());
        for (Table.ForeignKey key : pair.source().foreignKeys()) {
            Mapping.Pair parent = parentOf(key);
            for (int i = 0; parent != null && i < key.columns().size(); i++) {
                int place = pair.source().columnNames().indexOf(key.columns().get(i));
                Column column = columns.get(place);
                Column referred = parent.target()
                        .column(parent.targetNames(key.parentColumns()).get(i));
                boolean narrower = column.kind().isInteger()
                        && referred.kind().isInteger()
                        && column.kind().compareTo(referred.kind()) < 0;
                if (narrower && !dialect.canRefer(column, referred)) {
                    columns.set(place, column.withType(referred.type(), referred.typeName()));
                }
            }
        }
        return pair.target().withColumns(columns);
    }

    private Mapping.@Nullable Pair parentOf(Table.ForeignKey key) {
        Mapping.Pair parent = pairs.get(key.parent());
        boolean whole = parent != null
                && key.columns().size() == key.parentColumns().size()
                && parent.source().columnNames().containsAll(key.parentColumns());
        return whole ? parent : null;
    }

    private Mapping mapping(Source.Description description) {
        List<Mapping.Pair> family = description.tables().stream()
                .map(table -> withConstraints(Objects.requireNonNull(pairs.get(table.name()))))
                .toList();
        String keyField = description.keyField();
        if (description.flow() == Mapping.Flow.FROM_ROWS) {
            List<String> key = family.get(0).target().primaryKey();
            keyField = key.size() == 1 ? key.get(0) : DocumentAccess.HIDDEN_KEY;
        }
        boolean escapes = choices.style().escapeNul() && description.flow() != Mapping.Flow.FROM_ROWS;
        return new Mapping(
                description.flow(),
                keyField,
                family,
                choices.conditions().get(description.root().name()),
                escapes,
                description.estimatedRows());
    }

    private Mapping.Pair withConstraints(Mapping.Pair pair) {
        Table source = pair.source();
        List<Table.Index> indexes = source.indexes().stream()
                .map(index -> new Table.Index(
                        constraintName(pair, index.name()), pair.targetNames(index.columns()), index.unique()))
                .toList();
        List<Table.ForeignKey> keys = new ArrayList<>();
        for (Table.ForeignKey key : source.foreignKeys()) {
            Mapping.Pair parent = parentOf(key);
            if (parent == null) {
                listener.warn(source.name() + ": the foreign key " + key.name() + " is left out, since " + key.parent()
                        + " is not copied");
            } else {
                keys.add(new Table.ForeignKey(
                        constraintName(pair, key.name()),
                        pair.targetNames(key.columns()),
                        parent.target().name(),
                        parent.targetNames(key.parentColumns()),
                        key.onDelete(),
                        key.onUpdate(),
                        key.inferred()));
            }
        }
        List<Table.Check> checks = new ArrayList<>();
        for (Table.Check check : source.checks()) {
            Node tree = ExpressionParser.parse(check.sql(), sourceDialect);
            String sql = tree == null ? null : ExpressionWriter.check(tree, pair, dialect);
            if (sql == null) {
                listener.warn(source.name() + ": CHECK (" + check.sql() + ") has no certain form in " + dialect.name()
                        + ", and is left out");
            } else {
                checks.add(new Table.Check(constraintName(pair, check.name()), sql));
            }
        }
        return pair.withTarget(pair.target().withConstraints(indexes, keys, checks));
    }

    /** Names an index or constraint. A renamed table's get a prefix, as the target may hold the original table too. */
    private String constraintName(Mapping.Pair pair, String name) {
        boolean renamed = choices.renames().containsKey(pair.source().name());
        return schemaNames
                .claim(renamed ? pair.target().name() + "_" + name : name)
                .name();
    }
}
