package org.rethinksql.internal.catalog;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.define.Definition;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.schema.ColumnOptions;
import org.rethinksql.internal.schema.ColumnSchema;
import org.rethinksql.internal.schema.Constraint;
import org.rethinksql.internal.schema.IndexSchema;
import org.rethinksql.internal.schema.StoredSql;
import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.schema.TableOptions;
import org.rethinksql.internal.value.Collation;
import org.rethinksql.internal.value.DeclaredType;
import org.rethinksql.internal.value.EnumType;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.MySqlType;
import org.rethinksql.internal.value.SqlMode;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.value.Variant;

/** How one declaration is stored. This is a released format, described in docs/tables.md. */
final class DeclarationFormat {
    /** Builds a stored object, and leaves out each field that is null, false or an empty list. */
    private record ObjectBuilder(Map<String, Object> map) {
        ObjectBuilder() {
            this(new LinkedHashMap<>());
        }

        ObjectBuilder put(String name, @Nullable Object value) {
            if (value != null && !value.equals(false) && !value.equals(List.of())) {
                map.put(name, value);
            }
            return this;
        }

        /** The field {@code mode} is left out for the native mode. */
        ObjectBuilder putSql(String name, @Nullable StoredSql sql) {
            return sql == null
                    ? this
                    : put(name, sql.text())
                            .put(
                                    "mode",
                                    sql.mode() == SqlMode.NATIVE
                                            ? null
                                            : sql.mode().name());
        }

        ObjectBuilder putCollation(@Nullable Collation collation) {
            return put("collation", collation == null ? null : collation.sqlName());
        }

        ObjectBuilder putSize(String name, int size) {
            return put(name, size == SqlType.ANY ? null : size);
        }

        ObjectBuilder putDeferral(Constraint.Deferral deferral) {
            return put("deferred", deferral == Constraint.Deferral.DEFERRED)
                    .put("deferrable", deferral == Constraint.Deferral.IMMEDIATE);
        }

        <T> ObjectBuilder putEach(String name, List<T> items, Function<T, ObjectBuilder> write) {
            return put(name, items.stream().map(write).map(ObjectBuilder::map).toList());
        }
    }

    private DeclarationFormat() {}

    static Map<String, Object> write(String name, Declaration declaration) {
        ObjectBuilder out = new ObjectBuilder().put("name", name);
        if (declaration instanceof Declaration.OfTable stored) {
            out.put("table_id", stored.tableId()).put("key_field", stored.keyField());
        }
        if (declaration instanceof Declaration.Table table) {
            PendingDdl unfinished = table.unfinished();
            out.put("kind", "table")
                    .putEach("columns", table.columns(), DeclarationFormat::writeColumn)
                    .put(
                            "generated_always",
                            table.columns().stream()
                                    .filter(ColumnSchema::generatedAlways)
                                    .map(ColumnSchema::name)
                                    .toList())
                    .put("primary_key", table.primaryKey())
                    .put("key_name", table.keyName())
                    .putCollation(table.options().collation())
                    .put("long_keys", table.options().longKeys())
                    .put(
                            "prefixes",
                            table.options().prefixes().isEmpty()
                                    ? null
                                    : table.options().prefixes())
                    .putEach("constraints", table.constraints(), DeclarationFormat::writeConstraint)
                    .put("comment", table.comment())
                    .put("owned_sequences", table.ownedSequences().isEmpty() ? null : table.ownedSequences())
                    .put(
                            "on_commit",
                            table.onCommit() == Definition.OnCommit.PRESERVE_ROWS
                                    ? null
                                    : table.onCommit().name())
                    .put(
                            "unfinished",
                            unfinished == null
                                    ? null
                                    : writeUnfinished(unfinished).map());
        } else if (declaration instanceof Declaration.View view) {
            out.put("kind", "view")
                    .putSql("sql", view.query())
                    .putEach("columns", view.columns(), DeclarationFormat::writeColumn)
                    .put("comment", view.comment());
        } else if (declaration instanceof Declaration.Pin pin) {
            out.put("kind", "pin").put("shape", pin.shape());
        } else if (declaration instanceof Declaration.Enumeration type) {
            out.put("kind", "enum").put("labels", type.labels());
        } else if (declaration instanceof Declaration.Defaults defaults) {
            out.put("kind", "defaults").putCollation(defaults.collation());
        }
        return out.map();
    }

    static Declaration read(String database, Fields entry) {
        List<ColumnSchema> columns = entry.objects("columns").stream()
                .map(column -> readColumn(column, entry.texts("generated_always")))
                .toList();
        return switch (entry.text("kind")) {
            case "table" ->
                new Declaration.Table(
                        entry.textOrNull("table_id"),
                        entry.text("key_field"),
                        columns,
                        entry.texts("primary_key"),
                        entry.textOrNull("key_name"),
                        entry.objects("constraints").stream()
                                .map(constraint -> readConstraint(database, constraint))
                                .toList(),
                        entry.textOrNull("comment"),
                        entry.has("unfinished") ? readUnfinished(entry.object("unfinished")) : null,
                        entry.has("on_commit")
                                ? constant(Definition.OnCommit.class, entry.text("on_commit"))
                                : Definition.OnCommit.PRESERVE_ROWS,
                        readOwnedSequences(entry),
                        readOptions(entry));
            case "view" -> new Declaration.View(readSql(entry, "sql"), columns, entry.textOrNull("comment"));
            case "pin" -> new Declaration.Pin(entry.text("table_id"), entry.text("key_field"), entry.list("shape"));
            case "enum" -> new Declaration.Enumeration(entry.texts("labels"));
            case "defaults" -> new Declaration.Defaults(Collation.named(entry.text("collation")));
            default -> throw unknown(entry.text("kind"));
        };
    }

