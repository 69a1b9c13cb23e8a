package org.rethinksql.internal.jdbc;

import java.sql.Array;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.lex.TypeNames;
import org.rethinksql.internal.schema.ResultColumn;
import org.rethinksql.internal.value.Casts;
import org.rethinksql.internal.value.Json;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.Numbers;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.value.TypedValue;
import org.rethinksql.internal.value.Values;

/** A JSON array as a SQL array. Its base type is the one that all of its elements have. */
final class JdbcArray implements Array {
    private final SqlType type;
    private final List<@Nullable Object> values;
    private final ZoneId zone;

    private JdbcArray(SqlType type, List<@Nullable Object> values, ZoneId zone) {
        this.type = type;
        this.values = values;
        this.zone = zone;
    }

    /** The array that an application makes with {@code createArrayOf}. */
    static JdbcArray of(String typeName, @Nullable Object[] elements, ZoneId zone) throws SQLException {
        try {
            return typed(TypeNames.parse(typeName).unconstrained(), Arrays.asList(elements), zone);
        } catch (SqlError e) {
            throw Exceptions.of(e);
        }
    }

    static JdbcArray of(List<?> elements, ZoneId zone) {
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
            return typed(common, elements, zone);
        }
        List<@Nullable Object> values = new ArrayList<>();
        elements.forEach(element -> values.add(
                element == null
                        ? null
                        : new Json(Json.datumOf(JavaValues.of(element).value()))));
        return new JdbcArray(common, values, zone);
    }

    private static JdbcArray typed(SqlType type, List<?> elements, ZoneId zone) {
        List<@Nullable Object> values = new ArrayList<>();
        for (Object element : elements) {
            TypedValue given = JavaValues.settled(JavaValues.of(element));
            Object value = given.value();
            if (value instanceof Double number && type.kind() == Kind.DECIMAL) {
                values.add(Numbers.decimal(number));
            } else {
                values.add(value == null ? null : Casts.cast(value, given.type(), type, Casts.Mode.EXPLICIT, zone));
            }
        }
        return new JdbcArray(type, values, zone);
    }

    Json toJson() {
        List<@Nullable Object> items = new ArrayList<>();
        values.forEach(value -> items.add(Json.datumOf(value)));
        return new Json(items);
    }

    @Override
    public String getBaseTypeName() {
        return type.name();
    }

    @Override
    public int getBaseType() {
        return JdbcType.of(type).code();
    }

    @Override
    public Object getArray() throws SQLException {
        return getArray(1, values.size());
    }

    @Override
    public Object getArray(long index, int count) throws SQLException {
        List<@Nullable Object> slice = slice(index, count);
        @Nullable
        Object[] array =
                (Object[]) java.lang.reflect.Array.newInstance(JdbcType.of(type).javaClass(), slice.size());
        Getters getters = new Getters(zone);
        for (int position = 0; position < array.length; position++) {
            Object value = slice.get(position);
            array[position] = value == null ? null : getters.object(value, type);
        }
        return array;
    }

    @Override
    public ResultSet getResultSet() throws SQLException {
        return getResultSet(1, values.size());
    }

    @Override
    public ResultSet getResultSet(long index, int count) throws SQLException {
        List<@Nullable Object[]> rows = new ArrayList<>();
        slice(index, count).forEach(value -> rows.add(new @Nullable Object[] {index + rows.size(), value}));
        List<ResultColumn> columns =
                List.of(ResultColumn.computed("INDEX", SqlType.INTEGER), ResultColumn.computed("VALUE", type));
        return JdbcResultSet.of(null, columns, rows, zone);
    }

    private List<@Nullable Object> slice(long index, int count) throws SQLException {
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
        return Values.text(toJson());
    }
}
