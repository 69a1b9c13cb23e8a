package org.rethinksql.internal.function;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.value.Bytes;
import org.rethinksql.internal.value.SqlArray;

/** PostgreSQL's functions of {@code pg_catalog}, and of large objects. */
final class CatalogFunctions {
    private static final long UTF8 = 6;

    private CatalogFunctions() {}

    static void define(Registry registry) {
        reading(registry, "to_regclass").form("text -> text", c -> shortName(c, CatalogAccess.Space.CLASS));
        reading(registry, "to_regtype").form("text -> text", c -> shortName(c, CatalogAccess.Space.TYPE));
        reading(registry, "to_regnamespace").form("text -> text", c -> shortName(c, CatalogAccess.Space.NAMESPACE));
        reading(registry, "format_type").takesNull().form("bigint, bigint -> text", CatalogFunctions::formatType);
        reading(registry, "pg_table_is_visible", "pg_type_is_visible")
                .form("bigint -> bool", c -> objects(c).isVisible(c.integer(0)));
        reading(registry, "obj_description")
                .form(
                        "bigint, text? -> text",
                        c -> c.text(1, "pg_class").equals("pg_class")
                                ? objects(c).comment(c.integer(0), 0)
                                : null);
        reading(registry, "col_description")
                .form("bigint, bigint -> text", c -> objects(c).comment(c.integer(0), c.integer(1)));
        reading(registry, "pg_get_constraintdef")
                .form("bigint, bool? -> text", c -> objects(c).constraintDefinition(c.integer(0)));
        reading(registry, "pg_get_indexdef")
                .form("bigint, bigint?, bool? -> text", c -> objects(c).indexDefinition(c.integer(0), c.integer(1, 0)));
        reading(registry, "pg_get_viewdef")
                .form("text, bool? -> text", c -> {
                    Long oid = objects(c).oid(CatalogAccess.Space.CLASS, c.text(0));
                    if (oid == null) {
                        throw CatalogAccess.Space.CLASS.unknown(c.text(0));
                    }
                    return objects(c).viewDefinition(oid);
                })
                .form("bigint, bool? -> text", c -> objects(c).viewDefinition(c.integer(0)));
        reading(registry, "pg_sequence_last_value")
                .form("bigint -> bigint", c -> objects(c).lastValue(c.integer(0)));
        reading(registry, "pg_identify_object").form("bigint, bigint, int -> texts", CatalogFunctions::identify);
        // The catalog holds each expression as text.
        registry.scalar("pg_get_expr").form("text, bigint, bool? -> text", c -> c.text(0));
        registry.scalar("pg_get_userbyid")
                .form(
                        "bigint -> text",
                        c -> c.integer(0) == CatalogAccess.OWNER
                                ? c.environment().user()
                                : "unknown (OID=" + c.integer(0) + ")");
        registry.scalar("pg_client_encoding").form("-> text", c -> "UTF8");
        registry.scalar("pg_encoding_to_char").form("int -> text", c -> {
            if (c.integer(0) != UTF8) {
                throw SqlError.unsupported("An encoding other than UTF8");
            }
            return "UTF8";
        });
        largeObjects(registry);
    }

    /** A column of type {@code oid} holds the bytes of its large object, so these take bytes where PostgreSQL takes a number. */
    private static void largeObjects(Registry registry) {
        registry.scalar("lo_get")
                .form("bytes -> bytes", c -> c.value(0))
                .form("bytes, bigint, int -> bytes", CatalogFunctions::part);
        registry.scalar("lo_from_bytea").form("bigint, bytes -> bytes", c -> {
            if (c.integer(0) != 0) {
                throw SqlError.unsupported("A large object with a chosen OID");
            }
            return c.value(1);
        });
    }

    private static Bytes part(Call call) {
        byte[] all = call.bytes(0);
        if (call.integer(1) < 0 || call.integer(2) < 0) {
            throw Call.invalid("The offset and the length of lo_get cannot be negative");
        }
        int from = (int) Math.min(call.integer(1), all.length);
        return new Bytes(Arrays.copyOfRange(all, from, (int) Math.min(from + call.integer(2), all.length)));
    }

    /** The catalog can change between two runs of a plan, so these are never folded into it. */
    private static Registry.Scalar reading(Registry registry, String... names) {
        return registry.scalar(names).nonDeterministic();
    }

    private static CatalogAccess.Objects objects(Call call) {
        return call.environment().catalog().objects();
    }

    private static @Nullable String shortName(Call call, CatalogAccess.Space space) {
        Long oid = objects(call).oid(space, call.text(0));
        return oid == null ? null : objects(call).name(space, oid);
    }

    /** The binder makes a row of this array. */
    private static @Nullable SqlArray identify(Call call) {
        if (call.integer(2) != 0) {
            throw SqlError.unsupported("pg_identify_object for a column");
        }
        List<@Nullable String> fields = objects(call).identify(call.integer(0), call.integer(1));
        return fields == null ? null : new SqlArray(fields);
    }

    private static @Nullable String formatType(Call call) {
        if (call.orNull(0) == null) {
            return null;
        }
        return Objects.requireNonNullElse(
                objects(call).typeName(call.integer(0), (Long) call.orNull(1)), call.integer(0) == 0 ? "-" : "???");
    }
}
