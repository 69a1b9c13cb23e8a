package org.rethinksql.internal.migration.rethink;

import java.math.BigInteger;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.lex.Lexer;
import org.rethinksql.internal.lex.Token;
import org.rethinksql.internal.migration.model.Table;
import org.rethinksql.internal.parse.MySqlDefaults;
import org.rethinksql.internal.schema.ColumnSchema;
import org.rethinksql.internal.schema.Constraint;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.schema.StoredSql;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.value.Collation;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.MySqlType;
import org.rethinksql.internal.value.SqlMode;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.value.Variant;

/** Puts the clauses of one dialect into standard SQL for a copy, or warns that the copy goes without them. */
final class DeclaredClauses {
    /** These mean the same in every dialect, between numbers and dates. */
    private static final Set<String> PLAIN = Set.of(
            "(", ")", ",", "=", "<>", "!=", "<", "<=", ">", ">=", "+", "-", "*", "AND", "OR", "IN", "BETWEEN", "IS",
            "NOT", "NULL");

    private final TableSchema table;
    private final Consumer<String> warnings;

    DeclaredClauses(TableSchema table, Consumer<String> warnings) {
        this.table = table;
        this.warnings = warnings;
    }

    /** The type that holds the same stored values in any database. */
    static SqlType plain(SqlType type) {
        if (type.element() != null) {
            return SqlType.arrayOf(plain(type.element()));
        }
        return type.as(Variant.NONE).collated(null).declaredAs(null);
    }

    /** A check that keeps a column to the labels or the range of its type, or null if its plain type does that. */
    Table.@Nullable Check typeCheck(ColumnSchema column) {
        SqlType type = column.type();
        MySqlType own = MySqlType.of(type);
        String test = null;
        if (own.base() == MySqlType.Base.ENUM && !own.labels().isEmpty()) {
            test = own.labels().stream().map(DeclaredClauses::literal).collect(Collectors.joining(", ", " IN (", ")"));
        } else if (type.declared() != null && own.base().isInteger()) {
            test = " BETWEEN " + own.least(type) + " AND " + own.greatest(type);
        } else if (own.unsigned()) {
            test = " >= 0";
        }
        return test == null
                ? null
                : new Table.Check(
                        table.name().name() + "_" + column.name() + "_type", Name.quote(column.name()) + test);
    }

    void warnOf(ColumnSchema column) {
        SqlType type = column.type().scalar();
        Collation collation = type.collation();
        String subject = table.name().name() + "." + column.name();
        if (type.declared() != null && !type.declared().labels().isEmpty()) {
            warnings.accept(subject + " is " + column.type() + ", and is copied as text, which sorts by its letters");
        } else if (collation != null) {
            warnings.accept(
                    subject + " compares by " + collation.sqlName() + ", and will compare as the target's text does");
        } else if (type.variant() == Variant.LARGE_OBJECT) {
            warnings.accept(subject + " holds large objects, and is copied as their bytes");
        } else if (MySqlType.of(type).zerofill()
                || (type.kind() != Kind.BOOLEAN && MySqlType.of(type).base() == MySqlType.Base.BIT)
                || MySqlType.of(type).base() == MySqlType.Base.YEAR) {
            warnings.accept(subject + " is " + type + ", and is copied as plain numbers");
        }
        if (column.onUpdate() != null) {
            warnings.accept(subject + ": ON UPDATE " + column.onUpdate() + " is left out");
        }
    }

    void warnOf(Constraint.Unique key) {
        String subject = table.name().name() + ": the key " + key.name();
        if (key.deferral() != Constraint.Deferral.NONE) {
            warnings.accept(subject + " is deferrable, and becomes a unique index that is checked at once");
        }
        if (key.nullsEqual()) {
            warnings.accept(subject + " has NULLS NOT DISTINCT, and will take NULL in several rows");
        }
        if (!key.prefixes().isEmpty()) {
            warnings.accept(subject + " is on prefixes, and will be on whole values");
        }
    }

    @Nullable
    String defaultSql(ColumnSchema column) {
        StoredSql sql = column.defaultValue();
        if (sql == null || column.isComputed() || column.sequence() != null) {
            return null;
        }
        if (sql.mode() != SqlMode.MYSQL && !(column.type().declared() instanceof MySqlType)) {
            return sql.text();
        }
        String text = MySqlDefaults.text(column);
        if (text == null || (!MySqlDefaults.isConstant(column) && MySqlDefaults.isNow(text))) {
            return text == null ? null : "CURRENT_TIMESTAMP";
        } else if (!MySqlDefaults.isConstant(column) || column.type().kind() == Kind.VARBINARY) {
            warnings.accept(table.name().name() + "." + column.name() + ": the default " + sql
                    + " is MySQL's, and is left out");
            return null;
        }
        String value = MySqlType.of(column.type()).base() == MySqlType.Base.BIT
                ? new BigInteger(text.replaceAll("[b']", ""), 2).toString()
                : text;
        if (column.type().kind() == Kind.BOOLEAN) {
            return value.equals("0") ? "FALSE" : "TRUE";
        }
        return column.type().kind().isNumeric() ? value : literal(value);
    }

    Table.@Nullable Check check(Constraint.Check check) {
        if (check.condition().mode() != SqlMode.MYSQL) {
            return new Table.Check(check.name(), check.sql());
        }
        StringJoiner text = new StringJoiner(" ");
        for (Token token : Lexer.tokenize(check.sql(), SqlMode.MYSQL)) {
            ColumnSchema column = token.isName() ? token.toName().find(table.columns(), ColumnSchema::name) : null;
            if (column != null
                    && (column.type().kind().isNumeric() || column.type().kind().hasDate())) {
                text.add(Name.quote(column.name()));
            } else if (token.type() == Token.Type.NUMBER || PLAIN.stream().anyMatch(token::is)) {
                text.add(token.text());
            } else if (token.type() != Token.Type.END) {
                warnings.accept(table.name().name() + ": the check " + check.name()
                        + " has MySQL's meaning, and is left out: " + check.sql());
                return null;
            }
        }
        return new Table.Check(check.name(), text.toString());
    }

    private static String literal(String text) {
        return "'" + text.replace("'", "''") + "'";
    }
}