    private static ObjectBuilder writeColumn(ColumnSchema column) {
        SqlType type = column.type().scalar();
        int dimensions = column.type().dimensions();
        StoredSql onUpdate = column.onUpdate();
        return new ObjectBuilder()
                .put("name", column.name())
                .put("type", type.kind().name())
                .put(
                        "variant",
                        type.variant() == Variant.NONE ? null : type.variant().name())
                .putSize("precision", type.precision())
                .putSize("scale", type.scale())
                .putCollation(type.collation())
                .put("declared", writeDeclared(type.declared()))
                .put("dimensions", dimensions == 0 ? null : dimensions)
                .put("path", column.path().equals(List.of(column.name())) ? null : column.path())
                .put("not_null", !column.nullable())
                .putSql(column.isComputed() ? "computed" : "default", column.defaultValue())
                .put("sequence", column.sequence())
                .put("comment", column.comment())
                .put(
                        "on_update",
                        onUpdate == null
                                ? null
                                : new ObjectBuilder().putSql("sql", onUpdate).map())
                .put("virtual", column.virtual())
                .put("default_name", column.options().defaultName());
    }

    private static @Nullable Map<String, Object> writeDeclared(@Nullable DeclaredType declared) {
        if (declared == null) {
            return null;
        }
        ObjectBuilder out = new ObjectBuilder().put("labels", declared.labels());
        if (declared instanceof MySqlType type) {
            out.put("mysql", type.base().name())
                    .put("unsigned", type.unsigned())
                    .put("zerofill", type.zerofill())
                    .putSize("width", type.width())
                    .putSize("decimals", type.decimals());
        } else {
            out.put("enum", ((EnumType) declared).name());
        }
        return out.map();
    }

    private static DeclaredType readDeclared(Fields type) {
        return type.has("enum")
                ? new EnumType(type.text("enum"), type.texts("labels"))
                : new MySqlType(
                        constant(MySqlType.Base.class, type.text("mysql")),
                        type.flag("unsigned"),
                        type.flag("zerofill"),
                        (int) type.number("width", SqlType.ANY),
                        (int) type.number("decimals", SqlType.ANY),
                        type.texts("labels"));
    }

    private static @Nullable Collation readCollation(Fields owner) {
        return owner.has("collation") ? Collation.named(owner.text("collation")) : null;
    }

    private static TableOptions readOptions(Fields entry) {
        Map<String, List<Integer>> prefixes = new TreeMap<>();
        if (entry.has("prefixes")) {
            Fields indexes = entry.object("prefixes");
            indexes.map()
                    .keySet()
                    .forEach(index -> prefixes.put(index.toString(), readLengths(indexes, index.toString())));
        }
        return new TableOptions(readCollation(entry), prefixes, entry.flag("long_keys"));
    }

    private static List<Integer> readLengths(Fields owner, String name) {
        return owner.list(name).stream()
                .map(length -> ((Number) length).intValue())
                .toList();
    }

    private static Constraint.Deferral readDeferral(Fields constraint) {
        if (constraint.flag("deferred")) {
            return Constraint.Deferral.DEFERRED;
        }
        return constraint.flag("deferrable") ? Constraint.Deferral.IMMEDIATE : Constraint.Deferral.NONE;
    }

    private static Map<String, String> readOwnedSequences(Fields entry) {
        Map<String, String> owned = new TreeMap<>();
        if (entry.has("owned_sequences")) {
            Fields columns = entry.object("owned_sequences");
            columns.map()
                    .keySet()
                    .forEach(sequence -> owned.put(sequence.toString(), columns.text(sequence.toString())));
        }
        return owned;
    }

    private static StoredSql readSql(Fields owner, String name) {
        return new StoredSql(
                owner.text(name), owner.has("mode") ? constant(SqlMode.class, owner.text("mode")) : SqlMode.NATIVE);
    }

