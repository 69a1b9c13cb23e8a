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
import org.rethinksql.internal.schema.ColumnSchema;
import org.rethinksql.internal.schema.Constraint;
import org.rethinksql.internal.schema.IndexSchema;
import org.rethinksql.internal.schema.StoredSql;
import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.value.Kind;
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
                        readOwnedSequences(entry));
            case "view" -> new Declaration.View(readSql(entry, "sql"), columns, entry.textOrNull("comment"));
            case "pin" -> new Declaration.Pin(entry.text("table_id"), entry.text("key_field"), entry.list("shape"));
            default -> throw unknown(entry.text("kind"));
        };
    }

    /** The oldest format whose readers understand all of a declaration. */
    static int formatOf(Declaration declaration) {
        if (declaration instanceof Declaration.Table table) {
            boolean newer = table.columns().isEmpty()
                    || !table.ownedSequences().isEmpty()
                    || table.constraints().stream().anyMatch(DeclarationFormat::needsFormatThree);
            return newer ? Declarations.FORMAT_WITH_MODES : formatOf(table.columns());
        } else if (declaration instanceof Declaration.View view) {
            return view.query().mode() != SqlMode.NATIVE ? Declarations.FORMAT_WITH_MODES : formatOf(view.columns());
        }
        return Declarations.FORMAT;
    }

    private static int formatOf(List<ColumnSchema> columns) {
        if (columns.stream().anyMatch(DeclarationFormat::needsFormatThree)) {
            return Declarations.FORMAT_WITH_MODES;
        }
        return columns.stream().anyMatch(column -> column.type().kind() == Kind.ARRAY)
                ? Declarations.FORMAT_WITH_ARRAYS
                : Declarations.FORMAT;
    }

    private static boolean needsFormatThree(ColumnSchema column) {
        StoredSql expression = column.defaultValue();
        SqlType type = column.type().scalar();
        return type.variant() != Variant.NONE
                || (type.kind() == Kind.INTERVAL && type.precision() != SqlType.ANY)
                || (type.kind() == Kind.DECIMAL
                        && type.precision() != SqlType.ANY
                        && (type.scale() < 0 || type.scale() > type.precision()))
                || column.isComputed()
                || (expression != null && expression.mode() != SqlMode.NATIVE);
    }

    private static boolean needsFormatThree(Constraint constraint) {
        return constraint instanceof Constraint.ExpressionIndex
                || (constraint instanceof Constraint.ForeignKey key && key.deferred())
                || (constraint instanceof Constraint.Check check
                        && check.condition().mode() != SqlMode.NATIVE);
    }

    private static ObjectBuilder writeColumn(ColumnSchema column) {
        SqlType type = column.type().scalar();
        int dimensions = column.type().dimensions();
        return new ObjectBuilder()
                .put("name", column.name())
                .put("type", type.kind().name())
                .put(
                        "variant",
                        type.variant() == Variant.NONE ? null : type.variant().name())
                .put("precision", type.precision() == SqlType.ANY ? null : type.precision())
                .put("scale", type.scale() == SqlType.ANY ? null : type.scale())
                .put("dimensions", dimensions == 0 ? null : dimensions)
                .put("path", column.path().equals(List.of(column.name())) ? null : column.path())
                .put("not_null", !column.nullable())
                .putSql(column.isComputed() ? "computed" : "default", column.defaultValue())
                .put("sequence", column.sequence())
                .put("comment", column.comment());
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
                generatedAlways.contains(column.text("name")));
    }

    private static ObjectBuilder writeConstraint(Constraint constraint) {
        ObjectBuilder out = new ObjectBuilder().put("name", constraint.name());
        if (constraint instanceof Constraint.Unique unique) {
            out.put("kind", "unique").put("columns", unique.columns());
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
                    .put("on_update", key.onUpdate().name())
                    .put("deferred", key.deferred());
        }
        return out;
    }

    private static Constraint readConstraint(String database, Fields constraint) {
        String name = constraint.text("name");
        return switch (constraint.text("kind")) {
            case "unique" -> new Constraint.Unique(name, constraint.texts("columns"));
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
                        constraint.flag("deferred"));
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
