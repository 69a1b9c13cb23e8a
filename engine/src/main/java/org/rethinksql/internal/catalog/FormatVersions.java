package org.rethinksql.internal.catalog;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.schema.ColumnOptions;
import org.rethinksql.internal.schema.ColumnSchema;
import org.rethinksql.internal.schema.Constraint;
import org.rethinksql.internal.schema.StoredSql;
import org.rethinksql.internal.schema.TableOptions;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.SqlMode;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.value.Variant;

/** Finds the oldest format whose readers understand all of a declaration. */
final class FormatVersions {
    private FormatVersions() {}

    static int of(Declaration declaration) {
        if (needsFormatFour(declaration)) {
            return Declarations.NEWEST_FORMAT;
        } else if (declaration instanceof Declaration.Table table) {
            boolean newer = table.columns().isEmpty()
                    || !table.ownedSequences().isEmpty()
                    || table.constraints().stream().anyMatch(FormatVersions::needsFormatThree);
            return newer ? Declarations.FORMAT_WITH_MODES : formatOf(table.columns());
        } else if (declaration instanceof Declaration.View view) {
            return view.query().mode() != SqlMode.NATIVE ? Declarations.FORMAT_WITH_MODES : formatOf(view.columns());
        }
        return Declarations.FORMAT;
    }

    private static int formatOf(List<ColumnSchema> columns) {
        if (columns.stream().anyMatch(FormatVersions::needsFormatThree)) {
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

    private static boolean needsFormatFour(Declaration declaration) {
        if (declaration instanceof Declaration.Table table) {
            return !table.options().equals(TableOptions.NONE)
                    || table.columns().stream().anyMatch(FormatVersions::needsFormatFour)
                    || table.constraints().stream().anyMatch(FormatVersions::needsFormatFour);
        } else if (declaration instanceof Declaration.View view) {
            return isMySql(view.query()) || view.columns().stream().anyMatch(FormatVersions::needsFormatFour);
        }
        return !(declaration instanceof Declaration.Pin);
    }

    private static boolean needsFormatFour(ColumnSchema column) {
        SqlType type = column.type().scalar();
        return type.collation() != null
                || type.declared() != null
                || type.variant().compareTo(Variant.OID) >= 0
                || !column.options().equals(ColumnOptions.NONE)
                || isMySql(column.defaultValue());
    }

    private static boolean needsFormatFour(Constraint constraint) {
        if (constraint instanceof Constraint.Unique unique) {
            return !unique.equals(new Constraint.Unique(unique.name(), unique.columns()));
        } else if (constraint instanceof Constraint.ExpressionIndex index) {
            return index.expressions().stream().anyMatch(FormatVersions::isMySql);
        }
        return constraint instanceof Constraint.Check check
                ? isMySql(check.condition())
                : constraint.deferral() == Constraint.Deferral.IMMEDIATE;
    }

    private static boolean isMySql(@Nullable StoredSql sql) {
        return sql != null && sql.mode() == SqlMode.MYSQL;
    }
}
