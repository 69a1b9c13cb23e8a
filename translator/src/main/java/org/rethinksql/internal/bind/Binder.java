package org.rethinksql.internal.bind;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.parse.Nesting;
import org.rethinksql.internal.schema.ColumnSchema;
import org.rethinksql.internal.schema.QualifiedName;
import org.rethinksql.internal.schema.ResultColumn;
import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.syntax.Node;
import org.rethinksql.internal.syntax.Query;
import org.rethinksql.internal.syntax.RowLock;
import org.rethinksql.internal.syntax.Statement;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.tree.Rel;
import org.rethinksql.internal.tree.Slot;
import org.rethinksql.internal.tree.Trees;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.SqlMode;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.value.TypedValue;

/** Binds one statement, and collects its tables, parameter types and warnings. */
public final class Binder {
    private final SqlMode sessionMode;
    private BindContext context;

    private final IdentityHashMap<Expr, Integer> placeholders = new IdentityHashMap<>();
    private final Map<Integer, SqlType> parameterTypes = new HashMap<>();
    private final List<Slot> parameterSlots = new ArrayList<>();
    private final Set<String> warnings = new LinkedHashSet<>();
    private final Map<TableName, TableSchema> tables = new LinkedHashMap<>();

    private final Map<Map.Entry<TableName, String>, SqlType> usualTypes = new HashMap<>();
    private final List<LockedRead> lockedReads = new ArrayList<>();
    private boolean reusable = true;
    private boolean comparesBits;
    private boolean outsideCatalog;
    private boolean inGroupingSets;

    final Coercions coercions = new Coercions(this);
    final Comparisons comparisons = new Comparisons(this);
    final UnsampledFields unsampled = new UnsampledFields(this);
    final SingleEvaluation singleEvaluation = new SingleEvaluation();
    private final CollatedOperators collations = new CollatedOperators(this);
    final Names names = new Names(this);
    final ExpressionBinder expressions = new ExpressionBinder(this);
    final CallBinder calls = new CallBinder(this);
    final ArrayBinder arrays = new ArrayBinder(this);
    final SetCalls sets = new SetCalls(this);
    final RowValues rows = new RowValues(this);
    final TableFunctions tableFunctions = new TableFunctions(this);
    final TableBinder tableBinder = new TableBinder(this);
    final SourceBinder sources = new SourceBinder(this);
    final QueryBinder queries = new QueryBinder(this);

    public Binder(BindContext context) {
        this.context = context;
        this.sessionMode = mode();
    }

    /** An expression over the columns of one document. */
    public record DocumentExpression(List<Rel.Column> columns, Expr value) {}

    public BoundQuery query(Query query) {
        BoundQuery bound = bindUntilStable(() -> queries.statement(query, rootScope()));
        return shown(coercions.mysql.apply() ? coercions.mysql.shown(bound) : bound);
    }

    private static BoundQuery shown(BoundQuery bound) {
        return new BoundQuery(bound.rel(), Lists.map(bound.columns(), Binder::shown), bound.watched());
    }

    public BoundChange change(Statement.Change change) {
        return bindUntilStable(() -> new ChangeBinder(this, change, queries.with(change.with(), rootScope())).bind());
    }

    /** Binds a query or a change whose WITH changes rows. The other entry points refuse one. */
    public BoundCompound compound(Statement statement) {
        return bindUntilStable(() -> {
            WithBinder with = new WithBinder(this, statement.with());
            Scope scope = with.bind(rootScope());
            return statement instanceof Query query
                    ? with.around(shown(queries.withoutWith(query, scope)), null)
                    : with.around(null, new ChangeBinder(this, (Statement.Change) statement, scope).bind());
        });
    }

    /** A DEFAULT, a CHECK or a condition on documents. The table need not exist, so its columns say all about it. */
    public DocumentExpression expression(TableSchema table, Node node) {
        outsideCatalog = true;
        TableBinder.Stored stored = tableBinder.stored(table, table.name().name());
        Relation relation = stored.relation();
        Relation closed = new Relation(relation.name(), relation.database(), relation.fields(), null, null, List.of());
        Expr value = Nesting.bounded(() ->
                collations.typed(expressions.bind(node, rootScope().inner(List.of(closed), "this expression"))));
        if (Trees.hasSubquery(value)) {
            throw SqlError.unsupported("A subquery in this expression");
        }
        return new DocumentExpression(stored.usedBy(List.of(value)), value);
    }

    public Set<String> warnings() {
        return warnings;
    }

    /** The tables that the statement names. */
    public Collection<TableSchema> tables() {
        return tables.values();
    }

    /** Binds parameters as slots from now on, to show ReQL in which they are variables. */
    public List<Slot> nameParameters(List<SqlType> types) {
        types.forEach(type -> parameterSlots.add(new Slot("parameter" + (parameterSlots.size() + 1), type)));
        return parameterSlots;
    }

    public SqlType parameterType(int index) {
        return parameterTypes.getOrDefault(index, SqlType.VARCHAR);
    }

    /** The column as a result shows it. */
    static ResultColumn shown(ResultColumn column) {
        return column.type().kind() == Kind.UNKNOWN
                ? ResultColumn.computed(column.label(), SqlType.VARCHAR)
                : new ResultColumn(
                        column.label(), column.type().shown(), column.nullable(), column.table(), column.source());
    }

