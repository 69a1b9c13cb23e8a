package org.rethinksql.internal.jdbc;

import java.sql.Array;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.lex.TypeNames;
import org.rethinksql.internal.schema.ResultColumn;
import org.rethinksql.internal.value.CastSettings;
import org.rethinksql.internal.value.Casts;
import org.rethinksql.internal.value.Json;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.Numbers;
import org.rethinksql.internal.value.SqlArray;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.value.TypedValue;
import org.rethinksql.internal.value.Values;

/** A typed array, or a JSON array with the base type that all of its elements have. */
final class JdbcArray implements Array {
    private final SqlType type;
    private final SqlArray array;
    private final CastSettings casts;

    /** {@code type} is that of the innermost elements. */
    JdbcArray(SqlType type, SqlArray array, CastSettings casts) {
        this.type = type.kind() == Kind.UNKNOWN ? SqlType.VARCHAR : type;
        this.array = array;
        this.casts = casts;
    }

    /** The array that an application makes with {@code createArrayOf}. */
    static JdbcArray of(String typeName, @Nullable Object[] elements, CastSettings casts) throws SQLException {
        try {
            return typed(
                    TypeNames.parse(typeName, casts.mode()).scalar().unconstrained(), Arrays.asList(elements), casts);
        } catch (SqlError e) {
            throw Exceptions.of(e);
        }
    }

    /** A JSON array. */
    static JdbcArray of(List<?> elements, CastSettings casts) {
        Set<SqlType> types = new HashSet<>();
        for (Object element : elements) {
            if (element != null) {
                types.add(
                        element instanceof String
                                ? SqlType.VARCHAR
                                : JavaValues.of(element).type());
            }
        }
        SqlType common = SqlType.JSON;
        if (types.size() <= 1) {
            common = types.stream().findAny().orElse(SqlType.VARCHAR);
        } else if (types.stream().allMatch(type -> type.kind().isNumeric())) {
            common = types.contains(SqlType.DECIMAL) ? SqlType.DECIMAL : SqlType.DOUBLE;
        }
        if (!common.equals(SqlType.JSON)) {
            return typed(common, elements, casts);
        }
        List<@Nullable Object> values = new ArrayList<>();
        elements.forEach(element -> values.add(
                element == null
                        ? null
                        : new Json(Json.datumOf(JavaValues.of(element).value()))));
        return new JdbcArray(common, new SqlArray(values), casts);
    }

    private static JdbcArray typed(SqlType type, List<?> elements, CastSettings casts) {
        List<@Nullable Object> values = new ArrayList<>();
        for (Object element : elements) {
            values.add(
                    element instanceof Object[] inner && type.kind() != Kind.JSON
                            ? typed(type, Arrays.asList(inner), casts).array
                            : converted(JavaValues.of(element), type, casts));
        }
        return new JdbcArray(type, new SqlArray(values), casts);
    }

    private static @Nullable Object converted(TypedValue element, SqlType type, CastSettings casts) {
        TypedValue given = JavaValues.resolved(element, type);
        Object value = given.value();
        if (value instanceof Double number && type.kind() == Kind.DECIMAL) {
            return Numbers.decimal(number);
        }
        SqlType target = value instanceof SqlArray && type.kind() != Kind.JSON ? SqlType.arrayOf(type) : type;
        return value == null ? null : Casts.cast(value, given.type(), target, Casts.Mode.EXPLICIT, casts);
    }

    /** An array of JSON is given as JSON, so that its elements act by their own types. */
    TypedValue asParameter() {
        SqlType whole = arrayType(array.dimensions());
        return whole.hasValidElements() && type.kind() != Kind.JSON
                ? new TypedValue(array, whole)
                : new TypedValue(new Json(Json.datumOf(array)), SqlType.JSON);
    }

    private SqlType arrayType(int dimensions) {
        return SqlType.arrayOf(dimensions <= 1 ? type : arrayType(dimensions - 1));
    }

    @Override
    public String getBaseTypeName() {
        return JdbcType.of(type, casts.mode()).name();
    }

    @Override
    public int getBaseType() {
        return JdbcType.of(type, casts.mode()).code();
    }

    @Override
    public Object getArray() throws SQLException {
        return getArray(1, array.items().size());
    }

    @Override
    public Object getArray(long index, int count) throws SQLException {
        Class<?> component = JdbcType.of(type).javaClass();
        for (int level = 1; level < array.dimensions(); level++) {
            component = component.arrayType();
        }
        return javaArray(slice(index, count), component);
    }

    private Object javaArray(List<?> items, Class<?> component) throws SQLException {
        @Nullable Object[] result = (Object[]) java.lang.reflect.Array.newInstance(component, items.size());
        Getters getters = new Getters(casts);
        boolean nested = component != JdbcType.of(type).javaClass();
        for (int position = 0; position < result.length; position++) {
            Object item = items.get(position);
            if (item != null && nested != item instanceof SqlArray) {
                throw Exceptions.of(new SqlError(
                        SqlState.INVALID_CAST,
                        Values.excerpt(array) + " has elements at several depths. Read it as a List"));
            } else if (item != null) {
                result[position] = item instanceof SqlArray inner
                        ? javaArray(inner.items(), component.getComponentType())
                        : getters.object(item, type);
            }
        }
        return result;
    }

    @Override
    public ResultSet getResultSet() throws SQLException {
        return getResultSet(1, array.items().size());
    }

    @Override
    public ResultSet getResultSet(long index, int count) throws SQLException {
        List<@Nullable Object[]> rows = new ArrayList<>();
        slice(index, count).forEach(value -> rows.add(new @Nullable Object[] {index + rows.size(), value}));
        List<ResultColumn> columns = List.of(
                ResultColumn.computed("INDEX", SqlType.INTEGER),
                ResultColumn.computed("VALUE", array.dimensions() > 1 ? arrayType(array.dimensions() - 1) : type));
        return JdbcResultSet.of(null, columns, rows, Getters.of(casts));
    }

    private List<?> slice(long index, int count) throws SQLException {
        List<?> values = array.items();
        int start = Lobs.offset(index, values.size());
        return values.subList(start, Lobs.end(start, count, values.size()));
    }

    // A type map concerns only user-defined types, of which there are none.

    @Override
    public Object getArray(Map<String, Class<?>> map) throws SQLException {
        return getArray();
    }

    @Override
    public Object getArray(long index, int count, Map<String, Class<?>> map) throws SQLException {
        return getArray(index, count);
    }

    @Override
    public ResultSet getResultSet(Map<String, Class<?>> map) throws SQLException {
        return getResultSet();
    }

    @Override
    public ResultSet getResultSet(long index, int count, Map<String, Class<?>> map) throws SQLException {
        return getResultSet(index, count);
    }

    @Override
    public void free() {}

    @Override
    public String toString() {
        return new Getters(casts).text(array, arrayType(1));
    }
}
