package org.rethinksql.conformance.catalog;

import org.rethinksql.conformance.TestDatabase;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.value.JsonText;

/** JSON with single quotes, which reads better inside Java strings. */
final class JsonTexts {
    private JsonTexts() {}

    /** The result of some ReQL as JSON, with single quotes. */
    static String json(TestDatabase database, Term query) {
        return JsonText.write(database.server().run(query)).replace('"', '\'');
    }

    static String quoted(String json) {
        return json.replace('\'', '"');
    }
}
