package org.rethinksql.internal.parse;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import net.sf.jsqlparser.statement.select.PlainSelect;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;

/** Refuses a JSqlParser node that holds anything beyond the fields we read, so that no clause is ever dropped. */
final class Unread {
    private record Property(Field field, @Nullable Object blank) {}

    private static final ClassValue<List<Property>> PROPERTIES = new ClassValue<>() {
        @Override
        protected List<Property> computeValue(Class<?> type) {
            Object blank = blank(type);
            List<Property> properties = new ArrayList<>();
            for (Class<?> owner = type; owner.getName().contains("jsqlparser"); owner = owner.getSuperclass()) {
                for (Field field : owner.getDeclaredFields()) {
                    if (!Modifier.isStatic(field.getModifiers())
                            && !field.getName().equals("node")) {
                        field.setAccessible(true);
                        properties.add(new Property(field, blank == null ? null : valueOf(field, blank)));
                    }
                }
            }
            return properties;
        }
    };

    private Unread() {}

    static void refuse(Object node, String... read) {
        for (Property property : PROPERTIES.get(node.getClass())) {
            Object value = valueOf(property.field(), node);
            String name = property.field().getName();
            if (!isEmpty(value)
                    && !Objects.equals(value, property.blank())
                    && !Arrays.asList(read).contains(name)) {
                throw SqlError.unsupported(
                        name.startsWith("into") && node instanceof PlainSelect
                                ? "SELECT INTO, unlike CREATE TABLE AS,"
                                : "The part \"" + inWords(name) + "\" of this "
                                        + inWords(node.getClass().getSimpleName()));
            }
        }
    }

    static SqlError unknown(Object node) {
        return SqlError.unsupported(
                "This kind of SQL (" + inWords(node.getClass().getSimpleName()) + ")");
    }

    private static boolean isEmpty(@Nullable Object value) {
        return value == null || value.equals(false) || (value instanceof Collection<?> items && items.isEmpty());
    }

    private static String inWords(String camelCase) {
        return camelCase.replaceAll("(?<=[a-z])(?=[A-Z])", " ").toLowerCase(Locale.ROOT);
    }

    private static @Nullable Object blank(Class<?> type) {
        try {
            return type.getConstructor().newInstance();
        } catch (ReflectiveOperationException noPlainConstructor) {
            return null;
        }
    }

    private static @Nullable Object valueOf(Field field, Object node) {
        try {
            return field.get(node);
        } catch (IllegalAccessException e) {
            throw new LinkageError("Cannot read " + field, e);
        }
    }
}
