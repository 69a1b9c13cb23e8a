package org.rethinksql.internal.config;

import java.nio.file.Path;
import java.util.List;

/** What a URL connects to. */
public sealed interface Target {
    /** Servers of one cluster, in the order to try them. */
    record Network(List<Host> hosts) implements Target {}

    /** The embedded server of this name. */
    record Memory(String name) implements Target {}

    /** A dump archive or an export folder. */
    record Dump(Path path) implements Target {}

    record Host(String name, int port) {
        @Override
        public String toString() {
            return (name.contains(":") ? "[" + name + "]" : name) + ":" + port;
        }
    }
}
