package org.rethinksql.internal.catalog.pg;

import java.util.Map;
import org.rethinksql.internal.schema.TableSchema;

/** A row of {@code pg_class}. */
sealed interface Relation {
    long oid();

    Namespace namespace();

    String name();

    /** As in {@code relkind}. */
    char kind();

    /** A table or a view. */
    record Table(
            long oid, Namespace namespace, char kind, TableSchema schema, String keyName, Map<String, String> sequences)
            implements Relation {
        @Override
        public String name() {
            return schema.name().name();
        }
    }

    record Sequence(long oid, Namespace namespace, CatalogSource.Counter counter) implements Relation {
        @Override
        public String name() {
            return counter.name();
        }

        @Override
        public char kind() {
            return 'S';
        }
    }

    record Index(long oid, Table table, IndexShape shape) implements Relation {
        @Override
        public Namespace namespace() {
            return table.namespace();
        }

        @Override
        public String name() {
            return shape.name();
        }

        @Override
        public char kind() {
            return 'i';
        }
    }
}
