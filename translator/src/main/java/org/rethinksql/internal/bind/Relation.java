package org.rethinksql.internal.bind;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.schema.ResultColumn;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.syntax.Source;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.tree.Slot;
import org.rethinksql.internal.value.Lists;

/**
 * The names that one item of FROM offers.
 *
 * @param table the table behind it
 * @param document the slot that holds a stored table's whole document
 * @param sampled the inferred tables behind it, which may have more fields than the sample showed
 * @param value what its bare name stands for, if it is a function with one column
 * @param outerJoined whether an outer join can put NULLs in place of its row
 */
record Relation(
        @Nullable String name,
        @Nullable String database,
        List<Member> fields,
        @Nullable TableSchema table,
        @Nullable Slot document,
        List<TableSchema> sampled,
        @Nullable Expr value,
        boolean outerJoined) {
    Relation(
            @Nullable String name,
            @Nullable String database,
            List<Member> fields,
            @Nullable TableSchema table,
            @Nullable Slot document,
            List<TableSchema> sampled) {
        this(name, database, fields, table, document, sampled, null, false);
    }

    /** A column. One that USING has merged is {@code hidden}: it is reached only through its table's name. */
    record Member(Expr value, ResultColumn column, boolean hidden) {
        static Member of(String name, Expr value) {
            return new Member(value, ResultColumn.computed(name, value.type()), false);
        }

        String name() {
            return column.label();
        }

        Member named(String label) {
            return new Member(
                    value,
                    new ResultColumn(label, column.type(), column.nullable(), column.table(), column.source()),
                    hidden);
        }

        Member nullable() {
            return new Member(
                    value, new ResultColumn(name(), column.type(), true, column.table(), column.source()), hidden);
        }
    }

    static Relation of(@Nullable String name, List<Member> fields) {
        return new Relation(name, null, fields, null, null, List.of());
    }

    static Relation of(TableSchema table, List<Member> fields, @Nullable Slot document) {
        List<TableSchema> sampled = UnsampledFields.isSampled(table) ? List.of(table) : List.of();
        return new Relation(table.name().name(), table.name().database(), fields, table, document, sampled);
    }

    static Relation of(@Nullable String name, BoundQuery query) {
        List<Slot> slots = query.rel().outputs();
        List<Member> fields = new ArrayList<>();
        for (int i = 0; i < query.columns().size(); i++) {
            fields.add(new Member(slots.get(i).ref(), query.columns().get(i), false));
        }
        return new Relation(name, null, fields, null, null, query.starred());
    }

    static List<TableSchema> sampledIn(List<Relation> relations) {
        return relations.stream()
                .flatMap(relation -> relation.sampled().stream())
                .toList();
    }

    Relation withValue(@Nullable Expr bare) {
        return new Relation(name, database, fields, table, document, sampled, bare, outerJoined);
    }

    Relation inOuterJoin() {
        return new Relation(name, database, Lists.map(fields, Member::nullable), table, document, sampled, value, true);
    }

    List<Member> visible() {
        return Lists.filter(fields, field -> !field.hidden());
    }

    Relation map(UnaryOperator<Member> change) {
        return new Relation(name, database, Lists.map(fields, change), table, document, sampled, value, outerJoined);
    }

    Relation aliased(Source.@Nullable Alias alias) {
        if (alias == null) {
            return this;
        } else if (alias.columns().size() > fields.size()) {
            throw new SqlError(
                            SqlState.INVALID_COLUMN_REFERENCE,
                            alias.name() + " has " + fields.size() + " columns, but "
                                    + alias.columns().size() + " are named")
                    .at(alias.name().position());
        }
        List<Member> renamed = new ArrayList<>(fields);
        for (int i = 0; i < alias.columns().size(); i++) {
            renamed.set(i, fields.get(i).named(alias.columns().get(i).text()));
        }
        return new Relation(
                alias.name().text(),
                null,
                renamed,
                alias.columns().isEmpty() ? table : null,
                document,
                sampled,
                value,
                outerJoined);
    }
}
