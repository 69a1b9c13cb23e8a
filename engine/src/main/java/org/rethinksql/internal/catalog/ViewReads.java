package org.rethinksql.internal.catalog;

import java.time.Instant;
import java.time.ZoneOffset;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.bind.BindContext;
import org.rethinksql.internal.bind.Binder;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.function.Environment;
import org.rethinksql.internal.lex.Lexer;
import org.rethinksql.internal.lex.Token;
import org.rethinksql.internal.parse.Parser;
import org.rethinksql.internal.schema.Catalog;
import org.rethinksql.internal.schema.ColumnSchema;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.schema.Origin;
import org.rethinksql.internal.schema.QualifiedName;
import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.SqlMode;

/** Finds the tables that a view reads by binding its query against a catalog that notes each name. */
final class ViewReads implements Catalog {
    private final Catalog catalog;
    private final Set<TableName> read = new LinkedHashSet<>();

    private ViewReads(Catalog catalog) {
        this.catalog = catalog;
    }

    /** Those that the view names itself. A broken view has the ones that were found before its fault. */
    static List<TableName> of(Catalog catalog, TableName name, Origin.View view) {
        ViewReads reads = new ViewReads(catalog);
        Environment environment = new Environment(ZoneOffset.UTC, Instant.now(), name.database(), "", sequence -> 0);
        String query = "SELECT * FROM " + Name.quote(name.database()) + "." + Name.quote(name.name());
        try {
            new Binder(new BindContext(reads, environment, null, table -> Map.of()))
                    .query(Parser.query(query, SqlMode.NATIVE));
        } catch (SqlError e) {
            if (!e.state().code().matches("(42|3F|22|54).*")) {
                throw e;
            }
        }
        List<Name> names =
                Lists.map(Lists.filter(Lexer.tokenize(view.sql(), view.mode()), Token::isName), Token::toName);
        return Lists.filter(
                reads.read,
                table -> !table.equals(name)
                        && !Lists.filter(names, each -> each.text().equalsIgnoreCase(table.name()))
                                .isEmpty());
    }

    @Override
    public TableSchema table(String defaultDatabase, QualifiedName name) {
        TableSchema table = catalog.table(defaultDatabase, name);
        read.add(table.name());
        return table;
    }

    @Override
    public @Nullable ColumnSchema findMissedColumn(TableSchema table, Name column) {
        return catalog.findMissedColumn(table, column);
    }
}
