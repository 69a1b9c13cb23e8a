package org.rethinksql.internal.wire;

import org.rethinksql.internal.config.Settings;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.config.Target;
/** Reaches the servers inside this JVM. */
final class EmbeddedServers {
    private EmbeddedServers() {}

    static Transport connect(Settings settings) {
        throw SqlError.unsupported("Connecting to " + settings.target());
    }

    static String onlyDatabase(Target.Dump dump) {
        throw SqlError.unsupported("Opening " + dump.path());
    }
}
