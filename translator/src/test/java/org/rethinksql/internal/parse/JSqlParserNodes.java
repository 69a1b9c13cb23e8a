package org.rethinksql.internal.parse;

import java.io.File;
import java.io.IOException;
import java.lang.reflect.Array;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.net.URISyntaxException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import net.sf.jsqlparser.expression.NullValue;
import net.sf.jsqlparser.parser.Node;
import net.sf.jsqlparser.schema.Table;
import net.sf.jsqlparser.statement.select.ParenthesedSelect;
import org.jspecify.annotations.Nullable;

/** Lists and changes JSqlParser's nodes by reflection. */
final class JSqlParserNodes {
    private static final String PACKAGE = "net.sf.jsqlparser.";

    /** Tried in turn for a field whose type is an interface or an abstract class. */
    private static final List<Class<?>> CONCRETE_TYPES =
            List.of(LinkedList.class, NullValue.class, Table.class, ParenthesedSelect.class);

    private static final Map<Class<?>, List<Field>> FIELDS = new HashMap<>();

    private JSqlParserNodes() {}

    /** The nodes of a tree, in an order that is the same for equal trees. */
    static List<Object> below(Object root) throws ReflectiveOperationException {
        List<Object> nodes = new ArrayList<>();
        collect(root, nodes);
        return nodes;
    }

    private static void collect(@Nullable Object value, List<Object> nodes) throws ReflectiveOperationException {
        if (value instanceof Collection<?> items) {
            for (Object item : items) {
                collect(item, nodes);
            }
        }
        if (value != null && value.getClass().getName().startsWith(PACKAGE) && !(value instanceof Enum)) {
            nodes.add(value);
            for (Field field : fields(value.getClass())) {
                collect(field.get(value), nodes);
            }
        }
    }

    /** A node's fields, without its link to the grammar's tree and without any that a subclass hides. */
    static List<Field> fields(Class<?> type) {
        return FIELDS.computeIfAbsent(type, JSqlParserNodes::findFields);
    }

    private static List<Field> findFields(Class<?> type) {
        List<Field> fields = new ArrayList<>();
        Set<String> names = new HashSet<>();
        for (Class<?> owner = type; owner.getName().startsWith(PACKAGE); owner = owner.getSuperclass()) {
            for (Field field : owner.getDeclaredFields()) {
                if (!Modifier.isStatic(field.getModifiers())
                        && field.getType() != Node.class
                        && names.add(field.getName())) {
                    field.setAccessible(true);
                    fields.add(field);
                }
            }
        }
        return fields;
    }

    /** Fills a field that is empty, and empties one that is filled. */
    static void change(Object node, Field field) throws ReflectiveOperationException {
        Object old = field.get(node);
        Object changed;
        if (old instanceof Boolean flag) {
            changed = !flag;
        } else if (old instanceof Enum<?> constant) {
            Object[] constants = constant.getDeclaringClass().getEnumConstants();
            changed = constants[(constant.ordinal() + 1) % constants.length];
        } else if (field.getType().isPrimitive()) {
            changed = old instanceof Number number ? (Object) (number.intValue() + 1) : (Object) '+';
        } else {
            boolean empty = old == null || (old instanceof Collection<?> items && items.isEmpty());
            changed = empty ? filled(field.getGenericType()) : null;
        }
        field.set(node, changed);
    }

    /** Some value of this type. A list has one element. */
    private static Object filled(Type type) throws ReflectiveOperationException {
        Object value = instance(erased(type));
        if (value instanceof Collection<?>) {
            Type element = type instanceof ParameterizedType list ? list.getActualTypeArguments()[0] : Object.class;
            Collection.class.getMethod("add", Object.class).invoke(value, filled(element));
        }
        return value;
    }

    private static Class<?> erased(Type type) {
        if (type instanceof ParameterizedType generic) {
            return erased(generic.getRawType());
        }
        return type instanceof Class<?> plain && plain != Object.class ? plain : NullValue.class;
    }

    private static Object instance(Class<?> type) throws ReflectiveOperationException {
        if (type == String.class) {
            return "x";
        } else if (type == boolean.class || type == Boolean.class) {
            return true;
        } else if (type.isPrimitive()) {
            return 1;
        } else if (type.isEnum()) {
            return type.getEnumConstants()[0];
        } else if (type.isArray()) {
            return Array.newInstance(type.getComponentType(), 0);
        } else if (Modifier.isAbstract(type.getModifiers())) {
            return instance(CONCRETE_TYPES.stream()
                    .filter(type::isAssignableFrom)
                    .findFirst()
                    .orElseThrow(() -> new AssertionError("Add a subclass of " + type + " to CONCRETE_TYPES")));
        }
        // Some constructors take a String that must be a certain keyword.
        Constructor<?> simplest = Collections.min(
                Arrays.asList(type.getConstructors()),
                Comparator.<Constructor<?>>comparingInt(Constructor::getParameterCount)
                        .thenComparing(each -> List.of(each.getParameterTypes()).contains(String.class)));
        List<Object> arguments = new ArrayList<>();
        for (Class<?> parameter : simplest.getParameterTypes()) {
            arguments.add(instance(parameter));
        }
        return simplest.newInstance(arguments.toArray());
    }

    static List<Class<?>> allClasses() throws IOException, URISyntaxException, ClassNotFoundException {
        List<Class<?>> classes = new ArrayList<>();
        try (JarFile jar = new JarFile(new File(
                Table.class.getProtectionDomain().getCodeSource().getLocation().toURI()))) {
            for (JarEntry entry : Collections.list(jar.entries())) {
                String name = entry.getName().replace('/', '.');
                if (name.startsWith(PACKAGE) && name.endsWith(".class")) {
                    String className = name.substring(0, name.length() - ".class".length());
                    classes.add(Class.forName(className, false, Table.class.getClassLoader()));
                }
            }
        }
        return classes;
    }
}