    private static ColumnSchema readColumn(Fields column, List<String> generatedAlways) {
        String expression = column.has("computed") ? "computed" : "default";
        int precision = (int) column.number("precision", SqlType.ANY);
        int scale = (int) column.number("scale", SqlType.ANY);
        SqlType type = new SqlType(constant(Kind.class, column.text("type")), precision, scale);
        if (column.has("variant")) {
            type = type.as(constant(Variant.class, column.text("variant")));
        }
        type = type.collated(readCollation(column))
                .declaredAs(column.has("declared") ? readDeclared(column.object("declared")) : null);
        for (long left = column.number("dimensions", 0); left > 0; left--) {
            type = SqlType.arrayOf(type);
        }
        return new ColumnSchema(
                column.text("name"),
                type,
                column.has("path") ? column.texts("path") : List.of(column.text("name")),
                !column.flag("not_null"),
                column.has(expression) ? readSql(column, expression) : null,
                column.textOrNull("sequence"),
                column.textOrNull("comment"),
                generatedAlways.contains(column.text("name")),
                new ColumnOptions(
                        column.has("on_update") ? readSql(column.object("on_update"), "sql") : null,
                        column.flag("virtual"),
                        column.textOrNull("default_name")));
    }

    private static ObjectBuilder writeConstraint(Constraint constraint) {
        ObjectBuilder out = new ObjectBuilder().put("name", constraint.name()).putDeferral(constraint.deferral());
        if (constraint instanceof Constraint.Unique unique) {
            out.put("kind", "unique")
                    .put("columns", unique.columns())
                    .put("prefixes", unique.prefixes())
                    .put("nulls_equal", unique.nullsEqual())
                    .put("primary", unique.primary());
        } else if (constraint instanceof Constraint.Check check) {
            out.put("kind", "check").putSql("sql", check.condition());
        } else if (constraint instanceof Constraint.ExpressionIndex index) {
            out.put("kind", "index")
                    .put("unique", index.unique())
                    .putEach("keys", index.keys(), key -> new ObjectBuilder().putSql("sql", key))
                    .putSql("where", index.where());
        } else if (constraint instanceof Constraint.ForeignKey key) {
            // No database is named, so that a dump can be restored under another name.
            out.put("kind", "foreign_key")
                    .put("columns", key.columns())
                    .put("parent", key.parent().name())
                    .put("parent_columns", key.parentColumns())
                    .put("on_delete", key.onDelete().name())
                    .put("on_update", key.onUpdate().name());
        }
        return out;
    }

    private static Constraint readConstraint(String database, Fields constraint) {
        String name = constraint.text("name");
        return switch (constraint.text("kind")) {
            case "unique" ->
                new Constraint.Unique(
                        name,
                        constraint.texts("columns"),
                        readLengths(constraint, "prefixes"),
                        constraint.flag("nulls_equal"),
                        readDeferral(constraint),
                        constraint.flag("primary"));
            case "check" -> new Constraint.Check(name, readSql(constraint, "sql"));
            case "index" ->
                new Constraint.ExpressionIndex(
                        name,
                        constraint.flag("unique"),
                        constraint.objects("keys").stream()
                                .map(key -> readSql(key, "sql"))
                                .toList(),
                        constraint.has("where") ? readSql(constraint, "where") : null);
            case "foreign_key" ->
                new Constraint.ForeignKey(
                        name,
                        constraint.texts("columns"),
                        new TableName(database, constraint.text("parent")),
                        constraint.texts("parent_columns"),
                        constant(Constraint.Action.class, constraint.text("on_delete")),
                        constant(Constraint.Action.class, constraint.text("on_update")),
                        false,
                        readDeferral(constraint));
            default -> throw unknown(constraint.text("kind"));
        };
    }

    private static ObjectBuilder writeUnfinished(PendingDdl work) {
        return new ObjectBuilder()
                .put("step", work.step().name())
                .put("since", work.since())
                .put("source", work.source())
                .put("scratch", work.scratch())
                .put("clear", work.clear())
                .put("staged", work.staged())
                .putEach("create_indexes", work.createIndexes(), DeclarationFormat::writeIndex)
                .put("drop_indexes", work.dropIndexes());
    }

    private static PendingDdl readUnfinished(Fields work) {
        return new PendingDdl(
                constant(PendingDdl.Step.class, work.text("step")),
                work.number("since"),
                work.textOrNull("source"),
                work.textOrNull("scratch"),
                work.texts("clear"),
                work.flag("staged"),
                work.objects("create_indexes").stream()
                        .map(DeclarationFormat::readIndex)
                        .toList(),
                work.texts("drop_indexes"));
    }

    private static ObjectBuilder writeIndex(IndexSchema index) {
        return new ObjectBuilder()
                .put("name", index.name())
                .put("paths", index.paths())
                .put("compound", index.compound())
                .put("multi", index.multi());
    }

    private static IndexSchema readIndex(Fields index) {
        List<List<String>> paths =
                index.list("paths").stream().map(Fields::textsOf).toList();
        return new IndexSchema(index.text("name"), paths, index.flag("compound"), index.flag("multi"), true);
    }

    private static <E extends Enum<E>> E constant(Class<E> type, String name) {
        return Arrays.stream(type.getEnumConstants())
                .filter(constant -> constant.name().equals(name))
                .findFirst()
                .orElseThrow(() -> unknown(name));
    }

    private static SqlError unknown(String word) {
        return new SqlError(
                SqlState.NEWER_FORMAT,
                "A stored declaration uses \"" + word + "\", which this release of rethinksql does not know");
    }
}