    private Scope rootScope() {
        return Scope.root(context.environment().database());
    }

    private <T> T bindUntilStable(Supplier<T> attempt) {
        try {
            return unsampled.bindUntilStable(() -> {
                expressions.resetPartCount();
                return Nesting.bounded(() -> collations.apply(attempt.get()));
            });
        } catch (BindAgain again) {
            return bindUntilStable(attempt);
        }
    }

    SqlMode mode() {
        return context.environment().casts().mode();
    }

    boolean has(SqlMode.Choice choice) {
        return mode().has(choice);
    }

    /** Binds SQL that was written in the given mode, such as a view's query. It keeps that mode's meaning. */
    <T> T inMode(SqlMode mode, Supplier<T> binding) {
        BindContext outer = context;
        context = outer.forStoredSql(mode);
        try {
            return mode == outer.environment().casts().mode() ? binding.get() : collations.applyOnce(binding.get());
        } finally {
            context = outer;
        }
    }

    /** Whether the SQL being bound has another mode than the session that will run it. */
    boolean isInOtherMode() {
        return mode() != sessionMode;
    }

    LockedRead lockedRead(TableSchema table, RowLock lock) {
        reusable = false;
        lockedReads.add(new LockedRead(table, lock));
        return lockedReads.get(lockedReads.size() - 1);
    }

    /** Each table that a FOR UPDATE or FOR SHARE of the statement locks rows of. */
    public List<LockedRead> lockedReads() {
        return lockedReads;
    }

    BindContext context() {
        return context;
    }

    TableSchema table(String database, QualifiedName name) {
        TableSchema table;
        try {
            table = context.catalog().table(database, tableBinder.qualified(database, name));
        } catch (SqlError e) {
            throw e.at(name.name().position());
        }
        tables.put(table.name(), table);
        // A range of long keys is a hash of the parameters, which a cached plan could not replace.
        reusable &= !table.hasLongKeys() || table.primaryKey().size() == 1;
        return unsampled.completed(table);
    }

    Expr parameter(Node.Parameter parameter) {
        List<TypedValue> values = context.parameters();
        if (!parameterSlots.isEmpty()) {
            return parameterSlots.get(parameter.index()).ref();
        } else if (values == null) {
            Expr placeholder = new Expr.Const(null, SqlType.UNKNOWN);
            placeholders.put(placeholder, parameter.index());
            return placeholder;
        } else if (parameter.index() >= values.size()) {
            throw new SqlError(SqlState.PARAMETER_NOT_SET, "Parameter " + (parameter.index() + 1) + " has no value")
                    .at(parameter.position());
        }
        TypedValue given = values.get(parameter.index());
        return new Expr.Const(given.value(), given.value() == null ? SqlType.UNKNOWN : given.type());
    }

    /** Notes that a constant was computed, which may depend on when the statement runs. */
    void computed(Expr constant) {
        reusable &= !(constant instanceof Expr.Call
                || (constant instanceof Expr.Cast
                        && (constant.type().kind().hasDate()
                                || constant.type().kind() == Kind.TIME
                                || constant.type().kind() == Kind.ARRAY)));
    }

    /** Notes that the tree holds a value that must be new at each execution. */
    void noteUnrepeatable() {
        reusable = false;
    }

    /** Binds the clauses of a query that has grouping sets, in which a key is NULL in some rows. */
    <T> T withGroupingSets(Supplier<T> binding) {
        boolean outer = inGroupingSets;
        inGroupingSets = true;
        try {
            return binding.get();
        } finally {
            inGroupingSets = outer;
        }
    }

    /** Whether an operation on constants must stay one: a collation may apply to it, or it may be a grouping key, as {@code current_date} can. */
    boolean keepsUnfolded(Expr expr) {
        return (inGroupingSets
                        && expr instanceof Expr.Call call
                        && call.arguments().isEmpty())
                || collations.expressions.mustSee(expr);
    }

    /** Notes that an integer is compared with a field in which 0 and 1 could mean FALSE and TRUE. */
    void notePossibleBit() {
        comparesBits = true;
    }

    /** Whether the bound tree could be another if one of its integers were 0 or 1. */
    public boolean comparesBits() {
        return comparesBits;
    }

    /** The type that a quoted literal takes in a column of an inferred table. It is looked up once in a statement. */
    SqlType usualType(TableSchema table, ColumnSchema column) {
        if (outsideCatalog) {
            return column.type();
        }
        reusable = false;
        return usualTypes.computeIfAbsent(
                Map.entry(table.name(), column.name()),
                unknown -> context.catalog().usualType(table, column));
    }

    SqlType recentType(TableSchema table, ColumnSchema column) {
        return outsideCatalog ? column.type() : context.catalog().recentType(table, column);
    }

    /** Whether the bound tree depends on neither the current time nor the data, so that its plan can be cached. */
    public boolean isReusable() {
        return reusable;
    }

    boolean isPlaceholder(Expr expr) {
        return placeholders.containsKey(expr);
    }

    /** If the expression is a parameter, records the type that its context expects. */
    void noteExpectedType(Expr expr, SqlType type) {
        Integer index = placeholders.isEmpty() ? null : placeholders.get(expr);
        if (index != null && type.kind() != Kind.UNKNOWN) {
            parameterTypes.putIfAbsent(index, type.shown());
        }
    }
}
