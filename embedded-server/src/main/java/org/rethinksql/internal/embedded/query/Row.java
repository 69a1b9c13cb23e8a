package org.rethinksql.internal.embedded.query;

import org.rethinksql.internal.embedded.datum.Datums;
import org.rethinksql.internal.embedded.store.Table;

/** ReQL's single selection: the document with one key, or ReQL's null if there is none. It can be written to. */
record Row(Table table, Object key, Object document) {
    Row(Table table, Object key) {
        this(table, key, table.get(key));
    }

    static Row of(Table table, Object document) {
        return new Row(table, Datums.object(document).get(table.primaryKey()), document);
    }
}
